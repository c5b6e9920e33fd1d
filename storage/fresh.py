"""What this process has just stored, so that its next reader need not parse it: a reply on its
way to the courier, or a dialog between two answers.

Each is found by its stored text. So the database still decides what is read, whatever has been
rolled back or changed by another process, and after a restart everything is parsed.
"""

from functools import lru_cache

from pydantic import BaseModel

from storage.sql import Record, parsed

MOST_KEPT, LONGEST_KEPT = 500, 20_000  # records; characters, since some hold a file

_parsed = lru_cache(maxsize=32)(parsed)  # one body goes to many chats


class Fresh:
    def __init__(self) -> None:
        self._unread: dict[str, BaseModel] = {}

    def write(self, record: BaseModel) -> str:
        body = record.model_dump_json()
        if len(body) <= LONGEST_KEPT:
            self._unread[body] = record
        if len(self._unread) > MOST_KEPT:
            del self._unread[next(iter(self._unread))]
        return body

    def read(self, kind: type[Record], body: str) -> Record:
        record = self._unread.pop(body, None)
        return record if isinstance(record, kind) else _parsed(kind, body)
