"""Compares what the soak put in with what was stored, and what was stored with what arrived."""

import asyncio
import bisect
import json
import re
from collections import Counter

from benchmarks.service import stored
from benchmarks.soak_traffic import ON_CALL, PLAN, Traffic
from bot.delivery.picking import MOST_IN_FLIGHT
from storage.store import Store


async def until_quiet(traffic: Traffic) -> None:
    """Until all input is taken, the last item has escalated, and the outbox is empty."""
    async with stored(PLAN) as workspace:
        is_busy = True
        while is_busy:
            await asyncio.sleep(2)
            async with workspace.turn(reading=True) as turn:
                queued = await turn.store.sql.value(
                    "SELECT COUNT(*) FROM outbox WHERE state = 'queued'"
                )
                waiting = await turn.store.items.count_waiting()
            slack = traffic.slack
            is_busy = queued or waiting or traffic.telegram.pending or slack.unacknowledged
            is_busy = is_busy or not slack.connected


async def audit(traffic: Traffic, interruptions: list[float]) -> list[str]:
    """Prints the figures, and returns whatever is wrong."""
    async with stored(PLAN) as workspace, workspace.turn(reading=True) as turn:
        store = turn.store
        faults = await _inputs(store, traffic) + await _deadlines(store, traffic)
        faults += await _sends(store, traffic, interruptions)
        faults += [f"an input failed: {each.error}" for each in await store.inputs.failed()]
    print("faults injected:", dict(traffic.faults))
    return faults + traffic.telegram.violations + traffic.slack.violations


async def _inputs(store: Store, traffic: Traffic) -> list[str]:
    logged, sent = (
        Counter(each.text for each in await store.items.everything()),
        Counter(traffic.texts),
    )
    lost, extra = sent - logged, logged - sent
    print(f"items put in: {sent.total()}; lost: {lost.total()}; applied twice: {extra.total()}")
    return [f"lost: {each}" for each in lost] + [f"extra: {each}" for each in extra]


async def _deadlines(store: Store, traffic: Traffic) -> list[str]:
    refs = {each.ref for each in await store.items.everything()}
    fired = Counter(e.ref for e in await store.journal.everything() if e.action == "escalated")
    faults = [f"{ref} escalated {fired[ref]} times" for ref in refs if fired[ref] != 1]
    for platform, chat in zip((traffic.telegram, traffic.slack), ON_CALL, strict=True):
        text = "\n".join(each.text for each in platform.messages if each.chat == str(chat))
        faults += [
            f"{ref} never paged {chat}" for ref in refs - set(re.findall(r"🔴 (\w+-\d+)", text))
        ]
    print(f"deadlines: {len(refs)}; not fired once or not paged on both platforms: {len(faults)}")
    return faults


async def _sends(store: Store, traffic: Traffic, interruptions: list[float]) -> list[str]:
    """A repeat is a message that a platform took and that the outbox has no record of."""
    rows = await store.sql.all("SELECT chat, state, pages FROM outbox")
    recorded = {
        (row["chat"], page["remote_id"].split()[-1])
        for row in rows
        for page in json.loads(row["pages"] or "[]")
    }
    faults = [f"a message was left {row['state']}" for row in rows if row["state"] != "sent"]
    repeats: Counter[tuple[int, int]] = Counter()
    for number, platform in enumerate((traffic.telegram, traffic.slack)):
        for each in platform.messages:
            if (each.chat, each.id) not in recorded:
                repeats[number, bisect.bisect(interruptions, each.at)] += 1
    answers_lost, most = traffic.faults["answer lost"], max(repeats.values(), default=0)
    print(
        f"messages: {len(recorded)}; sent again: {repeats.total()}, of which up to {answers_lost} "
        f"for a lost answer; most on one platform around one interruption: {most}"
    )
    return faults + ([f"{most} repeats at once"] if most > MOST_IN_FLIGHT else [])
