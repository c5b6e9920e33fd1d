"""Labels as earlier releases worded them. People and drill scripts may still type these."""

FORMER_LABELS: dict[str, tuple[str, ...]] = {
    "Ask the commander to approve": ("לבקש אישור ראש המטה",),
    "Burns resident": ("熱傷担当研修医",),
    "Control room": ("מוקד",),
    "First arrival": ("最初の到着",),
    "Hazard": ("סכנה",),
    "Health deputy's centre (DOC)": ("مرکز معاونت بهداشت (DOC)",),
    "It is real: raise the alarm": ("本物です：非常通報する",),
    "Nation": ("מדינה",),
    "Operator's steps": ("משימות המוקד",),
    "Other hazard": ("סכנה אחרת",),
    "Report news of a hazard": ("דיווח ידיעה על סכנה",),
    "Residents and students": ("研修医・学生",),
    "Skip": ("בלי תשובה", "صرف\u200cنظر از پرسش"),
    "Trauma resident": ("外傷担当研修医",),
    "University's centre (EOC)": ("مرکز دانشگاه (EOC)",),
}
