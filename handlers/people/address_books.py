"""Other programs' lists of people: vCard, and the exports of Google, Outlook and Slack."""

import re
from collections.abc import Iterable, Iterator

from domain.people.phones import phone_key
from domain.people.roster import Column, Entry
from domain.text import Refusal, Text, _, counted, excerpt, labelled, listed
from handlers.conversation.menu import read_language
from handlers.people.roster_rows import names_nobody, require_contact
from handlers.registers.tables import Listed, columns_not_used, on_sheet, require_whole_rows
from locales.arguments import Arguments
from locales.folding import bare, fold
from locales.tables import Row, Table, at_line
from locales.vcards import Card

_SEVERAL = " ::: "  # between Google's values of one label
_MOBILE = re.compile(r"cell|mobile|iphone|נייד|همراه|موبایل|携帯")
_WORK = re.compile(r"work|main|business|עבודה|کار|勤務|仕事|職場")
_NOT_RUNG = re.compile(r"fax|pager|פקס|فکس|ファ")
_HOME = re.compile(r"home|בית|خانه|منزل|自宅")
_NOT_A_MEMBER = re.compile(r"\bbot\b|deactivated|deleted|disabled|\bapp\b|workflow")
_HEADERS = [
    *(Column.NAME, Column.FIRST_NAME, Column.SURNAME, Column.WORKPLACE, Column.POST),
    *(Column.EMAIL, Column.MOBILE, Column.WORK_PHONE),
]


class _Cells:
    """A row's cells by their headers, as `bare` gives them. It notes which were asked for."""

    def __init__(self, headers: list[str], row: Row) -> None:
        self.line, self.values = row.line, dict(zip(headers, row.cells, strict=False))
        self.unread = {header for header, text in self.values.items() if text}

    def first(self, *headers: str) -> str:
        self.unread.difference_update(headers)
        return next(filter(None, map(self.values.get, headers)), "")


def is_outlooks(table: Table) -> bool:
    """Its headers are ones that we know, and most of its cells are blank."""
    return {"businessphone", "homephone", "mobilephone"} <= set(map(bare, table.headers))


def cards_of(table: Table) -> tuple[list[Card], list[Text]] | None:
    """None unless it is Google's or Slack's."""
    headers = [bare(each) for each in table.headers]
    is_googles = bool({"phone1value", "email1value"} & {*headers})
    is_slacks = "displayname" in headers and bool({"userid", "accounttype"} & {*headers})
    if not is_googles and not is_slacks:
        return None
    require_whole_rows(table)
    rows = [_Cells(headers, each) for each in table.rows]
    cards, notes = ([_from_google(each) for each in rows], []) if is_googles else _from_slack(rows)
    unread = {header for row in rows for header in row.unread}
    return cards, [*notes, *columns_not_used([e for e in table.headers if bare(e) in unread])]


def _from_google(row: _Cells) -> Card:
    phones = [
        (row.first(header.replace("value", "label"), header.replace("value", "type")), number)
        for header, numbers in row.values.items()
        if re.fullmatch(r"phone\d+value", header) and numbers
        for number in row.first(header).split(_SEVERAL)
    ]
    return Card(
        row.line,
        name=row.first("name", "nickname"),
        first_name=row.first("firstname", "givenname"),
        surname=row.first("lastname", "familyname"),
        workplace=row.first("organizationname", "organization1name"),
        post=row.first("organizationtitle", "organization1title"),
        email=row.first("email1value").partition(_SEVERAL)[0],
        phones=tuple(phones),
    )


def _from_slack(rows: list[_Cells]) -> tuple[list[Card], list[Text]]:
    cards, gone = [], []
    for row in rows:
        name = row.first("fullname", "name", "displayname", "username")
        status, email = fold(row.first("status", "accounttype")), row.first("email")
        is_slackbot = row.first("userid") == "USLACKBOT"
        if row.first("deactivateddateutc") or is_slackbot or _NOT_A_MEMBER.search(status):
            gone.append(excerpt(name))
        else:
            cards.append(Card(row.line, name=name, email=email))
    left_out = counted(
        "Left out, {count} bot or deactivated account",
        "Left out, {count} bots and deactivated accounts",
        len(gone),
    )
    return cards, [labelled(left_out, listed(gone[:30]))] if gone else []


def as_table(cards: Iterable[Card]) -> tuple[Table, list[Text]]:
    """Under our own headers, with a note of each number for which the roster has no place."""
    rows, notes = [], []
    for card in cards:
        mobile = next(_mobiles(card), "")
        work = next((e for label, e in _rung(card) if _WORK.search(label) and e != mobile), "")
        names = [card.name, card.first_name, card.surname]
        rows.append(Row(card.line, [*names, card.workplace, card.post, card.email, mobile, work]))
        if others := [excerpt(e) for _label, e in card.phones if e not in ("", mobile, work)]:
            notes.append(at_line(card.line, labelled(_("Numbers not kept"), listed(others))))
    return Table([str(each) for each in _HEADERS], rows), notes


def people_in(table: Table, rows: list[Listed[Column]]) -> tuple[list[Entry], list[Text]]:
    """An address book is nobody's roster: its blanks clear nothing, and it lists firms too."""
    entries: dict[tuple[str, str], Entry] = {}
    notes: list[tuple[int, Text]] = []
    for row in rows:
        cells = {column: e for column, e in row.cells.items() if e and _is_usable(column, e)}
        entry = Entry(line=row.line, cells=cells, sheet=table.sheet)
        if not entry.name:
            notes.append((row.line, names_nobody(row)))
            continue
        if spare := [excerpt(e) for column, e in row.cells.items() if e and column not in cells]:
            notes.append((row.line, labelled(_("⚠️ Not kept"), listed(spare))))
        key = bare(entry.name), phone_key(cells.get(Column.MOBILE, "")) or str(row.line)
        if first := entries.get(key):
            notes.append((row.line, _("{name} is in the file twice.", name=entry.name)))
        entries[key] = first.but(cells=cells | first.cells) if first else entry
    return list(entries.values()), [on_sheet(table.sheet, *each) for each in notes]


def _is_usable(column: Column, text: str) -> bool:
    """Outlook gives a colleague's address as a path in its server, and any language."""
    try:
        require_contact({column: text})
        return column is not Column.LANGUAGE or bool(read_language(Arguments(text)))
    except Refusal:
        return False


def _rung(card: Card) -> list[tuple[str, str]]:
    phones = ((fold(label), number) for label, number in card.phones if number)
    return [(label, number) for label, number in phones if not _NOT_RUNG.search(label)]


def _mobiles(card: Card) -> Iterator[str]:
    """The likeliest first. A phone often saves a number with no label."""
    phones = _rung(card)
    yield from (number for label, number in phones if _MOBILE.search(label))
    yield from (e for label, e in phones if not _WORK.search(label) and not _HOME.search(label))
