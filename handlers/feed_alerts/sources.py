"""How each source is doing. Admins hear of a trouble once."""

import hashlib
from collections.abc import Sequence

from domain.feed_alerts.alerts import SourceState
from domain.plan.names import as_text
from domain.text import Language, Text, _, counted
from handlers.core.context import Turn
from handlers.items.item_cards import and_more
from handlers.messaging.outcomes import tell_admins
from locales.writer import Writer

FAILURES_THAT_COUNT = 3
MOST_PROBLEMS_SHOWN = 5


def name_of(turn: Turn, key: str) -> Text:
    return as_text(turn.plan.feeds[key].name or key)


async def state_of(turn: Turn, key: str) -> SourceState:
    """Another address is another source, with a backlog of its own."""
    url, stored = turn.plan.feeds[key].url or "", await turn.store.settings.get(f"source {key}")
    state = SourceState.model_validate_json(stored) if stored else None
    return state if state and state.url == url else SourceState(url=url)


async def _save(turn: Turn, key: str, state: SourceState) -> None:
    await turn.store.settings.put(f"source {key}", state.model_dump_json())


async def failed(turn: Turn, key: str, reason: Text) -> int:
    """Returns how many polls in a row have failed."""
    state = await state_of(turn, key)
    since, failures = state.failing_since or turn.now, state.failures + 1
    await _save(turn, key, state.but(failures=failures, failing_since=since))
    if failures == FAILURES_THAT_COUNT:
        name = name_of(turn, key)
        news = _("⚠️ No alerts have come from {source} since {time}.", source=name, time=since)
        await tell_admins(turn, news, reason)
    return failures


async def was_read(
    turn: Turn, key: str, state: SourceState, problems: Sequence[Text] | None
) -> None:
    """With no `problems`, the source had not changed."""
    name, before = name_of(turn, key), await state_of(turn, key)
    if before.failures >= FAILURES_THAT_COUNT:
        await tell_admins(turn, _("✅ {source} can be read again.", source=name))
    if problems is not None:
        by_digest = {_digest(each): each for each in problems}
        if new := [
            each for digest, each in by_digest.items() if digest not in before.problems_told
        ]:
            await _tell_of_problems(turn, name, new)
        state = state.but(problems_told=tuple(by_digest))
    state = state.but(has_been_read=True, failures=0, failing_since=None)
    if state != before:
        await _save(turn, key, state)


async def _tell_of_problems(turn: Turn, name: Text, problems: list[Text]) -> None:
    heading = counted(
        "⚠️ {count} entry from {source} could not be read.",
        "⚠️ {count} entries from {source} could not be read.",
        len(problems),
        source=name,
    )
    more = and_more(len(problems) - MOST_PROBLEMS_SHOWN)
    await tell_admins(turn, heading, *problems[:MOST_PROBLEMS_SHOWN], *more)


def _digest(problem: Text) -> str:
    worded = Writer(Language.ENGLISH).text(problem)
    return hashlib.blake2s(worded.encode(errors="replace"), digest_size=8).hexdigest()
