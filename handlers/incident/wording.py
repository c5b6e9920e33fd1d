"""The pieces of text that an incident's card, its messages and its reports share."""

from collections.abc import Iterable
from datetime import timedelta

from domain.figures import Figure, Money
from domain.incident import level_report
from domain.incident.level_report import INDICATOR_NAMES, WALKING_WOUNDED, level_name
from domain.incident.levels import Facts, Indicator, Level
from domain.incident.records import BASIS_NAMES, LIFELINE_NAMES, Assessment
from domain.incident.situation import Situation
from domain.text import Moment, Text, _, dotted, excerpt, labelled, listed, spaced
from handlers.core.context import Turn

DISRUPTED = _("Disrupted")
FIGURE_NAMES: dict[str, Text] = {
    **{str(each): name for each, name in INDICATOR_NAMES.items() if each is not Indicator.EXTENT},
    "walking": WALKING_WOUNDED,
    "counties": _("Counties hit"),
    "provinces": _("Provinces hit"),
}


def figure_text(figure: Figure | Money | None) -> Text:
    return figure.text if figure else _("Unknown")


def changes(before: Facts, after: Facts) -> list[Text]:
    """A line for each figure that differs."""
    pairs = {name: (getattr(before, name), getattr(after, name)) for name in FIGURE_NAMES}
    return [
        _(
            "{label}: {new} (was {old})",
            label=FIGURE_NAMES[name],
            new=figure_text(new),
            old=figure_text(old),
        )
        for name, (old, new) in pairs.items()
        if old != new
    ]


def each_figure(facts: Facts, names: Iterable[str] = FIGURE_NAMES) -> list[Text]:
    known = {name: getattr(facts, name) for name in names}
    return [labelled(FIGURE_NAMES[name], each.text) for name, each in known.items() if each]


def brief_figures(facts: Facts) -> Text:
    parts = each_figure(facts, ("deaths", "injured", "affected", "loss"))
    return dotted(*parts) if parts else _("No figures yet.")


async def level_lines(turn: Turn, situation: Situation) -> list[Text]:
    """The level to work by, and on whose word."""
    incident, declaration = situation.incident, situation.incident.declaration
    lines: list[Text] = []
    if declaration:
        name = await turn.store.people.name_of(declaration.by_id)
        lines += [
            level_name(declaration.level),
            _("Declared by {name}, {time}", name=name, time=declaration.at),
        ]
        if declaration.basis:
            lines.append(dotted(BASIS_NAMES[declaration.basis], declaration.reason))
    if situation.awaits_declaration:
        lines.append(pending(situation))
    elif not declaration:
        lines.append(level_report.headline(situation.result))
    elif situation.result.calculated not in (None, declaration.level):
        calculated = situation.result.calculated or Level.E0
        lines.append(_("The figures alone give {level}.", level=calculated.name))
    if incident.special:
        lines.append(labelled(_("Special incident"), incident.special))
    return lines


def pending(situation: Situation) -> Text:
    return labelled(_("Proposed, and not yet declared"), proposal(situation))


def proposal(situation: Situation) -> Text:
    if situation.incident.special:
        return dotted(level_name(Level.E3), _("presumed"))
    return level_report.headline(situation.result)


def lifelines(situation: Situation) -> list[Text]:
    names = [LIFELINE_NAMES[each] for each in situation.lifelines]
    return [labelled(DISRUPTED, listed(names))] if names else []


async def sources(turn: Turn, situation: Situation, *, ages: bool) -> list[Text]:
    """Whose figures they are and how old. A card that stays up gives times, since ages go stale."""
    is_provisional = situation.incident.report.figures and not situation.assessments
    provisional = _(
        "Provisional figures from {ref}. Nobody has assessed yet.", ref=situation.incident.news_ref
    )
    lines: list[Text] = [provisional] if is_provisional else []
    for each in situation.places:
        name = await turn.store.people.name_of(each.assessor_id)
        elapsed = turn.now - each.sent_at
        age = _("{duration} ago", duration=elapsed) if elapsed >= timedelta(minutes=1) else _("Now")
        lines.append(
            spaced("📍", dotted(place_name(each), name, age if ages else Moment(at=each.sent_at)))
        )
        if len(situation.places) > 1:
            lines.append(brief_figures(each.findings.facts))
    for key, correction in situation.corrections.items():
        lines.append(
            _(
                "✏️ {label}: corrected by {name}, {time}. The assessors give {figure}.",
                label=FIGURE_NAMES[key],
                name=await turn.store.people.name_of(correction.by_id),
                time=correction.at,
                figure=figure_text(correction.replaces),
            )
        )
    return lines


def place_name(assessment: Assessment) -> Text:
    return excerpt(assessment.findings.place or "", 60) or _(
        "Place {number}", number=assessment.site.number
    )
