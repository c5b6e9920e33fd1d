"""The roster's file: finding its columns in any of the languages, and writing it out."""

import re
from functools import cache

from domain.people import Person
from domain.roster import COLUMN_NAMES, CONTACT, Column, Entry, field_of
from domain.text import Refusal, Text, _, labelled, listed
from locales.folding import bare, fold, spellings
from locales.sheets import unguarded
from locales.tables import at_line, read_table
from locales.writer import Writer

_ALSO_CALLED = {
    Column.ID: "ref|מזהה|شناسه",
    Column.NAME: "full name|שם מלא|نام و نام خانوادگی|نام کامل|氏名|名前",
    Column.FIRST_NAME: "first|given name|forename|שם פרטי|نام کوچک|名",
    Column.SURNAME: "last name|last|family name|שם משפחה|نام خانوادگی|فامیلی|姓|名字|苗字",
    Column.WORKPLACE: "organisation|organization|מקום עבודה|ארגון|محل کار|"
    "محل خدمت|勤務先|所属|職場",
    Column.POST: "position|job title|title|משרה|תפקיד|سمت|پست|役職|職名|職位",
    Column.MOBILE: "mobile phone|mobile number|cell|cell phone|phone|נייד|טלפון נייד|טלפון|סלולרי|"
    "تلفن همراه|شماره همراه|همراه|موبایل|تلفن|携帯|携帯電話|携帯番号|携帯電話番号|電話|電話番号",
    Column.WORK_PHONE: "office phone|work|טלפון בעבודה|טלפון עבודה|تلفن محل کار|تلفن کار|تلفن ثابت|"
    "職場電話|勤務先電話|勤務先電話番号",
    Column.EMERGENCY_PHONE: "emergency|טלפון חירום|טלפון לחירום|טלפון בחירום|تلفن اضطراری|"
    "تلفن ضروری|緊急連絡先|緊急電話",
    Column.ROLES: "role|תפקידים|הרשאות|הרשאה|نقش|نقش ها|役割|権限|ロール",
    Column.DESKS: "desk|desks and forums|groups|מכלול|מכלולים|گروه|گروه تخصصی|گروه ها|部門",
    Column.FORUMS: "forum|פורום|نشست|会議",
    Column.LANGUAGE: "lang|שפה|زبان|言語",
    Column.FIRST_DEPUTY: "deputy|deputy 1|1st deputy|ממלא מקום|ממלא מקום 1|ממלא מקום ראשון|جانشین|"
    "جانشین اول|جانشین 1|代理|代理1|第1代理|第一代理",
    Column.SECOND_DEPUTY: "deputy 2|2nd deputy|ממלא מקום 2|ממלא מקום שני|جانشین دوم|جانشین 2|"
    "代理2|第2代理|第二代理",
}
_EXPORTED = [column for column in Column if column not in (Column.NAME, Column.FORUMS)]


@cache
def _columns_by_header() -> dict[str, Column]:
    return {
        spelling: column
        for column in Column
        for spelling in (
            *spellings(COLUMN_NAMES[column]),
            *map(bare, _ALSO_CALLED[column].split("|")),
        )
    }


def _column(header: str) -> Column | None:
    return _columns_by_header().get(bare(header[:100]))


def read_entries(content: bytes, encoding: str | None) -> tuple[list[Entry], list[Text]]:
    """The rows, and a note of any columns that were not used."""
    table = read_table(content, _column, encoding)
    columns = _columns(table.headers if table else [])
    if table is None or not columns.keys() & {Column.NAME, Column.FIRST_NAME, Column.SURNAME}:
        names = listed(COLUMN_NAMES[column] for column in _EXPORTED)
        raise Refusal(_("No row names these columns: {names}", names=names))
    if problems := [at_line(row.line, row.problem.reasons[0]) for row in table.rows if row.problem]:
        raise Refusal(*problems)
    entries = [
        Entry(line=row.line, cells={c: _tidied(row.cell(at)) for c, at in columns.items()})
        for row in table.rows
    ]
    unused = [header for header in table.headers if header and not _column(header)]
    notes: list[Text] = [labelled(_("Columns not used"), listed(unused))] if unused else []
    return entries, notes


def _columns(headers: list[str]) -> dict[Column, int]:
    columns: dict[Column, int] = {}
    for at, header in enumerate(headers):
        column = _column(header)
        if column in columns:
            both = listed([headers[columns[column]], header])
            name = COLUMN_NAMES[column]
            raise Refusal(
                _("More than one column could be {name}: {headers}", name=name, headers=both)
            )
        if column:
            columns[column] = at
    # Beside a surname, "name" and نام are the first name.
    if Column.NAME in columns and Column.SURNAME in columns:
        columns.setdefault(Column.FIRST_NAME, columns.pop(Column.NAME))
    return columns


def _tidied(cell: str) -> str:
    return " ".join(unguarded(cell).split())


def phone_key(phone: str) -> str:
    """Equal for 050-1234567, 0501234567 and +972 50 123 4567."""
    return re.sub(r"\D", "", fold(phone))[-9:]


def as_rows(people: list[Person], writer: Writer) -> list[list[str]]:
    headers = [writer.text(COLUMN_NAMES[column]) for column in _EXPORTED]
    by_id = {person.id: person for person in people}
    return [headers, *(_row(person, by_id) for person in people)]


def _row(person: Person, by_id: dict[int, Person]) -> list[str]:
    contact = person.contact
    if contact.full_name != person.name:  # they joined by invitation, or have renamed themselves
        contact = contact.but(first_name=person.name, surname="")
    return [
        person.ref,
        *(getattr(contact, field_of(column)) for column in CONTACT),
        ", ".join(sorted(person.roles)),
        ", ".join(sorted(person.groups)),
        person.language,
        *(_deputy(by_id.get(each or 0), by_id) for each in person.deputy_slots),
    ]


def _deputy(deputy: Person | None, by_id: dict[int, Person]) -> str:
    if deputy is None:
        return ""
    namesakes = (each for each in by_id.values() if each.name == deputy.name and each != deputy)
    return deputy.ref if any(namesakes) else deputy.name
