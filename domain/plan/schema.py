"""The plan: an organisation's settings, laid over the shipped default."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from domain.feed_alerts.sources import POSTED, AlertSource
from domain.incident.levels import LevelRules, Rates
from domain.items import OPERATIONS_DESK
from domain.people.members import OPS_ROOM, Role
from domain.plan.names import GROUP_NAMES, as_text
from domain.plan.sections import (
    AlarmRules,
    Audience,
    Backups,
    Body,
    CalloutRules,
    Cap,
    Desk,
    Escalation,
    Fallback,
    Feature,
    FieldType,
    Forum,
    Group,
    Headquarters,
    Incidents,
    Invitations,
    Key,
    Map,
    Messages,
    Name,
    Push,
    ReportForm,
    Retention,
    RollCalls,
    Rota,
    Webhook,
)
from domain.text import Language, Text, _, listed
from domain.value import Value

RESERVED_PREFIXES = frozenset(
    {"NEWS", "INC", "ALM", "MTG", "INV", "P", "REP", "DEC", "LES", "MOVE"}
    | {"CALL", "EXR", "REQ", "FLT", "KEY"}
)
INITIAL_REPORT, DEBRIEF = "initial", "debrief"

Profile = Literal["headquarters", "county", "hospital"]


class Plan(Value):
    source: dict[str, Any] = Field(exclude=True, repr=False)  # what the organisation wrote
    name: Name | None = None  # of the organisation
    profile: Profile
    timezone: ZoneInfo
    languages: Annotated[tuple[Language, ...], Field(min_length=1)]
    procedures: dict[Feature, bool]
    desks: dict[Key, Desk]
    forums: dict[Key, Forum]
    meetings: dict[Key, Forum]
    teams: dict[Key, Group]  # lists of people, with no room
    bodies: dict[Key, Body]
    reports: dict[Key, ReportForm]
    escalation: Escalation
    roll_calls: RollCalls
    incidents: Incidents
    rota: Rota
    headquarters: Headquarters
    callout: CalloutRules
    alarms: AlarmRules
    levels: LevelRules
    rates: Rates
    messages: Messages
    invitations: Invitations
    push: Push
    map: Map = Map()
    feeds: dict[Key, AlertSource]
    cap: Cap
    fallback: Fallback
    backups: Backups
    retention: Retention
    webhooks: dict[Key, Webhook]

    @field_validator("timezone", mode="before")
    @classmethod
    def _find_zone(cls, name: object) -> object:
        """Some versions of pydantic let through the error for a folder, such as "Asia"."""
        try:
            return ZoneInfo(name) if isinstance(name, str) else name
        except (OSError, KeyError, ValueError):
            return None

    @field_validator("desks", "forums", "meetings", "teams", "bodies", "reports", "feeds")
    @classmethod
    def _drop_disabled(cls, groups: dict[str, Group]) -> dict[str, Group]:
        return {key: group for key, group in groups.items() if group.enabled}

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if OPERATIONS_DESK not in self.desks:
            raise ValueError(_("{key} cannot be switched off", key="desks.operations"))
        sections = (self.desks, self.forums, self.meetings, self.teams, self.bodies)
        _check_distinct([OPS_ROOM, *Role, *(key for each in sections for key in each)], set())
        _check_distinct([desk.prefix for desk in self.desks.values()], {*RESERVED_PREFIXES})
        for key, forum in self.forums.items():
            for desk in set(forum.desks) - set(self.desks) - set(GROUP_NAMES):
                where = f"forums.{key}.desks"
                raise ValueError(_("{key} names {desk}, which is not a desk", key=where, desk=desk))
        known = {*GROUP_NAMES, *(key for each in sections for key in each)}
        for key, audience in self._audiences().items():
            for name in set(audience) - known:
                raise ValueError(
                    _(
                        "{key} names {name}, which is no role, desk, forum or team",
                        key=key,
                        name=name,
                    )
                )
        return self

    @model_validator(mode="after")
    def _check_reports(self) -> Self:
        for key, form in self.reports.items():
            _check_distinct([field.key for field in form.fields], set())
            if any(field.type is FieldType.CHOICE and not field.options for field in form.fields):
                raise ValueError(_("a choice in {key} has no options", key=f"reports.{key}"))
        initial = self.reports.get(INITIAL_REPORT)
        figures = [field.key for field in initial.fields] if initial else None
        for key, body in self.bodies.items():
            if key not in GROUP_NAMES:  # a shipped body's report may have been switched off
                _check_among(f"bodies.{key}.reports", body.reports, list(self.reports))
            if figures is not None:
                _check_among(f"bodies.{key}.standards", body.standards, figures)
        return self

    @model_validator(mode="after")
    def _check_feeds(self) -> Self:
        for key, source in self.feeds.items():
            if source.url is None and key != POSTED:
                raise ValueError(_("{name} is missing.", name=f"feeds.{key}.url"))
        return self

    def _audiences(self) -> dict[str, Audience]:
        return {
            **{f"incidents.{key}": keys for key, keys in self.incidents.audiences.items()},
            **{f"headquarters.{key}": keys for key, keys in self.headquarters.audiences.items()},
            **{f"callout.{key}": keys for key, keys in self.callout.audiences.items()},
            "alarms.summary_to": self.alarms.summary_to,
            **{f"forums.{key}.attendees": each.attendees for key, each in self.forums.items()},
            **{f"meetings.{key}.attendees": each.attendees for key, each in self.meetings.items()},
            **{f"reports.{key}.copy_to": each.copy_to for key, each in self.reports.items()},
        }

    def runs(self, feature: Feature) -> bool:
        return self.procedures[feature]

    def alert_source(self, key: str) -> AlertSource:
        return self.feeds.get(key) or AlertSource()

    def may_send(self, body: str, form: str) -> bool:
        return form in (*self.bodies[body].reports, INITIAL_REPORT, DEBRIEF)

    @property
    def language(self) -> Language:
        return self.languages[0]

    @property
    def running_forums(self) -> Mapping[str, Forum]:
        return self.forums if self.runs(Feature.FORUMS) else {}

    @property
    def gatherings(self) -> dict[str, Forum]:
        """The forums and meetings that are switched on."""
        return {**self.running_forums, **(self.meetings if self.runs(Feature.MEETINGS) else {})}

    @property
    def groups(self) -> dict[str, Group]:
        """Whatever a person can belong to."""
        return {**self.desks, **self.forums, **self.meetings, **self.teams, **self.bodies}

    @property
    def rooms(self) -> list[str]:
        return [OPS_ROOM, *self.desks, *self.running_forums]

    @property
    def prefixes(self) -> set[str]:
        # A desk may share a series that is newer than its plan, so those are not reserved.
        return {*RESERVED_PREFIXES, "SIT", "UNF", *(desk.prefix for desk in self.desks.values())}

    @property
    def issuer(self) -> Text:
        """Whose notices and reports they are."""
        return as_text(self.name) if self.name else self.name_of(OPS_ROOM)

    def name_of(self, key: str) -> Text:
        group = self.groups.get(key)
        return as_text(group.name) if group and group.name else GROUP_NAMES.get(key, key)


def _check_distinct(names: list[str], taken: set[str]) -> None:
    for name in names:
        if name in taken:
            raise ValueError(_("{name} is already in use; choose another", name=str(name)))
        taken.add(name)


def _check_among(key: str, names: Iterable[str], allowed: list[str]) -> None:
    if set(names) - set(allowed):
        remedy = _("choose from {options}", options=listed(allowed))
        raise ValueError(_("{key} is wrong: {remedy}", key=key, remedy=remedy))
