"""Searching the log by desk, state, source, time and words."""

import re
from datetime import datetime, timedelta

from domain.items import STATE_NAMES, Query
from domain.limits import SEARCH_WORDS
from domain.messages import button, strong
from domain.refusals import not_a_choice
from domain.text import Moment, Refusal, _, counted, dotted, spaced, typed
from handlers.core.context import Call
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
    query = (await _query(call, filters)).but(words=tuple(words[:SEARCH_WORDS]))
    items = await call.store.items.search(query, MOST_FOUND, sight.of_reply(call))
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


async def _query(call: Call, filters: dict[str, str]) -> Query:
    query = Query()
    if desk := filters.get("desk"):
        if (key := match_key(desk, desk_names(call))) is None:
            raise not_a_choice(desk, call.plan.desks)
        query = query.but(desk=key)
    if state := filters.get("state"):
        if (named := match_key(state, STATE_NAMES)) is None:
            raise not_a_choice(state, STATE_NAMES)
        query = query.but(state=named)
    if source := filters.get("from"):
        query = query.but(reporter_ids=await _sources(call, source))
    return query.but(
        since=_moment(call, filters.get("since")),
        until=_moment(call, filters.get("until"), ends=True),
    )


async def _sources(call: Call, text: str) -> tuple[int, ...]:
    """A person, or everyone in a body or a team."""
    group = match_key(text, {key: call.plan.name_of(key) for key in call.plan.groups})
    people = await call.store.people.everyone()
    found = [
        p.id
        for p in people
        if group in p.groups or p.ref == read_ref(text) or bare(text) in bare(p.name)
    ]
    if not found or not bare(text):
        raise not_a_choice(text)
    return tuple(found)


def _moment(call: Call, text: str | None, *, ends: bool = False) -> datetime | None:
    if not text:
        return None
    moment = read_moment(text, Setting(call.said_at, call.plan.timezone, Tense.PAST, is_rough=True))
    whole = timedelta(days=1) if moment.style == "date" else timedelta(minutes=1)
    return moment.at + whole if ends else moment.at


PARTS = (Command("search", search, _("Search the log"), private=True),)
