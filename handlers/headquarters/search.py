"""Searching the log by desk, state, source, time and words."""

import re
from datetime import datetime, timedelta

from domain.items import STATE_NAMES, Item, Query
from domain.limits import SEARCH_WORDS
from domain.messages import button, strong
from domain.refusals import not_a_choice
from domain.text import Moment, Refusal, _, counted, dotted, spaced, typed
from handlers.core import errands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.naming import desk_names
from handlers.core.policy import sight
from handlers.items import item_cards
from locales.arguments import Arguments, match_key, read_ref
from locales.folding import bare, fold, searchable
from locales.times import Setting, Tense, read_moment

MOST_FOUND, MOST_SHOWN, MOST_BUTTONS = 500, 30, 8
_FILTERS = {
    "desk": "desk|מכלול|گروه|部門",
    "state": "state|status|מצב|وضعیت|状態",
    "from": "from|source|מאת|از|منبع|報告者",
    "since": "since|מאז|از زمان|以降",
    "until": "until|עד|تا|以前",
}
_NAMES = {spelling: name for name, listed in _FILTERS.items() for spelling in listed.split("|")}
# A value is one word, or several in quotes.
_FILTER = re.compile(
    rf'(?<!\S)({"|".join(sorted(_NAMES, key=len, reverse=True))}) ?: ?(?:"([^"]*)"|(\S+))'
)


async def search(call: Call, args: Arguments) -> None:
    if not args:
        example = typed('search oxygen desk:hospitals state:open from:P-4 since:"yesterday 20:00"')
        raise Refusal(_("Give words, filters or both, like this:"), example)
    folded = fold(args.rest)
    filters = {_NAMES[found[1]]: found[2] or found[3] or "" for found in _FILTER.finditer(folded)}
    words = [*dict.fromkeys(filter(None, map(searchable, _FILTER.sub(" ", folded).split())))]
    seen, said_at = sight.of_reply(call), call.said_at

    async def look(turn: Turn) -> list[Item]:
        query = (await _query(turn, filters, said_at)).but(words=tuple(words[:SEARCH_WORDS]))
        return await turn.store.items.search(query, MOST_FOUND, seen)

    items = await errands.in_background(call, seen, lambda worker: worker.read(look))
    count = counted("{count} item found", "{count} items found", len(items))
    lines = [
        dotted(
            spaced(item_cards.SYMBOLS[each.state], each.ref), each.gist, Moment(at=each.logged_at)
        )
        for each in items[:MOST_SHOWN]
    ]
    is_cut = len(words) > SEARCH_WORDS
    await call.say(
        *([_("I searched for the first {number} words.", number=SEARCH_WORDS)] if is_cut else []),
        strong(_("at least {number}", number=count) if len(items) == MOST_FOUND else count),
        *lines,
        *item_cards.and_more(len(items) - MOST_SHOWN),
        buttons=[button(each.ref, f"show {each.ref}") for each in items[:MOST_BUTTONS]],
    )


async def _query(turn: Turn, filters: dict[str, str], said_at: datetime) -> Query:
    query = Query()
    if desk := filters.get("desk"):
        if (key := match_key(desk, desk_names(turn))) is None:
            raise not_a_choice(desk, turn.plan.desks)
        query = query.but(desk=key)
    if state := filters.get("state"):
        if (named := match_key(state, STATE_NAMES)) is None:
            raise not_a_choice(state, STATE_NAMES)
        query = query.but(state=named)
    if source := filters.get("from"):
        query = query.but(reporter_ids=await _sources(turn, source))
    setting = Setting(said_at, turn.plan.timezone, Tense.PAST, is_rough=True)
    return query.but(
        since=_moment(setting, filters.get("since")),
        until=_moment(setting, filters.get("until"), ends=True),
    )


async def _sources(turn: Turn, text: str) -> tuple[int, ...]:
    """A person, or everyone in a body or a team."""
    group = match_key(text, {key: turn.plan.name_of(key) for key in turn.plan.groups})
    people = await turn.store.people.everyone()
    found = [
        p.id
        for p in people
        if group in p.groups or p.ref == read_ref(text) or bare(text) in bare(p.name)
    ]
    if not found or not bare(text):
        raise not_a_choice(text)
    return tuple(found)


def _moment(setting: Setting, text: str | None, *, ends: bool = False) -> datetime | None:
    if not text:
        return None
    moment = read_moment(text, setting)
    whole = timedelta(days=1) if moment.style == "date" else timedelta(minutes=1)
    return moment.at + whole if ends else moment.at


PARTS = (Command("search", search, _("Search the log"), private=True),)
