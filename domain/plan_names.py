"""The names of what the shipped plan defines. They are here so that the catalogs hold them."""

from domain.people import OPS_ROOM, ROLE_NAMES, Tier
from domain.plan_parts import Name
from domain.text import Names, Text, _


def as_text(name: Name) -> Text:
    return name if isinstance(name, str) else Names(names=name)


def term(name: Name) -> Text:
    """A shipped key's translation, or else the organisation's own words."""
    return TERMS.get(name, name) if isinstance(name, str) else as_text(name)


GROUP_NAMES: dict[str, Text] = {
    OPS_ROOM: _("Operations room"),
    "hospitals": _("Hospitals"),
    "community": _("Community"),
    "public-health": _("Public health"),
    "logistics": _("Logistics"),
    "staffing": _("Staffing"),
    "media": _("Media"),
    "information": _("Information"),
    "blood": _("Blood"),
    "operations": _("Operations"),
    "hospital-forum": _("Hospital forum"),
    "community-forum": _("Community forum"),
    "assessment": _("Situation assessment"),
    "authority": _("The authority's meeting"),
    "authority-extended": _("Extended authority"),
    "authority-plenary": _("Plenary authority"),
    "head-of-staff": _("Head of staff"),
    "director-general": _("Director general"),
    "economy-centre": _("Emergency economy centre"),
    "partner-rooms": _("Partners' operations rooms"),
    "new-site": _("Contacts at the alternate site"),
    "home-front": _("Home front medical"),
    "medical-corps": _("Medical corps"),
    "ambulance": _("Ambulance service"),
    "community-care": _("Community care"),
    "district-offices": _("District health offices"),
    "risk-group": _("Disaster risk group"),
    "command-staff": _("Command staff"),
    "health-units": _("Health units"),
    "outside-bodies": _("Outside bodies"),
    Tier.COUNTY: _("County"),
    Tier.PROVINCE: _("Province"),
    Tier.NATION: _("Nation"),
    "supporting-counties": _("Supporting counties"),
    "supporting-provinces": _("Supporting provinces"),
    **{str(role): name for role, name in ROLE_NAMES.items()},
}

REPORT_NAMES: dict[str, Text] = {
    "hospital": _("Hospital report"),
    "home-front": _("Home front medical report"),
    "medical-corps": _("Medical corps report"),
    "ambulance": _("Ambulance service report"),
    "community": _("Community care report"),
    "public-health": _("Public health report"),
    "initial": _("Initial report"),
    "special": _("Special-event report"),
    "debrief": _("Closing debrief"),
}

# Agenda topics, report fields and their options.
TERMS: dict[str, Text] = {
    **GROUP_NAMES,
    "front": _("The front"),
    "home": _("The home front"),
    "representatives": _("Standing representatives, 3 minutes each"),
    "review": _("Room manager's review"),
    "health-system": _("The health system"),
    "discussion": _("Discussion"),
    "directives": _("Summary and directives"),
    "recommendations": _("Recommendations to the authority"),
    "summary": _("Summary"),
    "beds": _("Beds in all"),
    "occupied": _("Beds occupied"),
    "admissions": _("Emergency-department admissions since the last report"),
    "severe": _("Severe casualties admitted in 24 hours"),
    "moderate": _("Moderate casualties admitted in 24 hours"),
    "minor": _("Minor casualties admitted in 24 hours"),
    "since-start": _("Casualties admitted since the start"),
    "free-theatres": _("Free operating theatres"),
    "free-icu": _("Free intensive-care beds"),
    "free-burns": _("Free burns beds"),
    "free-spinal": _("Free spinal and neurosurgical beds"),
    "gaps": _("Critical gaps in staff or equipment"),
    "limits": _("Problems that limit intake"),
    "unusual": _("Unusual events"),
    "casualties": _("Casualties so far"),
    "distribution": _("Distribution done and planned"),
    "forecast": _("Casualties forecast for the next 24 hours"),
    "outlook": _("Outlook for the next 24 hours"),
    "evacuation": _("State of the evacuation"),
    "called-up": _("Medical staff called up"),
    "ambulances": _("Ambulances available"),
    "by-region": _("Ambulances by region"),
    "blood-stock": _("Units of blood in stock"),
    "blood-demand": _("Units of blood demanded"),
    "donations-planned": _("Blood donations planned"),
    "donations-made": _("Blood donations made"),
    "seeking-care": _("People seeking care"),
    "staff-gaps": _("Gaps in staff"),
    "clinics-open": _("Clinics open"),
    "clinics-closed": _("Clinics closed"),
    "staff": _("Staff present"),
    "fuel-days": _("Days of fuel"),
    "water-days": _("Days of water"),
    "supply-days": _("Days of medical supplies"),
    "event": _("Kind of event"),
    "strike": _("Missile or air strike"),
    "detection": _("Chemical or biological detection"),
    "mass-casualty": _("Mass-casualty event"),
    "facility-out": _("Medical facility out of action"),
    "health-event": _("Unusual public-health event"),
    "place": _("Place"),
    "time": _("Time"),
    "what": _("What happened, and the immediate dangers"),
    "response": _("What is being done, and what help is needed"),
    "expected": _("Casualties expected"),
    "went-well": _("What went well"),
    "went-badly": _("What did not work"),
    "lesson": _("What should change"),
}
