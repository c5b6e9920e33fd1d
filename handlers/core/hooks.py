"""What a procedure can register. Each of its modules lists its own in `PARTS`."""

from collections.abc import Awaitable, Callable, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from domain.events import Incoming, Sender
from domain.forms import Draft, Filling, Form
from domain.messages import Summary
from domain.people.members import Permission, Person
from domain.plan.schema import Plan
from domain.reports.papers import Section
from domain.schedule import Meeting, Routine
from domain.tasks import Task
from domain.text import Text
from handlers.core.context import Call, RosterWatch, Turn
from handlers.core.registry import Registry
from locales.arguments import Arguments


@dataclass(frozen=True)
class Command:
    name: str
    run: Callable[[Call, Arguments], Awaitable[None]]
    summary: Text | None = None  # without one it stays out of the help and the menus
    permission: Permission = Permission.TAKE_PART
    private: bool = False  # its replies are never shown in a room
    on_menu: bool = False  # a button when somebody seems lost
    listed_for: Permission | None = None  # where the plan, and not a role, says who may use it
    # Whether these words after its name, typed with no slash, are arguments and not a sentence.
    takes: Callable[[Turn, Arguments], bool] | None = None
    # Its replies may be shown in every room, not only in the operations room. It lists items
    # only through `sight.of_reply`.
    any_room: bool = False

    @property
    def shown_to(self) -> Permission:
        return self.listed_for or self.permission

    @property
    def key(self) -> str:
        return self.name


@dataclass(frozen=True)
class Dialog:
    key: str
    form: Callable[[Turn, Draft], Awaitable[Form]]
    submit: Callable[[Call, Draft], Awaitable[None]]
    permission: Permission = Permission.TAKE_PART
    # Tried on an abandoned draft; says whether it has dealt with it.
    rescue: Callable[[Turn, Draft, Person], Awaitable[bool]] | None = None
    # Who is shown what has been answered, when its writer falls silent.
    unfinished_to: Callable[[Turn, Draft], Awaitable[list[Person]]] | None = None


@dataclass(frozen=True)
class Timer:
    """What to do when a deadline of one kind is due. It is given the deadline's subject."""

    kind: str
    fire: Callable[[Turn, str], Awaitable[None]]
    follows_calendar: bool = False  # it is for a time of day, and not the end of a wait

    @property
    def key(self) -> str:
        return self.kind


@dataclass(frozen=True)
class ClockSetBack:
    """Mends stored times that now lie in the future. It is given the length of the jump."""

    follow: Callable[[Turn, timedelta], Awaitable[None]]


@dataclass(frozen=True)
class EveryDay:
    """Run at each start and each local midnight, to set up whatever deadlines are missing."""

    prepare: Callable[[Turn], Awaitable[None]]


@dataclass(frozen=True)
class PlanWatch:
    """What a new plan means for a procedure's stored work. Each is given the other plan."""

    # For the preview. It raises a Refusal where the change has to wait.
    foresee: Callable[[Turn, Plan], Awaitable[list[Text]]]
    leave: Callable[[Turn, Plan], Awaitable[None]] | None = None  # still under the old plan
    follow: Callable[[Turn, Plan], Awaitable[None]] | None = None  # under the new one


@dataclass(frozen=True)
class Daily:
    """Work at local times of the plan. It is given the routine's key and the time it is for."""

    kind: str
    routines: Callable[[Plan], list[Routine]]
    fire: Callable[[Turn, str, datetime], Awaitable[None]]

    @property
    def key(self) -> str:
        return self.kind


@dataclass(frozen=True)
class Scope:
    """What a briefing is for."""

    since: datetime
    meeting: Meeting | None = None
    desks: tuple[str, ...] = ()
    is_general: bool = True  # for the whole headquarters, not one forum


@dataclass(frozen=True)
class Briefer:
    """One procedure's section of a briefing."""

    write: Callable[[Turn, Scope], Awaitable[Section | None]]
    order: int


@dataclass(frozen=True)
class Taker:
    """Offered each message that is no command, with the dialog that is open, if any.
    It says whether it took the message. The lowest `order` is asked first."""

    take: Callable[[Call, Filling | None], Awaitable[bool]]
    order: int
    reads_answers: bool = False  # so it is offered no forward, and nothing from a room


@dataclass(frozen=True)
class Interceptor:
    """Offered every message before it is read as a command. It says whether it took it."""

    take: Callable[[Call], Awaitable[bool]]
    order: int


@dataclass(frozen=True)
class NoteTaker:
    """Adds a message's words and files to the thing with that reference, if it knows that."""

    take: Callable[[Call, str, Incoming], Awaitable[bool]]
    order: int = 50


@dataclass(frozen=True)
class FileReader:
    """Says whether a message's file is to be fetched before its handler runs."""

    wants: Callable[[Turn, Incoming], Awaitable[bool]]


@dataclass(frozen=True)
class AfterFiles:
    """Run after a command that came with files. It is given the command's name."""

    follow: Callable[[Call, str], Awaitable[None]]


@dataclass(frozen=True)
class Floor:
    """How dialogs hold a chat: which one is open, and asking its next question."""

    holder: Callable[[Turn, Person], Awaitable[Filling | None]]
    ask: Callable[[Call], Awaitable[None]]


@dataclass(frozen=True)
class Doorkeeper:
    """Answers somebody who is not a member. It is given their invitation's code, if any."""

    answer: Callable[[Turn, Incoming, Sender, str], Awaitable[None]]


@dataclass(frozen=True)
class Duties:
    """What one person holds of a procedure, each with a button by which another can take it on.
    It is given the holder's id and that other person."""

    held: Callable[[Turn, int, Person], Awaitable[list[Summary]]]


@dataclass(frozen=True)
class Tasks:
    """What waits for one person in a procedure."""

    find: Callable[[Turn, Person], Awaitable[list[Task]]]


Part = object  # any hook, of the core or of a mechanism


class Procedures(Registry):
    """The registry, with the core's own hooks at hand for the edges."""

    def __init__(self, parts: Iterable[Part]) -> None:
        super().__init__(parts)
        self.commands = self.by_key(Command)
        self.dialogs = self.by_key(Dialog)
        self.timers = self.by_key(Timer)
        self.dailies = self.by_key(Daily)
        self.roster_watches = self.all(RosterWatch)
        self.every_day = self.all(EveryDay)
        self.briefers = self.all(Briefer)

    def offered_to(self, person: Person) -> list[tuple[Command, Text]]:
        return commands_for(self, person)


def commands_for(registry: Registry, person: Person) -> list[tuple[Command, Text]]:
    """The commands to list for this person, each with its summary."""
    allowed = (each for each in registry.by_key(Command).values() if person.may(each.shown_to))
    return [(each, each.summary) for each in allowed if each.summary]
