"""An item is a numbered thing that waits for a person."""

from datetime import datetime
from enum import StrEnum

from domain.messages import EXERCISE_PREFIX, Button, Kind
from domain.relations import About, Relation
from domain.text import Text, _, dotted, excerpt
from domain.value import Value

OPERATIONS_DESK = "operations"
ALARM_PREFIX = "ALM"
ROUTINE = 3  # the gravity of what has no reason to be urgent


class State(StrEnum):
    OPEN = "open"
    ESCALATED = "escalated"  # paging until somebody acknowledges
    ACKNOWLEDGED = "acknowledged"
    RESOLVED = "resolved"


STATE_NAMES = {
    State.OPEN: _("Unresolved"),
    State.ESCALATED: _("Paging now"),
    State.ACKNOWLEDGED: _("Acknowledged"),
    State.RESOLVED: _("Resolved"),
}


class Urgency(StrEnum):
    """Why an item goes to the operations room without waiting."""

    LIFE = "life"
    MASS_CASUALTY = "mass-casualty"
    UNCONVENTIONAL = "unconventional"
    IMPAIRED = "impaired"
    FORECAST = "forecast"
    STANDING_BODY = "standing-body"
    BEYOND_DESK = "beyond-desk"
    SENT_UP = "sent-up"  # with no category given
    ALARM = "alarm"


URGENCY_NAMES = {
    Urgency.LIFE: _("Life in danger now"),
    Urgency.MASS_CASUALTY: _("Mass-casualty event"),
    Urgency.UNCONVENTIONAL: _("Chemical, biological or radiological"),
    Urgency.IMPAIRED: _("An institution cannot work"),
    Urgency.FORECAST: _("Forecast of casualties"),
    Urgency.STANDING_BODY: _("Report from a standing body"),
    Urgency.BEYOND_DESK: _("The desk cannot solve it"),
    Urgency.SENT_UP: _("Sent up at once"),
    Urgency.ALARM: _("Panic alarm"),
}
CATEGORIES = {
    key: name for key, name in URGENCY_NAMES.items() if key not in (Urgency.SENT_UP, Urgency.ALARM)
}


class Brief(Value):
    """What an item raised by a procedure is about, and the buttons that settle it.

    With buttons, it is resolved by doing what it waits for, and by `/resolve` only where it
    can be waived.
    """

    title: Text
    lines: tuple[Text, ...] = ()
    buttons: tuple[Button, ...] = ()
    link: str | None = None
    can_be_waived: bool = False


class Item(Value):
    ref: str
    desk: str
    text: str
    brief: Brief | None = None
    relations: tuple[Relation, ...] = ()  # by which its procedure finds it again
    about: str | None = None  # an outside procedure's own label, which we never read
    incident_ref: str | None = None  # where that is known
    state: State = State.OPEN
    urgency: Urgency | None = None
    reporter_id: int | None
    owner_id: int | None = None  # who is to carry it out
    logged_at: datetime
    due_at: datetime
    escalated_at: datetime | None = None
    pages_sent: int = 0  # rounds of paging since it last went up
    handler_id: int | None = None  # who acknowledged or resolved it
    handled_at: datetime | None = None
    note: str = ""  # the newest; the journal has them all

    @property
    def gist(self) -> Text:
        if self.brief and self.text and not self.brief.buttons:
            return dotted(self.brief.title, excerpt(self.text))  # such a title says too little
        return self.brief.title if self.brief else excerpt(self.text)

    def keys_of(self, kind: About) -> list[str]:
        return [each.key for each in self.relations if each.kind is kind]

    @property
    def is_alarm(self) -> bool:
        return self.ref.startswith(f"{ALARM_PREFIX}-")

    @property
    def gravity(self) -> int:
        """Lower is graver."""
        if self.is_alarm or self.urgency is Urgency.LIFE:
            return 0 if self.is_alarm else 1
        return 2 if self.urgency else ROUTINE

    @property
    def is_exercise(self) -> bool:
        return self.ref.startswith(f"{EXERCISE_PREFIX}-")

    @property
    def page_kind(self) -> Kind:
        return Kind.ALARM if self.is_alarm else Kind.ESCALATION

    @property
    def awaits_decision(self) -> bool:
        return bool(self.brief and self.brief.buttons)


class Sight(Value):
    """Which items a reader sees. With nothing given, that is none."""

    person_id: int | None = None  # their own, and those that they were paged for
    desks: frozenset[str] = frozenset()  # these desks' items, which never include alarms
    groups: frozenset[str] = frozenset()  # the decisions that are addressed to these
    every_desk: bool = False
    alarms: bool = False
    within: "Sight | None" = None  # another reader, who must see them too


NOTHING, EVERYTHING = Sight(), Sight(every_desk=True, alarms=True)


class Query(Value):
    """Every part that is given must hold. `open` stands for any state but resolved."""

    desk: str | None = None
    incident_ref: str | None = None
    state: State | None = None
    reporter_ids: tuple[int, ...] = ()
    since: datetime | None = None
    until: datetime | None = None
    before: str | None = None  # a reference
    words: tuple[str, ...] = ()  # as `locales.folding.searchable` gives them
