"""Which place an assessment is of. It is asked, because two spellings must not count twice."""

from domain.forms import Draft, Question
from domain.incident.records import Assessment, Site
from domain.incident.situation import Situation
from domain.text import _
from handlers.forms import dialogs
from handlers.forms.fields import Choice, Words
from handlers.incident.wording import place_name
from locales.folding import bare
from locales.words import Word

SITE, NEW_PLACE = "site", "new-place"
_NEW = "new"


def key_of(place: Assessment) -> str:
    return f"site{place.site.number}"


def questions(situation: Situation) -> list[Question]:
    """None until there is an assessment, and then also for a dialog that was already under way."""
    if not situation.places:
        return []
    names = {key_of(each): place_name(each) for each in situation.places}
    in_city = situation.plan.levels.metropolis

    def is_new(draft: Draft) -> bool:
        return draft.choice(SITE, str) == _NEW and chosen_place(situation, draft) is None

    def is_elsewhere(draft: Draft) -> bool:
        return is_new(draft) and draft.choice("same-county", str) == _NEW

    county = (
        _("Is it in the same district as one of these?")
        if in_city
        else _("Is it in the same county as one of these?")
    )
    province = (
        _("Is it in the same city as one of these?")
        if in_city
        else _("Is it in the same province as one of these?")
    )
    neighbours = Choice({**names, _NEW: _("No, in another")}, words={Word.NO: _NEW})
    return [
        Question(
            SITE,
            _("Place"),
            _("Which place are your figures for?"),
            Choice({**names, _NEW: _("Another place")}),
            hint=_("Figures for a listed place replace its old ones. Another place's are added."),
            required=True,
        ),
        Question(
            NEW_PLACE,
            _("Its name"),
            _("What is the place called?"),
            Words(),
            hint=_("Count only people who are not in the other places' figures."),
            applies=lambda draft: draft.choice(SITE, str) == _NEW,
            required=True,
        ),
        Question(
            "same-county",
            _("In the same county or district as"),
            county,
            neighbours,
            applies=is_new,
        ),
        Question(
            "same-province",
            _("In the same province or city as"),
            province,
            neighbours,
            applies=is_elsewhere,
        ),
    ]


def chosen_place(situation: Situation, draft: Draft) -> Assessment | None:
    """The listed place that was tapped, or whose name was typed as new."""
    typed = bare(draft.get(NEW_PLACE, str) or "") if draft.choice(SITE, str) == _NEW else ""
    by_name = (p for p in situation.places if typed and bare(p.findings.place or "") == typed)
    return _picked(situation, draft, SITE) or next(by_name, None)


def _picked(situation: Situation, draft: Draft, key: str) -> Assessment | None:
    return next((p for p in situation.places if key_of(p) == draft.choice(key, str)), None)


def resolve(situation: Situation, draft: Draft) -> tuple[Site, str | None]:
    if known := chosen_place(situation, draft):
        return known.site, known.findings.place
    number = max((each.site.number for each in situation.assessments), default=0) + 1
    if not situation.places:
        return Site(number=number, county=number, province=number), draft.get(dialogs.PLACE, str)
    name = draft.get(NEW_PLACE, str)
    if neighbour := _picked(situation, draft, "same-county"):
        return neighbour.site.but(number=number), name
    county = number if draft.choice("same-county", str) == _NEW else None
    province = number if draft.choice("same-province", str) == _NEW else None
    neighbour = _picked(situation, draft, "same-province")
    return Site(
        number=number, county=county, province=neighbour.site.province if neighbour else province
    ), name
