"""Words the recommendation of where to send casualties, with the figures behind it."""

import math
from fractions import Fraction

from domain.figures import Figure
from domain.headquarters.distribution import Distribution, Room, recommend
from domain.plan.names import TERMS
from domain.reports.papers import Section
from domain.reports.submissions import Standing
from domain.text import Text, _, dotted, labelled, listed, spaced
from handlers.core.context import Turn
from handlers.headquarters import closures, picture


async def recommendation(turn: Turn) -> list[Section]:
    standings = await picture.everything(turn)
    hospitals = picture.having(turn, standings, "occupied")
    closed = await closed_hospitals(turn, hospitals)
    found = recommend(hospitals, turn.plan.headquarters.distribution_weights, closed)
    forecast, forecast_text = picture.sum_of(turn, standings, "forecast")
    expected = math.ceil(forecast.value / 2) if forecast else None  # twelve hours of twenty-four
    ranked = [
        (
            spaced(rank, turn.plan.name_of(room.report.body)),
            dotted(_portion(room, share, expected), _figures(turn, room)),
        )
        for rank, (room, share) in enumerate(found.ranked, start=1)
    ]
    held_back = [
        (
            turn.plan.name_of(each.report.body),
            dotted(closed.get(each.report.body), each.report.text("limits"), _figures(turn, each)),
        )
        for each in found.held_back
    ]
    rooms = [*found.held_back, *(room for room, _share in found.ranked)]
    sections = [
        Section(
            rows=(
                (TERMS["forecast"], forecast_text),
                (TERMS["ambulances"], picture.sum_of(turn, standings, "ambulances")[1]),
            ),
            lines=tuple(
                _warnings(expected, picture.sum_of(turn, standings, "ambulances")[0], found)
            ),
        ),
        Section(
            title=_("From the scene, for the next 12 hours"),
            rows=tuple(ranked),
            lines=() if ranked else (_("No hospital has reported room."),),
        ),
        Section(title=_("Send none for now"), rows=tuple(held_back)),
        Section(title=_("Between hospitals"), lines=tuple(_transfers(turn, rooms, found))),
        Section(
            title=_("Not ranked, for want of fresh figures"),
            rows=tuple(
                (turn.plan.name_of(each.body), picture.age(turn, each)) for each in found.unknown
            ),
        ),
    ]
    return [each for each in sections if each.rows or each.lines]


async def closed_hospitals(turn: Turn, standings: list[Standing]) -> dict[str, Text]:
    items = {each.body: await closures.since(turn, each.last) for each in standings if each.last}
    return {body: dotted(TERMS["facility-out"], item.ref) for body, item in items.items() if item}


def _portion(room: Room, share: Fraction, expected: int | None) -> Text:
    portion = picture.percent(share.numerator, share.denominator)
    if expected is None:
        return portion
    return dotted(portion, _("about {number}", number=min(round(share * expected), room.beds)))


def _figures(turn: Turn, room: Room) -> Text:
    return _(
        "free: theatres {theatres}, intensive care {icu}, beds {beds} ({duration} ago)",
        theatres=room.theatres,
        icu=room.intensive_care,
        beds=room.beds,
        duration=turn.now - room.report.at,
    )


def _warnings(expected: int | None, ambulances: Figure | None, found: Distribution) -> list[Text]:
    lines: list[Text] = []
    beds = sum(room.beds for room, _share in found.ranked)
    if expected and expected > beds:
        lines.append(
            _(
                "⚠️ About {expected} are expected in 12 hours, and {beds} beds are free.",
                expected=expected,
                beds=beds,
            )
        )
    if expected and ambulances and ambulances.least:
        each = math.ceil(expected / ambulances.least)
        lines.append(labelled(_("Casualties for each ambulance in 12 hours"), each))
    return lines


def _transfers(turn: Turn, rooms: list[Room], found: Distribution) -> list[Text]:
    sources = [turn.plan.name_of(each.report.body) for each in rooms if each.is_overloaded]
    targets = [
        turn.plan.name_of(each.report.body)
        for each, _share in found.ranked
        if not each.is_overloaded
    ]
    if not sources:
        return []
    relieve = labelled(_("Nearly full, or with no intensive-care bed"), listed(sources))
    return [
        relieve,
        labelled(_("Best able to take transfers"), listed(targets[:3]) if targets else "—"),
    ]
