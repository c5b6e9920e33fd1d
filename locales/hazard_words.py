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
        r"地震"
    ),
    Hazard.LANDSLIDE: (
        r"(land|mud|rock) ?slide|"
        r"מפולת|גלישת קרקע|"
        r"رانش|"
        r"土砂|崖崩れ|がけ崩れ|地滑り|地すべり"
    ),
    Hazard.FLOOD: (
        r"\bflood|"
        r"שי?טפו[ןנ]|הצפ[הו]|"
        r"\bسیل(اب)?\b|آب ?گرفتگی|"
        r"洪水|浸水|氾濫|冠水"
    ),
    Hazard.HAZMAT: (
        r"hazmat|chlorine|ammonia|toxic|(gas|chemical) (leak|spill)|"
        r"חומ.ס|חומרים מסוכנים|דליפת גז|"
        r"نشت (گاز|مواد)|مواد (شیمیایی|خطرناک)|"
        r"ガス漏れ|有毒|化学物質"
    ),
    Hazard.ATTACK: (
        r"\b(missile|rocket|air ?strike|shooting|stabbing|terror|bomb)|"
        r"פיגוע|\b[הו]?טיל(ים)?\b|רקט[הו]|\bירי\b|"
        r"موشک|حمله (هوایی|مسلحانه|تروریستی)|بمب|تیراندازی|"
        r"ミサイル|テロ|銃撃"
    ),
    Hazard.FIRE: (
        r"\b(wild)?fire\b(?! (service|brigade|crew|engine|exit))|\bblaze|"
        r"שרי?פ[הת]|דליקה|"
        r"آتش ?سوزی|حریق|"
        r"火災|火事"
    ),
    Hazard.CRASH: (
        r"\b(crash|collision|overturn|derail|pile-?up)|"
        r"תאונ[הת]|התהפ[ךכ]|"
        r"تصادف|واژگون|سانحه|"
        r"衝突|横転|脱線|墜落|交通事故|バス事故"
    ),
    Hazard.WEATHER: (
        r"\b(storm|hurricane|typhoon|tornado|blizzard|heat ?wave)|"
        r"סופ[הת]|סער[הת]|"
        r"طوفان|توفان|کولاک|"
        r"台風|竜巻|大雪|暴風"
    ),
    Hazard.OUTBREAK: (
        r"\b(outbreak|epidemic|cholera)|"
        r"התפרצות מחלה|מגפה|"
        r"شیوع|طغیان بیماری|"
        r"集団感染|食中毒"
    ),
}
_PATTERNS = {hazard: re.compile(words) for hazard, words in _WORDS.items()}


def hazards_in(text: str) -> list[Hazard]:
    return [hazard for hazard, pattern in _PATTERNS.items() if pattern.search(fold(text))]
