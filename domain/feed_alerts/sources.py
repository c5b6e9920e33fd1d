"""A source of alerts in the plan, and which of its alerts matter."""

from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Annotated

from pydantic import Field

from domain.feed_alerts import area_names
from domain.feed_alerts.alerts import Alert
from domain.feed_alerts.geography import Area, Circle
from domain.incident.news import Hazard, Severity
from domain.plan.sections import Amount, Group, Url

POSTED = "posted"  # the source of alerts that come through the HTTP API

Corner = tuple[Annotated[float, Field(ge=-90, le=90)], Annotated[float, Field(ge=-180, le=180)]]


class Near(Circle):
    km: Annotated[float, Field(gt=0)]


class AlertSource(Group):
    url: Url | None = None
    hosts: tuple[str, ...] = ()  # besides its own, to which links and redirects may lead
    every_seconds: Annotated[Amount, Field(le=86_400)] = 60
    near: Near | None = None
    polygon: Annotated[tuple[Corner, ...], Field(min_length=3)] | None = None
    areas: tuple[str, ...] = ()
    min_magnitude: Annotated[Decimal, Field(ge=0, lt=10)] | None = None
    min_severity: Severity = Severity.UNKNOWN
    page_severity: Severity | None = None
    max_age_hours: Annotated[Amount, Field(le=24 * 30)] = 12

    @property
    def oldest(self) -> timedelta:
        return timedelta(hours=self.max_age_hours)

    def covers(self, alert: Alert) -> bool:
        """Any one test will do. An alert to which none can be put is let through."""
        tests = [self.surrounds(alert), alert.is_in_own_area]
        if self.areas and alert.area_names:
            tests.append(self.names_any(alert.area_names))
        return any(tests) or all(each is None for each in tests)

    def surrounds(self, alert: Alert) -> bool | None:
        """None where either has no shape."""
        own = Area(
            circles=(self.near,) if self.near else (),
            polygons=(self.polygon,) if self.polygon else (),
        )
        return own.meets(alert.area) if own.is_known and alert.area.is_known else None

    def names_any(self, names: Sequence[str]) -> bool:
        return any(area_names.is_named_in(each, name) for each in self.areas for name in names)

    def is_grave_enough(self, alert: Alert) -> bool:
        """A quake with no magnitude yet waits for one, unless its shaking was severe."""
        if alert.hazard is Hazard.EARTHQUAKE and self.min_magnitude is not None:
            if alert.magnitude is None:
                return alert.severity.rank >= Severity.SEVERE.rank
            if alert.magnitude < self.min_magnitude:
                return False
        return alert.severity is Severity.UNKNOWN or alert.severity.rank >= self.min_severity.rank

    def pages(self, alert: Alert, above_magnitude: Decimal) -> bool:
        is_great = alert.magnitude is not None and alert.magnitude > above_magnitude
        if alert.grades and alert.is_in_own_area and alert.severity is Severity.MINOR:
            is_great = False  # it is barely felt here
        return (is_great or self.is_severe(alert)) and self.covers(alert)

    def is_severe(self, alert: Alert) -> bool:
        return bool(self.page_severity and alert.severity.rank >= self.page_severity.rank)
