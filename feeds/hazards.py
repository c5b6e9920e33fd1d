"""Which of our hazards a CAP event is. CAP leaves the event's name to each agency."""

import re
from collections.abc import Iterable

from domain.incident.news import Hazard

# In order: a tsunami's alert names its earthquake, and a flood's its rain.
_WORDS = {
    Hazard.TSUNAMI: "tsunami|צונאמי|سونامی|津波|海啸|海嘯",
    Hazard.EARTHQUAKE: "quake|^eq[w ]|sismo|séisme|seism|terremoto|erdbeben|gempa|deprem"
    "|רעידת|زلزله|زمین‌لرزه|地震",
    Hazard.LANDSLIDE: "landslide|mudslide|debris flow|avalanche|lawine|מפולת|رانش|土砂",
    Hazard.FLOOD: "flood|inond|inund|hochwasser|שי?טפו|הצפ|سیل|洪水",
    Hazard.WEATHER: "weather|storm|cyclone|typhoon|hurricane|tornado",
    Hazard.FIRE: r"fire|incendi|brand\b|שריפ|آتش|火災",
    Hazard.HAZMAT: "hazardous material|chemical|radiolog|nuclear|חומרים מסוכנים",
    Hazard.OUTBREAK: "outbreak|epidemic|pandemic|disease",
    Hazard.ATTACK: "explosion|missile|rocket|terror|air raid|shoot",
    Hazard.CRASH: "crash|collision|derail",
}
_CATEGORIES = {"met": Hazard.WEATHER, "fire": Hazard.FIRE, "cbrne": Hazard.HAZMAT}


def hazard_of(names: Iterable[str], categories: Iterable[str] = ()) -> Hazard:
    said = [each.casefold() for each in names]
    for hazard, words in _WORDS.items():
        if any(re.search(words, each) for each in said):
            return hazard
    known = (_CATEGORIES.get(each.lower()) for each in categories)
    return next(filter(None, known), Hazard.OTHER)
