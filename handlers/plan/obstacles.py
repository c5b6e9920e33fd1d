"""A procedure is not switched off while an item waits on one of its commands."""

from domain.items import Item
from domain.refusals import in_progress
from handlers.core.context import Turn
from handlers.core.hooks import Command
from handlers.core.registry import Registry


async def require_none(turn: Turn, coming: Registry) -> None:
    going = turn.procedures.by_key(Command).keys() - coming.by_key(Command).keys()
    items = await turn.store.items.unresolved() if going else []
    if refs := [each.ref for each in items if _commands_needed(each) & going]:
        raise in_progress(refs)


def _commands_needed(item: Item) -> set[str]:
    """One that can be waived can still be resolved."""
    if item.brief is None or not item.awaits_decision or item.brief.can_be_waived:
        return set()
    return {each.command.partition(" ")[0] for each in item.brief.buttons}
