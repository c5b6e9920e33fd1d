"""The roster's file: finding its columns in any of the languages, and writing it out."""

from collections import Counter

from domain.people.members import Person
from domain.people.phones import phone_key as phone_key  # its released home
from domain.people.roster import COLUMN_NAMES, CONTACT, Column, Entry, field_of
from domain.plan.schema import Plan
from domain.text import Text
from handlers.registers.tables import Columns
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
    Column.EMAIL: "mail|email address|מייל|אימייל|דואר אלקטרוני|"
    "پست الکترونیک|رایانامه|メールアドレス",
    Column.ROLES: "role|תפקידים|הרשאות|הרשאה|نقش|نقش ها|役割|権限|ロール",
    Column.DESKS: "desk|desks and forums|groups|מכלול|מכלולים|گروه|گروه تخصصی|گروه ها|部門",
    Column.FORUMS: "forum|פורום|نشست|会議",
    Column.LANGUAGE: "lang|שפה|زبان|言語",
    Column.FIRST_DEPUTY: "deputy|deputy 1|1st deputy|ממלא מקום|ממלא מקום 1|ממלא מקום ראשון|جانشین|"
    "جانشین اول|جانشین 1|代理|代理1|第1代理|第一代理",
    Column.SECOND_DEPUTY: "deputy 2|2nd deputy|ממלא מקום 2|ממלא מקום שני|جانشین دوم|جانشین 2|"
    "代理2|第2代理|第二代理",
}
_EXPORTED = [column for column in Column if column is not Column.NAME]


_COLUMNS = Columns({column: (COLUMN_NAMES[column], _ALSO_CALLED[column]) for column in Column})


def read_entries(content: bytes, encoding: str | None) -> tuple[list[Entry], list[Text]]:
    """The rows, and a note of any columns that were not used."""
    rows, notes = _COLUMNS.read(
        content, encoding, one_of={Column.NAME, Column.FIRST_NAME, Column.SURNAME}
    )
    for _line, cells in rows:
        # Beside a surname, "name" and نام are the first name.
        if Column.NAME in cells and Column.SURNAME in cells:
            cells.setdefault(Column.FIRST_NAME, cells.pop(Column.NAME))
    return [Entry(line=line, cells=cells) for line, cells in rows], notes


def column_for(plan: Plan, group: str) -> Column:
    return Column.FORUMS if group in plan.forums else Column.DESKS


def as_rows(plan: Plan, people: list[Person], writer: Writer) -> list[list[str]]:
    headers = [writer.text(COLUMN_NAMES[column]) for column in _EXPORTED]
    names = unambiguous_names(people)
    return [headers, *(_row(plan, person, names) for person in people)]


def _row(plan: Plan, person: Person, names: dict[int, str]) -> list[str]:
    contact = person.contact
    if contact.full_name != person.name:  # they joined by invitation, or have renamed themselves
        contact = contact.but(first_name=person.name, surname="")
    return [
        person.ref,
        *(getattr(contact, field_of(column)) for column in CONTACT),
        ", ".join(sorted(person.roles)),
        *(
            ", ".join(sorted(each for each in person.groups if column_for(plan, each) is column))
            for column in (Column.DESKS, Column.FORUMS)
        ),
        person.language,
        *(names.get(each or 0, "") for each in person.deputy_slots),
    ]


def unambiguous_names(people: list[Person]) -> dict[int, str]:
    """Namesakes go by their references."""
    counts = Counter(person.name for person in people)
    return {each.id: each.name if counts[each.name] == 1 else each.ref for each in people}
