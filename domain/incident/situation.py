"""An incident's figures as a whole: the newest assessment of each place, added up."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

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
        """By the assessors alone."""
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
            magnitude=self.incident.report.magnitude,
        )

    @cached_property
    def corrections(self) -> dict[str, Correction]:
        """One stands until the assessors' figure changes, or it would hide a rising toll."""
        made = self.incident.corrections.items()
        return {
            name: each
            for name, each in made
            if _number(each.replaces) == _number(getattr(self.reported, name))
        }

    @cached_property
    def result(self) -> Classification:
        facts = self.reported.but(**{name: each.figure for name, each in self.corrections.items()})
        result = classify(facts, self.plan.levels, self.plan.rates)
        # A great earthquake is presumed national only until somebody declares a level.
        return result.but(presumed=False) if self.incident.declaration else result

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
