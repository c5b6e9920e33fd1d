"""The form mechanism: typed questions, and a draft that records how far somebody has got."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import Annotated, Protocol, Self, TypeVar

from pydantic import StrictStr

from domain.events import Incoming, Location, Trace
from domain.figures import Figure, Money, Unknown, total
from domain.messages import RemoteFile
from domain.text import Moment, Number, Text
from domain.value import PLAIN_UNION, Value


class Chosen(Value):
    keys: tuple[str, ...]
    label: Text | None = None  # of an option that the plan may drop or reword


Answer = Annotated[StrictStr | Figure | Money | Number | Moment | Chosen | Unknown, *PLAIN_UNION]
AnswerType = TypeVar("AnswerType")
Choice = TypeVar("Choice", bound=str)


def chosen(*keys: str) -> Chosen:
    return Chosen(keys=keys)


class Stage(StrEnum):
    ASKING = "asking"
    REVIEWING = "reviewing"
    PICKING = "picking"  # which answer to correct


class Draft(Value):
    id: int
    person_id: int
    form: str
    subject: str
    started_at: datetime
    touched_at: datetime
    stage: Stage = Stage.ASKING
    answers: dict[str, Answer] = {}
    previous: dict[str, Answer] = {}  # from the last time; what is not answered anew stands
    trail: tuple[str, ...] = ()  # the questions answered, in order, for going back
    doubted: dict[str, Answer] = {}  # given, but waiting for "yes, that is right"
    terms: str = ""  # what its subject was like when it was opened, for a dialog that checks that
    origin: Incoming | None = None  # the plain message that it was begun from
    sources: tuple[Trace, ...] = ()  # the messages that it was filled in from
    passed_on_as: str = ""  # the terms in which others have seen it, as unfinished
    files_shown: int = 0  # with it
    can_go_at_once: bool = False  # its figures came in one message, and have been repeated back
    unclear: tuple[str, ...] = ()  # questions that a whole message has left open
    added: dict[str, Figure] = {}  # "3 more", until it is known to which earlier figure
    focus: str | None = None  # a question to ask out of turn
    location: Location | None = None
    files: tuple[RemoteFile, ...] = ()
    captions: tuple[str, ...] = ()

    @property
    def is_passed_on(self) -> bool:
        return bool(self.passed_on_as)

    def get(self, key: str, kind: type[AnswerType]) -> AnswerType | None:
        """The answer, or None where it is unknown or was not given."""
        answer = self.answers.get(key)
        return answer if isinstance(answer, kind) else None

    def choice(self, key: str, kind: Callable[[str], Choice]) -> Choice | None:
        answer = self.get(key, Chosen)
        return kind(answer.keys[0]) if answer else None

    def text_with_captions(self, key: str) -> str:
        return "\n".join(text for text in (self.get(key, str), *self.captions) if text)

    def answered(self, key: str, answer: Answer) -> Self:
        trail = (*(each for each in self.trail if each != key), key)
        added = {other: more for other, more in self.added.items() if other != key}
        return self.undoubted(key).but(
            answers={**self.answers, key: answer}, trail=trail, focus=None, added=added
        )

    def filled_from(self, message: Incoming, question: str = "") -> Self:
        new = {each.identity: each.but(question=question) for each in message.traces}
        kept = (each for each in self.sources if each.identity not in new)
        return self.but(sources=(*kept, *new.values()))

    def undoubted(self, key: str) -> Self:
        return self.but(doubted={k: v for k, v in self.doubted.items() if k != key})


class Field(Protocol):
    """A type of answer: how it is offered, read and shown."""

    def options(self) -> Mapping[str, Text]:
        """Labels for buttons, by the key that `read` takes."""

    def read(self, text: str) -> Answer:
        """Raises a Refusal that says why where the text is not an answer."""

    def show(self, answer: Answer) -> Text: ...


Condition = Callable[[Draft], bool]


def always(draft: Draft) -> bool:
    return True


def never(draft: Draft) -> bool:
    return False


def _accept(answer: Answer, draft: Draft) -> None:
    return None


@dataclass(frozen=True)
class Question:
    key: str
    label: Text
    prompt: Text
    field: Field
    hint: Text | None = None
    applies: Condition = always
    check: Callable[[Answer, Draft], None] = _accept  # raises a Refusal
    doubt: Callable[[Answer, Draft], Text | None] = _accept  # a reason to query it once
    required: bool = False  # "unknown" will not do
    optional: bool = False  # "unknown" is offered as "skip"
    on_path: Condition = always  # otherwise it is only offered at the review
    may_hold_more: bool = False  # its free text is also read for answers to the other questions


@dataclass(frozen=True)
class Reading:
    """Several answers from one message."""

    answers: Mapping[str, Answer]
    problems: Sequence[Text]
    labels: int  # how many questions the message named, if it answered any
    queried: Mapping[str, Answer] = field(default_factory=dict)  # likely, but to be confirmed
    unclear: tuple[str, ...] = ()  # questions to ask before anything is sent
    added: Mapping[str, Figure] = field(default_factory=dict)
    is_whole: bool = False  # it leaves no other question worth asking


@dataclass(frozen=True)
class Form:
    title: Text
    questions: Sequence[Question]
    reviewed: bool = True  # otherwise the last answer sends it
    takes_attachments: bool = False
    previous: Mapping[str, Answer] = field(default_factory=dict)
    read_many: Callable[["Form", str], Reading] | None = None
    send_label: Text | None = None  # where the button should say what sending will do
    # A choice that the review puts in place of Send. Tapping one answers it and sends.
    parting: Question | None = None

    def question(self, key: str) -> Question | None:
        return next((each for each in self.questions if each.key == key), None)

    def applicable(self, draft: Draft) -> list[Question]:
        return [each for each in self.questions if each.applies(draft)]

    def informed(self, draft: Draft) -> Draft:
        """With the form's earlier answers. Where those have changed, as when the place is chosen
        after the figures, a figure that now looks wrong is queried."""
        draft = self._with_new_totals(draft) if draft.added else draft
        if draft.previous == self.previous:
            return draft
        after = draft.but(previous=dict(self.previous))
        doubted = {
            question.key: answer
            for question in self.questions
            if (answer := draft.answers.get(question.key)) is not None
            and question.doubt(answer, after)
            and not question.doubt(answer, draft)
        }
        answers = {key: each for key, each in draft.answers.items() if key not in doubted}
        return after.but(answers=answers, doubted={**draft.doubted, **doubted})

    def _with_new_totals(self, draft: Draft) -> Draft:
        totals = {
            key: total([earlier, more])
            for key, more in draft.added.items()
            if isinstance(earlier := draft.answers.get(key) or self.previous.get(key), Figure)
        }
        left = {key: more for key, more in draft.added.items() if key not in totals}
        return draft.but(doubted={**draft.doubted, **totals}, added=left)

    def completed(self, draft: Draft) -> Draft:
        """What would be sent: with the earlier answers that still stand, and without those that
        a correction has made irrelevant."""
        merged = draft.but(answers={**draft.previous, **draft.answers})
        keys = {each.key for each in self.applicable(merged)}
        keys |= {self.parting.key} if self.parting else set()
        return draft.but(answers={k: v for k, v in merged.answers.items() if k in keys})


@dataclass(frozen=True)
class Filling:
    """A draft, with its form as that stands for this draft now."""

    form: Form
    draft: Draft

    @cached_property
    def unanswered(self) -> list[Question]:
        return list(self._still_to_ask(self.form.questions))

    @property
    def first_required(self) -> Question | None:
        """Of those that are unanswered. With none, the draft may go as it is."""
        return next(self._still_to_ask(e for e in self.form.questions if e.required), None)

    def _still_to_ask(self, questions: Iterable[Question]) -> Iterator[Question]:
        draft = self.draft
        left = (each for each in questions if each.key not in draft.answers)
        return (each for each in left if each.on_path(draft) and each.applies(draft))

    @cached_property
    def question(self) -> Question | None:
        """The one to ask now; None when the draft is ready for review."""
        is_asking = self.draft.stage is Stage.ASKING
        unclear = [key for key in self.draft.unclear if key not in self.draft.answers]
        for key in (*self.draft.doubted, self.draft.focus, *([] if is_asking else unclear)):
            if key and (question := self.form.question(key)):
                return question
        if is_asking:
            return next(self._still_to_ask(self.form.questions), None)
        return self.first_required

    @property
    def progress(self) -> tuple[int, int]:
        focus = self.draft.focus
        done = len([key for key in self.draft.trail if key != focus])
        remaining = [each for each in self.unanswered if each.key != focus]
        return done + 1, done + len(remaining) + bool(focus)

    @property
    def step(self) -> str:
        """Buttons carry this, so that a late or double tap cannot answer the next question."""
        if self.question:
            return self.question.key + "?" * (self.question.key in self.draft.doubted)
        return "picking" if self.draft.stage is Stage.PICKING else "review"

    @property
    def can_go_at_once(self) -> bool:
        return self.draft.can_go_at_once and not (self.draft.doubted or self.first_required)

    @property
    def sends_itself(self) -> bool:
        return not self.form.reviewed and self.question is None
