"""Sites with panic buttons, their units, and alarms."""

from datetime import datetime
from enum import StrEnum

from domain.events import Location
from domain.value import Value


class Site(Value):
    name: str
    address: str = ""
    phone: str = ""
    location: Location | None = None
    area: str = ""
    manager_ids: tuple[int, ...] = ()
    patrol_ids: tuple[int, ...] = ()
    officer_ids: tuple[int, ...] = ()
    enrolled_ids: tuple[int, ...] = ()


class Service(StrEnum):
    INSTALLING = "installing"
    WORKING = "working"
    OUT = "out"  # the patrol could not repair it
    WITH_SUPPLIER = "with-supplier"


class Unit(Value):
    id: str
    site: str
    service: Service = Service.WORKING
    installation: int = 0  # counts them, since a replacement passes the test anew
    key_hash: str | None = None
    heard_at: datetime | None = None
    silent_from: datetime | None = None  # as heard_at, less the time that the bot was down
    test_from: datetime | None = None
    test_until: datetime | None = None
    tested_at: datetime | None = None

    def is_being_tested(self, now: datetime) -> bool:
        return bool(self.test_from and self.test_until and self.test_from <= now < self.test_until)


class Alarm(Value):
    ref: str
    site: Site | None  # as it was then
    source: str  # a unit's id, or a person's name and phone
    other_sources: tuple[str, ...] = ()
    caller_ids: tuple[int, ...] = ()  # what they send afterwards is added to it
    location: Location | None = None  # that the person shared
    presses: int = 1
    updates: int = 0  # how often there has been news of it; a close covers only those it has seen
    rang_at: datetime  # when a press last made a message ring
