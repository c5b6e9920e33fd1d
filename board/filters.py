"""The filters of the list of items, as they stand in its address."""

from dataclasses import dataclass

from aiohttp import web

from domain.items import Query, State
from domain.limits import SEARCH_WORDS
from locales.folding import fold, searchable

MOST_WORDS, LONGEST = SEARCH_WORDS, 200
ANY_STATE = "any"


@dataclass(frozen=True)
class Filters:
    desk: str = ""
    incident: str = ""
    state: str = ""  # none stands for every state but resolved
    q: str = ""

    @classmethod
    def of(cls, request: web.Request) -> "Filters":
        given = (request.query.get(each, "") for each in ("desk", "incident", "state", "q"))
        return cls(*("".join(filter(str.isprintable, each[:LONGEST])) for each in given))

    @property
    def query(self) -> Query:
        words = tuple(filter(None, map(searchable, fold(self.q).split())))
        state = next((each for each in State if each == self.state), State.OPEN)
        return Query(
            desk=self.desk or None,
            incident_ref=self.incident or None,
            state=None if self.state == ANY_STATE else state,
            words=words[:MOST_WORDS],
        )
