"""The roster's file: finding its columns in any of the languages, and writing it out."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from domain.people.members import Person
from domain.people.phones import phone_key as phone_key  # its released home
from domain.people.roster import COLUMN_NAMES, CONTACT, NAMES, Column, Entry, field_of
from domain.plan.schema import Plan
from domain.text import Text, _, labelled, listed
from handlers.people import address_books, roster_rows
from handlers.registers.tables import MOST_PROBLEMS, Columns, sheets_not_read
from locales import vcards
from locales.tables import Table
from locales.writer import Writer

_ALSO_CALLED = {
    Column.ID: "ref|מזהה|شناسه",
    Column.NAME: "full name|employee name|שם מלא|שם ומשפחה|שם ושם משפחה|שם העובד|שם עובד|"
    "שם פרטי ומשפחה|نام و نام خانوادگی|نام کامل|氏名|名前|お名前|職員名",
    Column.FIRST_NAME: "first|given name|forename|שם פרטי|פרטי|نام کوچک|名",
    Column.SURNAME: "last name|last|family name|שם משפחה|משפחה|نام خانوادگی|فامیلی|فامیل|"
    "姓|名字|苗字",
    Column.WORKPLACE: "organisation|organization|מקום עבודה|ארגון|محل کار|"
    "محل خدمت|勤務先|所属|職場",
    Column.POST: "position|job title|משרה|תפקיד|سمت|پست|役職|職名|職位",
    Column.MOBILE: "mobile phone|mobile number|mobile no|cell|cell phone|נייד|טלפון נייד|סלולרי|"
    "מס' נייד|מספר נייד|טל' נייד|מס' טלפון נייד|מספר טלפון נייד|טלפון סלולרי|סלולארי|פלאפון|"
    "تلفن همراه|شماره همراه|شماره تلفن همراه|همراه|موبایل|شماره موبایل|"
    "携帯|携帯電話|携帯番号|携帯電話番号",
    Column.WORK_PHONE: "office phone|business phone|work|טלפון בעבודה|טלפון עבודה|טל' עבודה|"
    "טלפון במשרד|تلفن محل کار|تلفن کار|تلفن ثابت|職場電話|勤務先電話|勤務先電話番号|会社電話",
    Column.EMERGENCY_PHONE: "emergency|טלפון חירום|טלפון לחירום|טלפון בחירום|تلفن اضطراری|"
    "تلفن ضروری|緊急連絡先|緊急電話",
    Column.EMAIL: "mail|email address|מייל|אימייל|דואר אלקטרוני|דוא״ל|כתובת מייל|"
    "כתובת דואר אלקטרוני|پست الکترونیک|پست الکترونیکی|رایانامه|آدرس ایمیل|メールアドレス|"
    "電子メールアドレス",
    Column.ROLES: "role|תפקידים|הרשאות|הרשאה|نقش|نقش ها|役割|権限|ロール",
    Column.DESKS: "desk|desks and forums|groups|מכלול|מכלולים|گروه|گروه تخصصی|گروه ها|部門",
    Column.FORUMS: "forum|פורום|نشست|会議",
    Column.LANGUAGE: "lang|שפה|زبان|言語",
    Column.FIRST_DEPUTY: "deputy|deputy 1|1st deputy|ממלא מקום|ממלא מקום 1|ממלא מקום ראשון|جانشین|"
    "جانشین اول|جانشین 1|代理|代理1|第1代理|第一代理",
    Column.SECOND_DEPUTY: "deputy 2|2nd deputy|ממלא מקום 2|ממלא מקום שני|جانشین دوم|جانشین 2|"
    "代理2|第2代理|第二代理",
}
_ANY_PHONE = (
    "phone|phone number|telephone|tel|contact number|primary phone|טלפון|טל'|מס' טלפון|מספר טלפון|"
    "تلفن|شماره تماس|تلفن تماس|شماره تلفن|電話|電話番号|連絡先"
)
_LOOSELY_CALLED = {
    Column.NAME: "display name|contact|איש קשר|担当者",
    Column.MOBILE: _ANY_PHONE,
    Column.WORK_PHONE: f"office|משרד|עבודה|{_ANY_PHONE}",
    Column.POST: "title|عنوان شغلی|شغل|肩書き|職種",  # in Outlook, "Title" is Dr. or Ms.
    Column.WORKPLACE: "company|hospital|חברה|מוסד|سازمان|شرکت|会社名",
}
_EXPORTED = [column for column in Column if column is not Column.NAME]
_COLUMNS = Columns({e: (COLUMN_NAMES[e], _ALSO_CALLED[e]) for e in Column}, _LOOSELY_CALLED)


def read_entries(
    content: bytes, encoding: str | None, mappings: Sequence[str] = ()
) -> tuple[list[Entry], list[Text]]:
    """The people on every sheet, and a note of whatever was not used."""
    if cards := vcards.cards_in(content, encoding):
        return _from_cards(cards, [])
    columns = _COLUMNS.mapped(mappings)
    every = columns.tables_in(content, encoding)
    if len(every.found) == 1 and not mappings and (book := address_books.cards_of(every.found[0])):
        cards, remarks = book
        return _from_cards(cards, [*remarks, *sheets_not_read(every.other_sheets)])
    tables, unread = columns.with_any(every, NAMES)
    if len(tables) == 1:
        tables = [replace(tables[0], sheet="")]
    read = [_from_table(columns, each, address_books.is_outlooks(each)) for each in tables]
    counts = [labelled(each.sheet, len(e)) for each, (e, _notes) in zip(tables, read, strict=True)]
    notes: list[Text] = [labelled(_("People on each sheet"), listed(counts))] if counts[1:] else []
    notes += [*sheets_not_read(unread), *(each for _entries, own in read for each in own)]
    return [each for entries, _notes in read for each in entries], notes


def _from_cards(cards: list[vcards.Card], notes: list[Text]) -> tuple[list[Entry], list[Text]]:
    table, spare = address_books.as_table(cards)
    entries, others = _from_table(_COLUMNS, table, is_an_address_book=True)
    return entries, [*notes, *others, *spare[:MOST_PROBLEMS]]


def _from_table(
    columns: Columns[Column], table: Table, is_an_address_book: bool
) -> tuple[list[Entry], list[Text]]:
    rows, notes = columns.rows_of(table)
    for cells in (each.cells for each in rows):
        # Beside a surname, "name" and نام are the first name.
        if Column.NAME in cells and Column.SURNAME in cells and Column.FIRST_NAME not in cells:
            cells[Column.FIRST_NAME] = cells.pop(Column.NAME)
    read = address_books.people_in if is_an_address_book else roster_rows.people_in
    entries, doubts = read(table, rows)
    return entries, [*notes, *doubts]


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
