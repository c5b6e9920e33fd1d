"""Prints classifications at the command line."""

import json
import sys

from bot.terminal import Terminal
from domain.text import Refusal, counted
from handlers.classifying import Outcome
from handlers.classifying_tables import FigureTable


def show_one(terminal: Terminal, outcome: Outcome, as_json: bool) -> None:
    record = json.dumps(outcome.as_record(terminal.writer), ensure_ascii=False)
    terminal.say([record] if as_json else outcome.in_words())


def show_table(terminal: Terminal, table: FigureTable, as_json: bool) -> None:
    terminal.say(table.notes(), to=sys.stderr)
    unread = 0
    for row in table.classify(terminal.plan()):
        terminal.say([row.as_json(terminal.writer) if as_json else row.in_words()])
        unread += isinstance(row.outcome, Refusal)
    if unread:
        raise Refusal(
            counted("{count} row could not be read.", "{count} rows could not be read.", unread)
        )
