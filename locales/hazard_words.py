"""The words by which people name a hazard."""

import re

from domain.incident.news import Hazard
from locales.folding import fold

_WORDS: dict[Hazard, str] = {
    Hazard.TSUNAMI: (
        r"tsunami|"
        r"צונאמי|"
        r"سونامی|"
        r"津波"
    ),
    Hazard.EARTHQUAKE: (
        r"\b(earth)?quake|tremor|aftershock|"
        r"רעידת|רעש אדמה|"
        r"زلزله|زمین ?لرزه|پس ?لرزه|"
        r"地震|震度"
    ),
    Hazard.LANDSLIDE: (
        r"(land|mud|rock) ?slide|"
        r"מפולת|גלישת (קרקע|בוץ)|"
        r"رانش|ریزش کوه|"
        r"土砂|土石流|崖崩れ|がけ崩れ|地滑り|地すべり"
    ),
    Hazard.FLOOD: (
        r"\bflood|"
        r"שי?טפו[ןנ]|הצפ[הו]|"
        r"\bسیل(اب)?\b|آب ?گرفتگی|"
        r"洪水|浸水|氾濫|冠水"
    ),
    Hazard.HAZMAT: (
        r"hazmat|carbon monoxide|chlorine|ammonia|toxic|(gas|chemical) (leak|spill)|"
        r"חומ.ס|אמוניה|כלור|חומרים מסוכנים|דליפת גז|"
        r"نشت (گاز|مواد|کلر|آمونیاک)|گاز ?گرفتگی|مونوکسید|مواد (شیمیایی|خطرناک)|"
        r"ガス漏れ|塩素|アンモニア|一酸化炭素|硫化水素|有毒|化学物質"
    ),
    Hazard.ATTACK: (
        r"\b(missile|rocket|air ?strike|shooting|stabbing|terror|bomb|"
        r"explo(sion|ded)|blast|gunman)|"
        r"פיגוע|פיצוץ|התפוצצ|\b[הו]?טיל(ים)?\b|רקט[הו]|\bירי\b|"
        r"موشک|انفجار|حمله (هوایی|مسلحانه|تروریستی)|بمب|تیراندازی|"
        r"ミサイル|爆発|テロ|銃撃"
    ),
    Hazard.FIRE: (
        r"\b(wild)?fire\b(?! (service|brigade|crew|engine|exit))|\bblaze|"
        r"שרי?פ[הת]|דליקה|"
        r"آتش ?سوزی|حریق|"
        r"火災|火事|出火|全焼"
    ),
    Hazard.CRASH: (
        r"\b(crash|collision|overturn|derail|pile-?up|"
        r"collided|capsiz|(bus|coach|car|lorry|truck) (plunged|fell|rolled)|"
        r"rtc\b|rta\b|(road|traffic|bus|car) accident)|"
        r"תאונ[הת]|התהפ[ךכ]|התנגש|התרסק|מהפסים|"
        r"تصادف|واژگون|سانحه|سقوط (هواپیما|بالگرد|اتوبوس)|از ریل|برخورد (.{0,20} با |دو )|"
        r""
        r"衝突|追突|玉突き|転覆|が絡む事故|横転|脱線|墜落|交通事故|バス事故"
    ),
    Hazard.WEATHER: (
        r"\b(storm|hurricane|typhoon|cyclone|tornado|blizzard|heat ?wave)|"
        r"סופ[הת]|סער[הת]|"
        r"طوفان|توفان|کولاک|"
        r"台風|竜巻|大雪|豪雨|大雨|暴風"
    ),
    Hazard.OUTBREAK: (
        r"\b(outbreak|epidemic|cholera|food poisoning)|"
        r"התפרצות מחלה|מגפה|הרעלת מזון|"
        r"شیوع|مسمومیت غذایی|طغیان بیماری|"
        r"集団感染|食中毒"
    ),
    Hazard.OTHER: (
        r"collapse|stampede|קריס[הת]|קרס|התמוטט|ریزش (ساختمان|معدن|سقف)|"
        r"فرو ?ریخت|倒壊|崩落"
    ),
}
_PATTERNS = {hazard: re.compile(words) for hazard, words in _WORDS.items()}


_RULED_OUT = re.compile(
    r"\bno (\w+ ){0,2}(tsunami|fire)|津波の(心配|おそれ|恐れ)は?(な|あり)|אין חשש ל\w+|cease-?fire"
)
# Where both are named, the first is what to report: the second is its effect, or only its weather.
_OVERSHADOWS = {
    Hazard.EARTHQUAKE: {Hazard.FIRE, Hazard.LANDSLIDE},
    Hazard.FLOOD: {Hazard.WEATHER},
    Hazard.LANDSLIDE: {Hazard.WEATHER},
    Hazard.ATTACK: {Hazard.FIRE},
}


def hazards_in(text: str) -> list[Hazard]:
    folded = _RULED_OUT.sub(" ", fold(text))
    return [hazard for hazard, pattern in _PATTERNS.items() if pattern.search(folded)]


def hazard_of(text: str) -> Hazard | None:
    """None where it names none, or leaves a choice."""
    named = hazards_in(text)
    effects = {each for hazard in named for each in _OVERSHADOWS.get(hazard, ())}
    left = [each for each in named if each not in (*effects, Hazard.OTHER)] or named
    return left[0] if len(left) == 1 else None
