"""Plays seeded days. Prints a drill script, and exits 1, if one of them breaks a promise."""

import argparse
import asyncio
import logging
import sys
import time
from collections import defaultdict
from contextlib import nullcontext
from functools import partial
from multiprocessing import Pool

from tests.simulation import days
from tests.simulation.faults import FAULTS
from tests.support.world import PROCEDURES


def play(seed, fault, shrinks=False):
    logging.disable(logging.WARNING)
    with FAULTS[fault][0] if fault else nullcontext():
        day = asyncio.run(days.seeded(seed))
        return seed, asyncio.run(days.shrunk(day)) if shrinks and day.broken else day


def report(reached):
    groups = defaultdict(set)
    for each in reached:
        group, _colon, name = each.partition(": ")
        groups[group].add(name)
    ran = groups.pop("ran") & PROCEDURES.commands.keys()
    refused = groups.pop("refused") & PROCEDURES.commands.keys()
    print(
        f"Of {len(PROCEDURES.commands)} commands, {len(ran)} ran and {len(refused)} were refused."
    )
    print("Never ran:", ", ".join(sorted(PROCEDURES.commands.keys() - ran)) or "none")
    for group, names in sorted(groups.items()):
        print(f"{group} ({len(names)}):", ", ".join(sorted(names)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0, help="of the first day")
    parser.add_argument("--fault", choices=FAULTS, help="one to put back")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed - (-options.steps // days.STEPS_IN_A_DAY))
    started, reached, steps = time.monotonic(), set(), 0
    with Pool() as pool:
        for seed, day in pool.imap(partial(play, fault=options.fault), seeds):
            steps, reached = steps + len(day.steps), reached | day.reached
            if day.broken:
                pool.terminate()
                print(f"# Seed {seed} breaks a promise, {steps} steps into the run.", flush=True)
                print(play(seed, options.fault, shrinks=True)[1].script)
                return 1
    seconds = time.monotonic() - started
    print(f"{steps} steps in {len(seeds)} days kept every promise ({seconds:.0f} s).")
    report(reached)
    return 0


if __name__ == "__main__":
    sys.exit(main())
