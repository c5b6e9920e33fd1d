"""The contact directory as a table, and what importing one would change."""

import hashlib
from enum import StrEnum

from domain.people.members import NAME_LENGTH, Contact, Person
from domain.text import Text, _, excerpt
from domain.value import Value


class Column(StrEnum):
    ID = "id"
    NAME = "name"  # in place of the next two
    FIRST_NAME = "first name"
    SURNAME = "surname"
    WORKPLACE = "workplace"
    POST = "post"
    MOBILE = "mobile"
    WORK_PHONE = "work phone"
    EMERGENCY_PHONE = "emergency phone"
    EMAIL = "email"
    ROLES = "roles"
    DESKS = "desks"
    FORUMS = "forums"  # read into the desks
    LANGUAGE = "language"
    FIRST_DEPUTY = "first deputy"
    SECOND_DEPUTY = "second deputy"


NAMES = (Column.NAME, Column.FIRST_NAME, Column.SURNAME)
PHONES = (Column.MOBILE, Column.WORK_PHONE, Column.EMERGENCY_PHONE)
CONTACT = (Column.FIRST_NAME, Column.SURNAME, Column.WORKPLACE, Column.POST, *PHONES, Column.EMAIL)
DEPUTIES = (Column.FIRST_DEPUTY, Column.SECOND_DEPUTY)

COLUMN_NAMES: dict[Column, Text] = {
    Column.ID: "ID",
    Column.NAME: _("Name"),
    Column.FIRST_NAME: _("First name"),
    Column.SURNAME: _("Surname"),
    Column.WORKPLACE: _("Workplace"),
    Column.POST: _("Post"),
    Column.MOBILE: _("Mobile"),
    Column.WORK_PHONE: _("Work phone"),
    Column.EMERGENCY_PHONE: _("Emergency phone"),
    Column.EMAIL: _("E-mail"),
    Column.ROLES: _("Roles"),
    Column.DESKS: _("Desks"),
    Column.FORUMS: _("Forums"),
    Column.LANGUAGE: _("Language"),
    Column.FIRST_DEPUTY: _("First deputy"),
    Column.SECOND_DEPUTY: _("Second deputy"),
}


def field_of(column: Column) -> str:
    return column.replace(" ", "_")


class Entry(Value):
    """One row. It has a key for each column that the file has, and for no other."""

    line: int
    cells: dict[Column, str]
    sheet: str = ""  # where a workbook has several

    @property
    def name(self) -> str:
        first_name, surname = (self.cells.get(e, "") for e in (Column.FIRST_NAME, Column.SURNAME))
        parts = Contact(first_name=first_name, surname=surname)
        return parts.full_name or excerpt(self.cells.get(Column.NAME, ""), NAME_LENGTH)


class Change(Value):
    before: Person | None
    after: Person  # somebody new has a negative id until they are stored


class Import(Value):
    changes: tuple[Change, ...]
    unchanged: int
    not_listed: int
    names: dict[int, str]  # by id, for showing deputies
    warnings: tuple[Text, ...]

    @property
    def is_empty(self) -> bool:
        return not self.changes

    @property
    def digest(self) -> str:
        """Ties an approval to the preview that was shown."""
        parts = [
            (each.model_dump(exclude={"roles", "groups"}), sorted(each.roles), sorted(each.groups))
            for change in self.changes
            for each in (change.before, change.after)
            if each
        ]
        return hashlib.blake2s(repr(parts).encode(), digest_size=6).hexdigest()
