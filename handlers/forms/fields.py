"""The types of answer that a form can ask for."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from domain.figures import UNKNOWN, Figure, Money
from domain.forms import Answer, Chosen, Question, Reading, chosen
from domain.incident.levels import Rates, convert
from domain.incident.records import AREA_NAMES, AreaHit
from domain.refusals import not_a_choice
from domain.text import Moment, Number, Refusal, Text, _, dotted, labelled, listed, spaced
from locales.arguments import match_key
from locales.figures.tokens import Noun
from locales.folding import bare, fold, spellings
from locales.numbers import LONGEST_ANSWER, means_unknown, read_count, read_magnitude, read_money
from locales.times import Doubtful, Setting, read_moment
from locales.words import Word, read_word

OLD_ENOUGH_TO_SAY = timedelta(hours=2)


@dataclass(frozen=True)
class Field:
    def options(self) -> Mapping[str, Text]:
        return {}

    def show(self, answer: Answer) -> Text:
        match answer:
            case Figure() | Money():
                return answer.text
            case str() | Number():
                return answer
            case Moment():
                return answer.with_year()
            case Chosen(label=label) if label is not None:
                return label
            case Chosen():
                return listed(self.options().get(key, key) for key in answer.keys)
            case _:
                return _("Unknown")


@dataclass(frozen=True)
class Words(Field):
    def read(self, text: str) -> Answer:
        return text


@dataclass(frozen=True)
class Choice(Field):
    """The only kind of field in which a typed number means a button."""

    choices: Mapping[Any, Text]
    unlisted: Mapping[Any, Text] = field(default_factory=dict)  # understood, but given no button
    words: Mapping[Word, str] = field(default_factory=dict)  # what "yes" and "no" choose

    def options(self) -> Mapping[str, Text]:
        return self.choices

    def read(self, text: str) -> Answer:
        return chosen(self.key_for(text))

    def key_for(self, text: str) -> str:
        word = read_word(text)
        key = match_key(text, {**self.choices, **self.unlisted}) or (word and self.words.get(word))
        if not key:
            raise Refusal(*not_a_choice(text).reasons, *self._suggestion(text))
        return str(key)

    def _suggestion(self, text: str) -> list[Text]:
        labels = {each: label for label in self.choices.values() for each in spellings(label)}
        close = difflib.get_close_matches(bare(text[:LONGEST_ANSWER]), labels, n=1, cutoff=0.7)
        return [_("Did you mean {name}?", name=labels[each]) for each in close]


@dataclass(frozen=True)
class Choices(Choice):
    """One by a tap, or several by typing them or their numbers. The first choice stands alone."""

    def read(self, text: str) -> Answer:
        if key := match_key(text, self.choices):
            return chosen(str(key))
        folded = fold(text[:LONGEST_ANSWER])
        only_numbers = re.fullmatch(r"[\d ,،、]+", folded)
        joints = r"[ ,،、]" if only_numbers else r"[,،、+・と]| and | و | ו(?=\w)"
        numbered = {str(number): str(key) for number, key in enumerate(self.choices, start=1)}
        pieces = [piece.strip() for piece in re.split(joints, folded) if piece.strip()]
        keys = dict.fromkeys(numbered.get(piece) or self.key_for(piece) for piece in pieces)
        if not keys or (len(keys) > 1 and numbered["1"] in keys) or len(text) > LONGEST_ANSWER:
            raise not_a_choice(text)
        return chosen(*keys)


def yes_or_no() -> Choice:
    choices = {Word.YES: _("Yes"), Word.NO: _("No")}
    return Choice(choices, words={word: word for word in choices})


@dataclass(frozen=True)
class Share(Field):
    """A band of percentages, tapped or typed as a percentage."""

    def options(self) -> Mapping[str, Text]:
        return {str(band): name for band, name in AREA_NAMES.items()}

    def read(self, text: str) -> Answer:
        if text in set(AreaHit):
            return chosen(text)
        number, signs = re.subn("%|percent|אחוזים|אחוז|درصد|パーセント", " ", fold(text))
        percent = read_count(number, Noun.THINGS).value
        if percent > 100 or (not signs and 1 <= percent <= len(AreaHit)):
            raise Refusal(_("Tap a button, or give a percentage with its sign, such as 30%."))
        return chosen(list(AreaHit)[min(max(percent - 1, 0) // 20, len(AreaHit) - 1)])


@dataclass(frozen=True)
class Count(Field):
    of: Noun = Noun.PEOPLE

    def options(self) -> Mapping[str, Text]:
        return {"0": _("None")}

    def read(self, text: str) -> Answer:
        return read_count(text, self.of)


@dataclass(frozen=True)
class Areas(Count):
    """How many counties or provinces. The rules only ask whether it is more than one."""

    def options(self) -> Mapping[str, Text]:
        return {"1": _("Only one"), "2+": _("Two or more")}

    def read(self, text: str) -> Answer:
        return self.require_usable(read_count(text, self.of))

    def require_usable(self, answer: Answer) -> Answer:
        if isinstance(answer, Figure) and answer.value == 0:
            raise Refusal(_("An incident lies in at least one. Give 1 or more."))
        return answer


@dataclass(frozen=True)
class Loss(Field):
    rates: Rates

    def options(self) -> Mapping[str, Text]:
        return {"0": _("None")}

    def read(self, text: str) -> Answer:
        return self.require_usable(read_money(text))

    def require_usable(self, answer: Answer) -> Answer:
        if isinstance(answer, Money):
            convert(answer, self.rates)  # refuses a currency that has no rate
        return answer


@dataclass(frozen=True)
class Magnitude(Field):
    def read(self, text: str) -> Answer:
        return Number(number=read_magnitude(text))


@dataclass(frozen=True)
class When(Field):
    setting: Setting

    def options(self) -> Mapping[str, Text]:
        return {"now": _("Now")}

    def read(self, text: str) -> Answer:
        return read_moment(text, self.setting)

    def show(self, answer: Answer) -> Text:
        """With its age, by which a time in the wrong half of the day stands out."""
        shown = super().show(answer)
        is_timed = isinstance(answer, Moment) and answer.style != "date"
        age = self.setting.now - answer.at if isinstance(answer, Moment) else timedelta(0)
        if not is_timed or age < OLD_ENOUGH_TO_SAY:
            return shown
        hours = timedelta(hours=round(age / timedelta(hours=1)))
        return dotted(shown, _("{duration} ago", duration=hours))


@dataclass(frozen=True)
class Later(When):
    """A due time."""

    def options(self) -> Mapping[str, Text]:
        spans = {f"in {hours} hours": timedelta(hours=hours) for hours in (1, 4, 12, 24)}
        return {key: _("In {duration}", duration=each) for key, each in spans.items()}


def read_in_order(questions: Sequence[Question], text: str, *, all_needed: bool) -> Reading:
    """Answers with semicolons between. Among figures, one too few would shift all after it."""
    pieces = [piece.strip() for piece in re.split("[;؛；]", text)]
    if len(pieces) > len(questions) or (all_needed and len(pieces) < len(questions)):
        problem = _(
            "Give all {number} answers in order, with semicolons between.",
            number=len(questions),
        )
        return Reading({}, [problem], labels=0)
    answers: dict[str, Answer] = {}
    queried: dict[str, Answer] = {}
    problems: list[Text] = []
    for question, piece in zip(questions, pieces, strict=False):
        try:
            if piece:
                answers[question.key] = (
                    UNKNOWN if means_unknown(piece) else question.field.read(piece)
                )
        except Doubtful as doubt:
            queried[question.key] = doubt.moment
        except Refusal as refusal:
            problems.append(labelled(question.label, spaced(*refusal.reasons)))
    return Reading(answers, problems, labels=len(pieces), queried=queried)
