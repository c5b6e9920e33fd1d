"""Names in several languages, and the lists that are made of them: questions and agendas."""

import re
from collections.abc import Sequence
from typing import Any

from board.settings.visits import Form
from domain.plan.names import TERMS, term
from domain.plan.parsing import Table
from domain.plan.sections import FieldType
from domain.text import Language, Refusal, _, excerpt, labelled
from handlers.plan import entries
from locales.folding import fold
from locales.writer import Writer

BLANK_QUESTIONS, MOST_QUESTIONS = 4, 40
_TRANSLATION = re.compile(rf"\s*\|\s*({'|'.join(Language)}):\s*")


def lines_of(text: str) -> list[str]:
    return [" ".join(each.split()) for each in text.splitlines() if each.strip()]


def name_fields(key: str, name: Any, writer: Writer) -> dict[str, list[str]]:
    names = name if isinstance(name, dict) else {writer.language: name or ""}
    return {f"{key}:{each}": [names.get(each, "")] for each in Language}


def read_name(key: str, form: Form, writer: Writer) -> Any:
    """One that is given only in the writer's own language serves in all."""
    typed = {each.value: " ".join(form.one(f"{key}:{each}").split()) for each in Language}
    names = {language: name for language, name in typed.items() if name}
    return names if names.keys() - {writer.language} else names.get(writer.language)


def _line(name: Any, writer: Writer) -> str:
    """Its translations are on its own line, so that reordering cannot part them from it."""
    if isinstance(name, str):
        return writer.text(term(name))
    others = [f"{key}: {each}" for key, each in name.items() if key != writer.language]
    return " | ".join([name.get(writer.language, ""), *others]).strip()


def _read_line(line: str, earlier: Sequence[Any], writer: Writer) -> Any:
    """A line that is as it was shown keeps its value, which may be a term that we translate."""
    if same := [each for each in earlier if " ".join(_line(each, writer).split()) == line]:
        return same[0]
    own, *rest = _TRANSLATION.split(line)
    names = {writer.language.value: own} | dict(zip(rest[::2], rest[1::2], strict=True))
    return {key: each for key, each in names.items() if each} if rest else own


def agenda_text(agenda: Sequence[Any], writer: Writer) -> str:
    return "\n".join(f"{_line(topic, writer)}, {minutes}" for topic, minutes in agenda)


def read_agenda(text: str, earlier: Sequence[Any], writer: Writer) -> list[Any]:
    agenda, topics = [], [topic for topic, _minutes in earlier]
    for line in lines_of(text):
        found = re.fullmatch(r"(.+?) ?[,،、，] ?(\d{1,4})", line)
        if found is None:
            raise Refusal(_("“{text}” has no minutes after a comma.", text=excerpt(line)))
        agenda.append([_read_line(found[1], topics, writer), int(found[2])])
    return agenda


def question_fields(key: str, questions: Sequence[Table], writer: Writer) -> dict[str, list[str]]:
    fields: dict[str, list[str]] = {}
    for row, each in enumerate(questions):
        name = each.get("name") or writer.text(term(each["key"]))
        fields |= name_fields(f"{key}.{row}.name", name, writer)
        fields[f"{key}.{row}.key"] = [each["key"]]
        fields[f"{key}.{row}.place"] = [str(row + 1)]
        fields[f"{key}.{row}.type"] = [each["type"]]
        fields[f"{key}.{row}.options"] = ["\n".join(_line(e, writer) for e in each["options"])]
    return fields


def rows_to_show(key: str, form: Form) -> int:
    used = [row + 1 for row in range(MOST_QUESTIONS) if _has_a_name(f"{key}.{row}.name", form)]
    return min(max(used, default=0) + BLANK_QUESTIONS, MOST_QUESTIONS)


def _has_a_name(key: str, form: Form) -> bool:
    return any(form.one(f"{key}:{each}") for each in Language)


def read_questions(key: str, form: Form, earlier: Sequence[Table], writer: Writer) -> list[Table]:
    known, placed = {each["key"]: each for each in earlier}, []
    taken = {*known, *TERMS}  # the picture gives a meaning to the shipped keys
    for row in (e for e in range(MOST_QUESTIONS) if _has_a_name(f"{key}.{e}.name", form)):
        question = _question(f"{key}.{row}", form, known, taken, writer)
        taken.add(question["key"])
        place = fold(form.one(f"{key}.{row}.place"))[:4]
        # One that was given another's number goes to that place.
        placed.append((int(place) if place.isdecimal() else row + 1, row, question))
    placed.sort(key=lambda each: (each[0], (each[0] > each[1] + 1) - (each[0] < each[1] + 1)))
    return [question for _place, _row, question in placed]


def _question(
    row: str, form: Form, known: dict[str, Table], taken: set[str], writer: Writer
) -> Table:
    name, was = read_name(f"{row}.name", form, writer), known.get(form.one(f"{row}.key"), {})
    question: Table = {"key": was.get("key") or entries.key_for(name, taken)}
    if question["key"] not in TERMS or name != writer.text(TERMS[question["key"]]):
        question["name"] = name
    lines = lines_of(form.one(f"{row}.options"))
    kind = form.one(f"{row}.type") or FieldType.COUNT.value
    if kind != FieldType.COUNT:
        question["type"] = kind
    if kind == FieldType.CHOICE:
        question["options"] = [_read_line(e, was.get("options", ()), writer) for e in lines]
    if kind == FieldType.CHOICE and not lines:
        raise Refusal(labelled(term(name), _("A choice needs its options, one on each line.")))
    return question
