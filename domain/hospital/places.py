"""Where people go in a hospital's major incident. The plan can rename each place."""

from domain.text import Text, _

PLACES: dict[str, Text] = {
    "control-centre": _("Control centre"),
    "scene": _("The scene"),
    "entrance": _("Emergency entrance"),
    "emergency": _("Emergency department"),
    "resuscitation": _("Resuscitation room"),
    "fracture-clinic": _("Fracture clinic"),
    "mortuary": _("Temporary mortuary"),
    "icu": _("Intensive care"),
    "theatres": _("Operating theatres"),
    "wards": _("Wards"),
    "trauma-ward": _("Trauma ward"),
    "burns-unit": _("Burns unit"),
    "radiology": _("Emergency radiology"),
    "reception": _("Reception"),
    "discharge": _("Discharge area"),
    "information-centre": _("Information centre"),
    "press-room": _("Press room"),
    "training-centre": _("Training centre"),
    "canteen": _("Canteen"),
    "kitchen": _("Kitchen"),
    "pharmacy": _("Pharmacy"),
    "switchboard": _("Switchboard"),
    "as-sent": _("Where you are sent"),
    "own-department": _("Your own department"),
}

# Each category, with where it goes.
TRIAGE: dict[str, tuple[Text, str]] = {
    "immediate": (_("🔴 Immediate"), "resuscitation"),
    "urgent": (_("🟡 Urgent"), "emergency"),
    "minor": (_("🟢 Minor"), "fracture-clinic"),
    "dead": (_("⚫ Dead"), "mortuary"),
}
BURNS_TRIAGE: dict[str, tuple[Text, str]] = {
    "burns-critical": (_("Burns: life-threatening"), "resuscitation"),
    "burns-limited": (_("Burns: up to 20%"), "burns-unit"),
    "burns-unsurvivable": (_("Burns: unsurvivable"), "trauma-ward"),
}

CALLERS: tuple[tuple[Text, str], ...] = (
    (_("Key staff and heads of department"), "control-centre"),
    (_("Other staff"), "training-centre"),
    (_("Relatives"), "information-centre"),
    (_("Volunteers"), "canteen"),
    (_("The press"), "press-room"),
)
