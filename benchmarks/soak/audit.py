"""Compares what the soak put in with what was stored, and what was stored with what arrived."""

import asyncio
import bisect
import re
from collections import Counter, defaultdict

from benchmarks.service import stored
from benchmarks.soak import backlog
from benchmarks.soak.kind import Kind
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import ON_CALL, PLAN, Traffic
from bot.delivery.picking import MOST_IN_FLIGHT
from domain.items import Item
from domain.text import Language
from handlers.conversation.waiting_messages import PASS_ON
from locales.writer import Writer

TEXT = re.compile(r"\b(?:problem|reply) \d+\.")


async def until_quiet(traffic: Traffic) -> None:
    """Until all input is taken, the last item has escalated, and the outbox is empty."""
    async with stored(PLAN) as workspace:
        is_busy = True
        while is_busy:
            await asyncio.sleep(2)
            async with workspace.turn(reading=True) as turn:
                queued = await backlog.queued(turn.store)
                waiting = await turn.store.items.count_waiting()
                waiting += len(await turn.store.deadlines.of_kind(PASS_ON))
                waiting += len(await turn.store.errands.waiting())
            slack = traffic.slack
            is_busy = queued or waiting or traffic.telegram.pending or slack.unacknowledged
            is_busy = is_busy or not slack.connected


async def audit(traffic: Traffic, kinds: list[Kind], interruptions: list[float]) -> list[str]:
    """Prints the figures, and returns whatever is wrong."""
    async with stored(PLAN) as workspace, workspace.turn(reading=True) as turn:
        records = await Records.read(turn.store)
        faults = await _inputs(records, traffic)
        for kind in kinds:
            faults += await kind.audit(records)
        faults += _deadlines(records, traffic) + await _sends(records, traffic, interruptions)
        faults += [f"an input failed: {each.error}" for each in await turn.store.inputs.failed()]
    print("faults injected:", dict(traffic.faults))
    return faults + traffic.telegram.violations + traffic.slack.violations


async def _inputs(records: Records, traffic: Traffic) -> list[str]:
    put_in: dict[str, list[str]] = defaultdict(list)
    found: dict[str, list[str]] = defaultdict(list)
    for text, (kind, series) in traffic.items.items():
        put_in[kind].append(f"{text} in {series}")
    faults = []
    for item in records.items:
        texts = TEXT.findall(_words(item))
        if not texts and not await records.store.attachments.of(item.ref):
            faults.append(f"nobody asked for {item.ref}: {_words(item)}")
        for text in filter(traffic.items.__contains__, texts):
            found[traffic.items[text][0]].append(f"{text} in {item.ref.partition('-')[0]}")
    for kind in sorted(put_in):
        faults += exactly_once(kind, put_in[kind], found[kind])
    return faults


def _words(item: Item) -> str:
    lines = item.brief.lines if item.brief else ()
    return "\n".join([item.text, *map(Writer(Language.ENGLISH, isolate=False).text, lines)])


def _deadlines(records: Records, traffic: Traffic) -> list[str]:
    refs = {each.ref for each in records.items}
    fired = Counter(each.ref for each in records.journal if each.action == "escalated")
    faults = [f"{ref} escalated {fired[ref]} times" for ref in refs if fired[ref] != 1]
    for platform, chat in zip((traffic.telegram, traffic.slack), ON_CALL, strict=True):
        text = "\n".join(each.text for each in platform.messages if each.chat == str(chat))
        faults += [
            f"{ref} never paged {chat}" for ref in refs - set(re.findall(r"🔴 (\w+-\d+)", text))
        ]
    print(f"deadlines: {len(refs)}; not fired once or not paged on both platforms: {len(faults)}")
    return faults


async def _sends(records: Records, traffic: Traffic, interruptions: list[float]) -> list[str]:
    """A repeat is a message that a platform took and that the outbox has no record of."""
    rows = await records.store.sql.all("SELECT state FROM outbox")
    faults = [f"a message was left {row['state']}" for row in rows if row["state"] != "sent"]
    repeats: Counter[tuple[int, int]] = Counter()
    for number, platform in enumerate((traffic.telegram, traffic.slack)):
        for each in platform.messages:
            if records.is_repeat(each):
                repeats[number, bisect.bisect(interruptions, each.at)] += 1
    answers_lost, most = traffic.faults["answer lost"], max(repeats.values(), default=0)
    print(
        f"messages: {len(records.sent)}; sent again: {repeats.total()}, of which up to "
        f"{answers_lost} for a lost answer; most on one platform around one interruption: {most}"
    )
    return faults + ([f"{most} repeats at once"] if most > MOST_IN_FLIGHT else [])
