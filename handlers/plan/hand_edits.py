"""What somebody has changed in plan.toml, laid over what has been changed elsewhere since."""

from dataclasses import dataclass

from domain.plan import documents
from domain.plan.revisions import FileCopy
from domain.plan.values import table_of
from domain.text import Text, _, labelled, listed
from handlers.core.context import Turn
from handlers.plan import changing, differences


@dataclass(frozen=True)
class HandEdit:
    file: FileCopy
    text: str  # of the plan that would then be in force
    clashes: tuple[documents.Path, ...]

    def clash_warning(self, turn: Turn) -> list[Text]:
        names = [differences.label_of(each, table_of(turn.plan)) for each in self.clashes]
        problem = _("⚠️ These were also changed elsewhere, and the file would undo that")
        return [labelled(problem, listed(names))] if names else []


async def find(turn: Turn, file: FileCopy) -> HandEdit | None:
    """None for a file that nobody has edited, however far behind it is."""
    current, own = await changing.in_force(turn, file), documents.unstamped(file.text)
    base = documents.unstamped(await _starting_point(turn, file))
    if own in (current.text, base):
        return None
    merged = documents.merged(base, own, current.text)
    return HandEdit(file, merged.text, merged.clashes)


async def _starting_point(turn: Turn, file: FileCopy) -> str:
    """The text that was edited. A file that we wrote names its revision in its first line."""
    stamp = documents.stamp_of(file.text)
    taken = [each.taken_from for each in await turn.store.plans.from_files() if each.taken_from]
    alike = [each for each in taken if documents.stamp_of(each.text) == stamp]
    if from_here := [each for each in alike if each.node == file.node]:
        return from_here[0].text
    if stamp:
        written = await turn.store.plans.get(stamp)
        return written.text if written else ""
    # A standby's file, which is often a copy of what another node once had.
    texts = [each.text for each in alike]
    return file.text if file.text in texts else next(iter(texts), "")
