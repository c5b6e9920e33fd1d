"""Who people are and what each role may do."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from enum import Enum, StrEnum, auto
from typing import Self

from domain.events import Chat
from domain.text import Language, Refusal, _, excerpt
from domain.value import Value

OPS_ROOM = "ops"
NAME_LENGTH = 64


class Role(StrEnum):
    LIAISON = "liaison"
    PARTICIPANT = "participant"
    ONCALL = "oncall"
    MANAGER = "manager"
    ADMIN = "admin"


class Tier(StrEnum):
    """Each is also the key of a team. Somebody in none counts as the county."""

    COUNTY = "county"
    PROVINCE = "province"
    NATION = "nation"

    @property
    def rank(self) -> int:
        return list(Tier).index(self)

    @classmethod
    def of(cls, groups: Collection[str]) -> "Tier":
        return next((tier for tier in reversed(cls) if tier in groups), cls.COUNTY)


class Permission(Enum):
    TAKE_PART = auto()  # report news, log items, work on one's own desks' items
    ASSESS = auto()
    WATCH = auto()  # see, route and answer for every item
    MANAGE = auto()  # confirm news; run forums, rooms and people
    ADMINISTER = auto()


_PERMISSIONS = {
    Role.PARTICIPANT: {Permission.TAKE_PART},
    Role.LIAISON: {Permission.TAKE_PART, Permission.ASSESS},
    Role.ONCALL: {Permission.TAKE_PART, Permission.ASSESS, Permission.WATCH},
    Role.MANAGER: set(Permission) - {Permission.ADMINISTER},
    Role.ADMIN: set(Permission),
}

ROLE_NAMES = {
    Role.LIAISON: _("Liaison"),
    Role.PARTICIPANT: _("Participant"),
    Role.ONCALL: _("On call"),
    Role.MANAGER: _("Manager"),
    Role.ADMIN: _("Admin"),
}


def permissions_of(roles: Iterable[Role]) -> set[Permission]:
    return {permission for role in roles for permission in _PERMISSIONS[role]}


def roles_with(permission: Permission) -> list[Role]:
    return [role for role in Role if permission in _PERMISSIONS[role]]


class Contact(Value):
    first_name: str = ""
    surname: str = ""
    workplace: str = ""
    post: str = ""
    mobile: str = ""
    work_phone: str = ""
    emergency_phone: str = ""
    email: str = ""

    @property
    def full_name(self) -> str:
        is_japanese = self.surname >= "\u3040"  # in kana or kanji, the surname comes first
        parts = (self.surname, self.first_name) if is_japanese else (self.first_name, self.surname)
        return excerpt(" ".join(parts), NAME_LENGTH)

    @property
    def phones(self) -> list[str]:
        return [each for each in (self.mobile, self.emergency_phone, self.work_phone) if each]


class Person(Value):
    id: int
    name: str
    language: Language
    roles: frozenset[Role]
    groups: frozenset[str]  # the keys of their desks and forums
    contact: Contact = Contact()
    first_deputy_id: int | None = None
    second_deputy_id: int | None = None

    @property
    def ref(self) -> str:
        return f"P-{self.id}"

    @property
    def deputy_slots(self) -> tuple[int | None, int | None]:
        return self.first_deputy_id, self.second_deputy_id

    @property
    def deputy_ids(self) -> list[int]:
        return [each for each in self.deputy_slots if each]

    def with_deputies(self, ids: Sequence[int]) -> Self:
        if len(ids) > 2 or len({self.id, *ids}) <= len(ids):
            raise Refusal(_("Name one or two other people as deputies."))
        first, second, *_none = [*ids, None, None]
        return self.but(first_deputy_id=first, second_deputy_id=second)

    def has_more_than(self, other: "Person") -> bool:
        """A role or a group that the other lacks."""
        return bool(self.roles - other.roles or self.groups - other.groups)

    def may(self, permission: Permission) -> bool:
        return permission in permissions_of(self.roles)

    def holds_all_of(self, roles: Iterable[Role], groups: Collection[str] = ()) -> bool:
        """A tier is authority too: it declares levels and takes command."""
        ranks_enough = Tier.of(self.groups).rank >= Tier.of(groups).rank
        has_roles = permissions_of(roles) <= permissions_of(self.roles)
        return has_roles and (ranks_enough or self.may(Permission.ADMINISTER))


class Account(Value):
    platform: str
    user_id: str
    person_id: int
    unreachable: bool
    closed: bool = False  # a browser that has no page open

    @property
    def chat(self) -> Chat:
        return Chat(platform=self.platform, id=self.user_id)


class Binding(Value):
    room: str
    chat: Chat
    language: Language


class Invitation(Value):
    id: int
    roles: frozenset[Role]
    groups: frozenset[str]
    person_id: int | None  # set where it adds an account to someone already known
    issuer_id: int | None  # None from the command line
    uses_left: int
    expires_at: datetime

    @property
    def ref(self) -> str:
        return f"INV-{self.id}"
