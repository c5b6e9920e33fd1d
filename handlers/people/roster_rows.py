"""Which rows of a contact list are people: not its headings, its footers or a second line."""

import re
from collections.abc import Collection, Mapping

from domain.people.roster import COLUMN_NAMES, NAMES, PHONES, Column, Entry
from domain.text import Refusal, Text, _, excerpt, labelled, listed
from handlers.registers.tables import Listed, on_sheet, require_phone
from locales.folding import bare, fold
from locales.tables import Table

_FOOTER = re.compile(
    r"\W*(?:(?:grand |sub)?total\b|(?:last )?updated\b|printed\b|prepared by|page \d|notes?:|"
    r'סה"כ|סך הכ|עודכן|מעודכן|הערה|הערות|جمع\b|مجموع|تعداد کل|آخرین|تاریخ\b|توضیح|'
    r"(?:合|小|総)?計(?!\w)|(?:合|小|総)計|更新|作成|備考|以上)|"
    r".*(?:signature|approved by|חתימ[הת]|امضا|署名|承認印)"
)
_VACANT = re.compile(
    r"vacan(?:t|cy)(?:post)?|tb[acd]|(?:תקן|משרה)?פנויה?|לאמאויש|(?:پست)?(?:خالی|بلاتصدی)|欠員|空席|未定"
)
_HEADING = re.compile(
    r"^[*※#=■●◆【\[(<-]|[:】]$|\d{4}|\b(?:department|dept|division|section|unit|team|staff|"
    r"management|administration|doctors|nurses|nursing|surgery|confidential)\b|^ward\b|"
    r"^(?:מחלק[הת]|אגף|צוות|יחיד[הת]|הנהל[הת]|רופאים|אחיות|بخش|واحد|گروه|معاونت|اداره|مدیریت)\b|"
    r"(?:病棟|[内外児急]科|看護部|事務部|本部|課|係|班|室|チーム|現在)$"
)
_DATE = re.compile(r"\b\d{4}-\d\d-\d\d(?![\d-])")
_EMAIL = r"[\w.+'-]+@[\w-]+(\.[\w-]+)+"
_WAYS_TO_REACH = (*PHONES, Column.EMAIL)

Row = Listed[Column]


def people_in(table: Table, rows: list[Row]) -> tuple[list[Entry], list[Text]]:
    """With a note of every row that is left out, or taken with a doubt."""
    merged_down = {line for each in table.merges for line in each.lines[1:]}
    others, lone = _not_people(table, rows), {each.line for each in rows if _is_lone(each)}
    entries: list[Entry] = []
    notes: list[tuple[int, Text]] = []
    for row in rows:
        entry = Entry(line=row.line, cells=row.cells, sheet=table.sheet)
        if row.line in others:
            if not re.fullmatch(r"\d{1,3}\.?", _words(row)):  # numbered, and never filled in
                notes.append((row.line, names_nobody(row)))
        elif row.line in merged_down and entries and entries[-1].name == entry.name:
            entries[-1], spare = _continued(entries[-1], entry)
            notes += [(row.line, labelled(_("⚠️ Not kept"), listed(spare)))] if spare else []
        else:
            entries.append(entry)
            if row.line in lone and entry.name and len(lone) < len(rows):
                doubt = _("⚠️ “{text}” has only a name. Is it a person?", text=entry.name)
                notes.append((row.line, doubt))
    return entries, [on_sheet(table.sheet, line, note) for line, note in notes]


def require_contact(cells: Mapping[Column, str]) -> None:
    for column in PHONES:
        require_phone(COLUMN_NAMES[column], cells.get(column, ""))
    if (email := cells.get(Column.EMAIL)) and not re.fullmatch(_EMAIL, email):
        raise Refusal(_("“{text}” is not one e-mail address.", text=excerpt(email)))


def names_nobody(row: Row) -> Text:
    words = excerpt(" ".join(row.written)) or "—"
    return _("⚠️ Left out, as it seems to be no person: {text}", text=words)


def _is_lone(row: Row) -> bool:
    return len(row.written) == 1


def _not_people(table: Table, rows: list[Row]) -> Collection[int]:
    lone = [each for each in rows if _is_lone(each)]
    found = {each.line for each in rows if _says_that_it_is_nobody(each)}
    if len(lone) == len(rows):  # a plain list of names
        return found
    across = {each.lines.start for each in table.merges if len(each.columns) > 2}
    filled = {each.line for each in rows} | {table.line}
    full = {each.line for each in rows if not _is_lone(each)}
    leading = [each for each in lone if each.line + 1 in full]
    # A list in sections begins with a heading, and has another further down.
    if len(leading) > 1 and leading[0] is rows[0]:
        found |= {each.line for each in leading}
    return found | {
        each.line
        for each in lone
        if not _can_be_reached(each)
        if each.line in across or each.line - 1 not in filled or _HEADING.search(_words(each))
    }


def _says_that_it_is_nobody(row: Row) -> bool:
    """Somebody with a phone and no name is a mistake to mend, so that row stays."""
    name = bare("".join(row.cells.get(each, "")[:200] for each in NAMES))
    if _VACANT.fullmatch(name):
        return True
    if _can_be_reached(row):
        return False
    is_set_up = row.cells.get(Column.ROLES) or row.cells.get(Column.ID)
    return bool(_FOOTER.match(_words(row))) or not (name or (is_set_up and not _is_lone(row)))


def _words(row: Row) -> str:
    return fold(" ".join(row.written)[:200])


def _can_be_reached(row: Row) -> bool:
    cells = (fold(row.cells.get(each, "")) for each in _WAYS_TO_REACH)
    return any(re.search(r"@|(?:\d[ ()-]*){7}", e) and not _DATE.search(e) for e in cells)


def _continued(first: Entry, second: Entry) -> tuple[Entry, list[str]]:
    """A name that is merged over two rows is one person."""
    cells = {key: value or second.cells.get(key, "") for key, value in first.cells.items()}
    spare = [excerpt(e) for key, e in second.cells.items() if e and e != cells.get(key)]
    return first.but(cells=cells), spare
