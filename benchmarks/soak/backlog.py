"""Holds the soak's traffic back while the outbox is long.

A node that is killed all the time sends less than its rates allow, and how much less depends on
the machine. At any fixed pace a slow one would fall behind without end.
"""

from contextlib import suppress

from benchmarks.service import stored
from benchmarks.soak.traffic import PLAN, Traffic
from storage.sql import StorageFailure, Unavailable
from storage.store import Store

MOST_QUEUED, LOOKS_EVERY_SECONDS = 200, 4


async def queued(store: Store) -> int:
    return await store.sql.value("SELECT COUNT(*) FROM outbox WHERE state = 'queued'")


async def regulate(traffic: Traffic) -> None:
    counts = [0]
    while traffic.is_flowing:
        if traffic.serving() is None:  # or we, and not the next node, would recover the database
            await traffic.pause(0.05)
            continue
        with suppress(StorageFailure, Unavailable):
            async with stored(PLAN) as workspace, workspace.turn(reading=True) as turn:
                counts.append(await queued(turn.store))
        traffic.is_held = counts[-1] > MOST_QUEUED
        await traffic.pause(LOOKS_EVERY_SECONDS)
    held = sum(each > MOST_QUEUED for each in counts) / len(counts)
    print(f"most messages queued: {max(counts)}; traffic held back for {held:.0%} of the time")
