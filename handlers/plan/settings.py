"""The keys that a person can set without the file, and what each is called.

Their defaults and their limits come from the schema. Other keys are shown by their own names.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import TypeVar
from zoneinfo import available_timezones

from domain.incident.news import SEVERITY_NAMES
from domain.people.members import ROLE_NAMES
from domain.plan.names import FEATURE_NAMES
from domain.plan.schema import DEBRIEF, INITIAL_REPORT, Plan
from domain.plan.sections import FieldType, Rung
from domain.text import Joined, Text, _, labelled
from handlers.reports.report_forms import form_name
from locales.catalogs import LANGUAGE_NAMES

Options = Mapping[str, Text]
Key = TypeVar("Key", bound=str)


class Shape(Enum):
    TEXT = auto()
    CODE = auto()  # capitals or digits, however they are typed
    NUMBER = auto()
    SWITCH = auto()
    NAME = auto()  # in any of the languages
    TIMES = auto()
    WORDS = auto()
    ONE = auto()  # of its options
    SEVERAL = auto()
    ORDER = auto()  # several, in an order that matters
    AGENDA = auto()
    QUESTIONS = auto()


@dataclass(frozen=True)
class Setting:
    key: str  # within its section, with dots
    label: Text
    shape: Shape = Shape.NUMBER
    options: Callable[[Plan], Options] = lambda _plan: {}
    hint: Text | None = None

    @property
    def path(self) -> tuple[str, ...]:
        return tuple(self.key.split("."))


@dataclass(frozen=True)
class Listing:
    """A section whose entries the organisation adds and removes."""

    key: str
    title: Text
    add: Text
    settings: tuple[Setting, ...]


PROFILES: Options = {
    "headquarters": _("every procedure, with forums, meetings and reports from institutions"),
    "county": _("incidents, items and the rota, with no daily routine"),
    "hospital": _("one hospital's items, shifts and decisions"),
}
PROFILE_NAMES: Options = {
    "headquarters": _("Headquarters"),
    "county": _("County"),
    "hospital": _("Hospital"),
}
RUNG_NAMES: Options = {
    Rung.ONCALL: _("On call"),
    Rung.DEPUTIES: _("Deputies"),
    Rung.MANAGERS: _("Manager"),
    Rung.ADMINS: _("Admin"),
    Rung.CONTROL_ROOM: _("Control room"),
    Rung.SECURITY: _("Security management"),
}
FIELD_TYPES: Options = {
    FieldType.COUNT: _("A number"),
    FieldType.TEXT: _("Free text"),
    FieldType.TIME: _("Time"),
    FieldType.CHOICE: _("A choice"),
}


@cache
def _zones() -> Options:
    return {key: key for key in sorted(available_timezones()) if "/" in key or key == "UTC"}


def _desks(plan: Plan) -> Options:
    return {key: plan.name_of(key) for key in plan.desks}


def _audiences(plan: Plan) -> Options:
    return {key: plan.name_of(key) for key in (*ROLE_NAMES, *plan.desks, *plan.teams)}


def _routine_forms(plan: Plan) -> Options:
    keys = (key for key, form in plan.reports.items() if not form.urgent)
    return {key: form_name(plan, key) for key in keys if key not in (INITIAL_REPORT, DEBRIEF)}


def _always(options: Mapping[Key, Text]) -> Callable[[Plan], Options]:
    return lambda _plan: {str(key): name for key, name in options.items()}


_TIMES = _("With commas between, such as {example}", example="08:00, 17:00")
NAME = Setting("name", _("Display name"), Shape.NAME)

ORGANISATION = (
    Setting("name", _("Name of the organisation"), Shape.NAME),
    Setting("timezone", _("Time zone"), Shape.ONE, lambda _plan: _zones()),
    Setting(
        "languages",
        _("Languages"),
        Shape.ORDER,
        _always(LANGUAGE_NAMES),
        _("The first is for rooms, and for people whose own language is not known."),
    ),
    Setting(
        "profile",
        _("Starting point"),
        Shape.ONE,
        _always(PROFILE_NAMES),
        Joined(
            parts=tuple(labelled(PROFILE_NAMES[key], about) for key, about in PROFILES.items()),
            separator="\n",
        ),
    ),
    Setting(
        "fallback.country_code",
        _("Country calling code"),
        Shape.CODE,
        hint=_("For SMS and calls to local numbers. Digits only, such as {example}", example="98"),
    ),
)
PROCEDURES = tuple(
    Setting(f"procedures.{key}", name, Shape.SWITCH) for key, name in FEATURE_NAMES.items()
)
LADDER = (
    Setting("escalation.after_minutes", _("Minutes until an unresolved item is paged")),
    Setting("escalation.ladder", _("Who is paged, in order"), Shape.ORDER, _always(RUNG_NAMES)),
    Setting("escalation.pages_per_rung", _("Pages before the next people are added")),
    Setting("escalation.repeat_minutes", _("Minutes between pages")),
    Setting("escalation.top_repeat_minutes", _("Minutes between pages once everyone is paged")),
    Setting("escalation.return_minutes", _("Minutes until an acknowledged item comes back")),
    Setting("rota.shifts", _("When the shifts start"), Shape.TIMES, hint=_TIMES),
    Setting("rota.overlap_minutes", _("Minutes to confirm a handover")),
)
_GATHERING = (
    NAME,
    Setting("times", _("Times"), Shape.TIMES, hint=_TIMES),
    Setting("link", _("Link to the call"), Shape.TEXT),
    Setting("remind_minutes", _("Reminder, in minutes before")),
    Setting("length_minutes", _("Length in minutes")),
    Setting("desks", _("Desks whose open items are listed"), Shape.SEVERAL, _desks),
    Setting("attendees", _("Who attends, besides its members"), Shape.SEVERAL, _audiences),
    Setting(
        "agenda",
        _("Agenda"),
        Shape.AGENDA,
        hint=_("One topic on each line, with its minutes after a comma."),
    ),
)
_PREFIX = Setting(
    "prefix",
    _("Letters of its references"),
    Shape.CODE,
    hint=_("2 to 6 Latin letters. With WAT, its items are WAT-1, WAT-2 and so on."),
)
_FORM = (
    NAME,
    Setting("due", _("Due every day at"), Shape.TIMES, hint=_TIMES),
    Setting("ask_minutes", _("Asked for, in minutes before")),
    Setting("urgent", _("Anyone may send it, and it pages at once"), Shape.SWITCH),
    Setting("copy_to", _("Who gets a copy"), Shape.SEVERAL, _audiences),
    Setting(
        "fields",
        _("Questions"),
        Shape.QUESTIONS,
        _always(FIELD_TYPES),
        _("To remove a question, empty its name. For a choice, put one option on each line."),
    ),
)
_BODY = (
    NAME,
    Setting("reports", _("Reports that it sends"), Shape.SEVERAL, _routine_forms),
    Setting("location.latitude", _("Latitude")),
    Setting("location.longitude", _("Longitude")),
)
_FEED = (
    NAME,
    Setting("url", _("Address of the feed"), Shape.TEXT),
    Setting("areas", _("Names of your areas, one on each line"), Shape.WORDS),
    Setting("near.latitude", _("Latitude")),
    Setting("near.longitude", _("Longitude")),
    Setting("near.km", _("Kilometres around that point")),
    Setting("min_magnitude", _("Least magnitude")),
    Setting("min_severity", _("Least severity"), Shape.ONE, _always(SEVERITY_NAMES)),
    Setting(
        "page_severity", _("Severity that pages"), Shape.ONE, _always({"": "—", **SEVERITY_NAMES})
    ),
    Setting("every_seconds", _("Seconds between checks")),
    Setting("hosts", _("Other hosts that its links may lead to, one on each line"), Shape.WORDS),
)

SINGLE = (*ORGANISATION, *PROCEDURES, *LADDER)
LISTINGS = {
    each.key: each
    for each in (
        Listing("desks", _("Desks"), _("Add a desk"), (NAME, _PREFIX)),
        Listing("teams", _("Teams"), _("Add a team"), (NAME,)),
        Listing("forums", _("Forums"), _("Add a forum"), _GATHERING),
        Listing("meetings", FEATURE_NAMES["meetings"], _("Add a meeting"), _GATHERING),
        Listing("reports", _("Report forms"), _("Add a report form"), _FORM),
        Listing("bodies", _("Institutions"), _("Add an institution"), _BODY),
        Listing("feeds", _("Hazard feeds"), _("Add a feed"), _FEED),
    )
}


def at(path: tuple[str, ...]) -> Setting | None:
    """The setting that a key of the plan is, or lies within."""
    listing = LISTINGS.get(path[0]) if path else None
    among, own = (listing.settings, path[2:]) if listing else (SINGLE, path)
    return next((each for each in among if own[: len(each.path)] == each.path), None)
