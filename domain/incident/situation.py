"""An incident's figures as a whole: the newest assessment of each place, added up."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from domain.figures import Figure, Money, total_of_known
from domain.incident.levels import Classification, Facts, Level, classify, convert
from domain.incident.records import Assessment, Correction, Incident, Lifeline
from domain.plan.schema import Plan

COUNTED = ("deaths", "injured", "walking", "affected")


@dataclass(frozen=True)
class Situation:
    incident: Incident
    assessments: Sequence[Assessment]  # oldest first
    plan: Plan

    @cached_property
    def places(self) -> list[Assessment]:
        newest = {each.site.number: each for each in self.assessments}
        return [each for number, each in newest.items() if number not in self.incident.dropped]

    def place(self, number: int | None) -> Assessment | None:
        return next((each for each in self.places if each.site.number == number), None)

    @cached_property
    def reported(self) -> Facts:
        """By the assessors alone, and until the first of them by the news."""
        told = self.incident.report
        if not self.assessments:
            return Facts(magnitude=told.magnitude).but(**told.figures)
        parts = [each.findings.facts for each in self.places]
        disrupted = [each.disrupted for each in parts if each.disrupted is not None]
        sites = [each.site for each in self.places]
        counts = {name: total_of_known([getattr(each, name) for each in parts]) for name in COUNTED}
        return Facts(
            **counts,
            loss=self._loss([each.loss for each in parts]),
            counties=_extent([each.counties for each in parts], {s.county for s in sites}),
            provinces=_extent([each.provinces for each in parts], {s.province for s in sites}),
            disrupted=any(disrupted) if disrupted else None,
            magnitude=told.magnitude,
        )

    @cached_property
    def corrections(self) -> dict[str, Correction]:
        """One stands until the figures that it corrected change, or it would hide a rising toll."""
        return {
            name: each
            for name, each in self.incident.corrections.items()
            if _number(each.replaces) == _number(self._sum(name, each.places))
        }

    def correction(
        self, name: str, figure: Figure | Money | None, by_id: int, at: datetime
    ) -> Correction:
        """A total that no place has a figure for comes from elsewhere, and may include any."""
        replaces = getattr(self.reported, name)
        is_a_sum = replaces is not None and name in (*COUNTED, "loss")
        places = tuple(each.site.number for each in self.places) if is_a_sum else ()
        return Correction(figure=figure, replaces=replaces, places=places, by_id=by_id, at=at)

    def _sum(self, name: str, places: tuple[int, ...]) -> Figure | Money | None:
        if not places:
            whole: Figure | Money | None = getattr(self.reported, name)
            return whole
        return self._added(
            name, [getattr(e.findings.facts, name) for e in self.places if e.site.number in places]
        )

    def _corrected(self, name: str, made: Correction) -> Figure | Money | None:
        """With the places that have reported since."""
        later = [e for e in self.places if made.places and e.site.number not in made.places]
        parts = [made.figure, *(getattr(each.findings.facts, name) for each in later)]
        return self._added(name, parts) if later else made.figure

    def _added(self, name: str, parts: list[Any]) -> Figure | Money | None:
        return self._loss(parts) if name == "loss" else total_of_known(parts)

    @cached_property
    def result(self) -> Classification:
        corrected = {name: self._corrected(name, each) for name, each in self.corrections.items()}
        facts = self.reported.but(**corrected)
        result = classify(facts, self.plan.levels, self.plan.rates)
        # A great earthquake is presumed national until somebody who knows of it declares a level.
        declaration = self.incident.declaration
        known = (declaration.facts.magnitude or 0) if declaration else 0
        is_weighed = known > self.plan.levels.national_above_magnitude
        return result.but(presumed=False) if is_weighed else result

    @property
    def proposed(self) -> Level | None:
        return Level.E3 if self.incident.special else self.result.level

    @property
    def level(self) -> Level | None:
        """The one to work by: as declared, and until then as proposed."""
        declaration = self.incident.declaration
        return declaration.level if declaration and not self.incident.special else self.proposed

    @property
    def awaits_declaration(self) -> bool:
        """Figures that were before the declarer when they chose otherwise propose nothing new."""
        declaration, proposed = self.incident.declaration, self.proposed
        if declaration is None:
            return bool(proposed)  # nobody declares E0
        if self.incident.ended_at:
            return False
        is_news = bool(self.incident.special) or proposed is not declaration.calculated
        return is_news and proposed not in (None, declaration.level)

    @property
    def at_stake(self) -> Level:
        """The higher of the level in force and one that waits to be declared."""
        declaration = self.incident.declaration
        waiting = self.proposed if self.awaits_declaration else None
        return max(waiting or Level.E0, declaration.level if declaration else Level.E0)

    @property
    def lifelines(self) -> list[Lifeline]:
        out = {lifeline for each in self.places for lifeline in each.findings.lifelines}
        return [each for each in Lifeline if each in out]

    def _loss(self, losses: list[Money | None]) -> Money | None:
        currencies = {each.currency for each in losses if each and each.amount.value}
        if len(currencies) == 1 and (
            amount := total_of_known([each.amount if each else None for each in losses])
        ):
            return Money(amount=amount, currency=currencies.pop())
        amount = total_of_known([self._in_dollars(each) if each else None for each in losses])
        return Money(amount=amount) if amount else None

    def _in_dollars(self, loss: Money) -> Figure:
        conversion = convert(loss, self.plan.rates)
        return loss.amount.but(value=conversion.dollars, low=None) if conversion else loss.amount


def _number(figure: Figure | Money | None) -> int | None:
    figure = figure.amount if isinstance(figure, Money) else figure
    return figure.value if figure else None


def _extent(figures: list[Figure | None], areas: set[int | None]) -> Figure | None:
    """Not a sum: one place's "two counties" may include another place's."""
    widest = max((each for each in figures if each), key=lambda each: each.value, default=None)
    distinct = len(areas - {None})
    if distinct < 2 or (widest and widest.value > distinct):
        return widest
    return Figure(value=distinct, at_least=None in areas or bool(widest and widest.value > 1))
