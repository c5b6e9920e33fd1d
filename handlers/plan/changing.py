"""A change of the plan: checked, previewed, applied in one transaction, and open to undoing."""

from dataclasses import dataclass

from domain.messages import Kind, compose, strong
from domain.people.members import Person, Role
from domain.plan import documents
from domain.plan.parsing import parse_plan
from domain.plan.revisions import FileCopy, Revision
from domain.plan.schema import Plan
from domain.plan.values import table_of
from domain.terms import digest
from domain.text import Refusal, Text, _, first_of, labelled, listed, spaced
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.messaging import sending
from handlers.plan import differences, obstacles
from handlers.procedures import procedures_for
from handlers.reports import positions

MOST_TOLD = 15
APPLIED = _("The plan has changed. It is in force now.")
NO_CHANGE = _("That changes nothing.")


@dataclass(frozen=True)
class Proposal:
    text: str
    plan: Plan
    changes: list[Text]
    consequences: list[Text]  # for the work that is stored

    @property
    def lines(self) -> list[Text]:
        return [*self.changes, *(spaced("⚠️", each) for each in self.consequences)]

    @property
    def terms(self) -> str:
        """Ties an approval to the preview that was shown."""
        return digest(self.text, self.changes, self.consequences)


async def in_force(turn: Turn, taken_from: FileCopy | None = None) -> Revision:
    """Until a plan has been stored it is the turn's own, which `taken_from` is the text of."""
    if stored := await turn.store.plans.newest(1):
        return stored[0]
    text = taken_from.text if taken_from else documents.as_toml(turn.plan.source)
    first = Revision(id=1, text=documents.unstamped(text), at=turn.now, taken_from=taken_from)
    await turn.store.plans.add(first)
    await positions.name_the_choices(turn)
    return first


async def propose(turn: Turn, text: str) -> Proposal:
    """Raises a Refusal for a plan that is wrong, or that would strand work in progress."""
    old, new = turn.plan, parse_plan(text)
    await obstacles.require_none(turn, procedures_for(new))
    consequences = [line for each in _watches(old, new) for line in await each.foresee(turn, new)]
    consequences += [each for each in differences.idle(new) if each not in differences.idle(old)]
    return Proposal(documents.unstamped(text), new, differences.between(old, new), consequences)


async def propose_undoing(turn: Turn, number: int) -> Proposal:
    """Of that one change. Whatever has been changed since stands."""
    after, before = await turn.store.plans.get(number), await turn.store.plans.get(number - 1)
    if after is None or before is None:
        raise Refusal(NO_CHANGE)
    current = await in_force(turn)
    if current.id == number:
        return await propose(turn, before.text)
    undone = documents.merged(after.text, current.text, before.text)
    if undone.clashes:
        names = listed(differences.label_of(each, table_of(turn.plan)) for each in undone.clashes)
        raise Refusal(labelled(_("These have been changed again since, so undo that first"), names))
    return await propose(turn, undone.text)


async def apply(
    turn: Turn,
    proposal: Proposal,
    actor: Person | None,
    *,
    taken_from: FileCopy | None = None,
    undoes: int | None = None,
) -> Revision:
    old, new = turn.plan, proposal.plan
    revision = Revision(
        id=(await in_force(turn)).id + 1,
        text=proposal.text,
        at=turn.now,
        actor_id=actor.id if actor else None,
        taken_from=taken_from,
        undoes=undoes,
    )
    await turn.store.plans.add(revision)
    keys = " ".join(".".join(path) for path in documents.changed_keys(old.source, new.source))
    await turn.record("plan undone" if undoes else "plan changed", revision.ref, actor, keys)

    watches = _watches(old, new)
    for leave in (each.leave for each in watches if each.leave):
        await leave(turn, new)
    turn.plan, turn.procedures = new, procedures_for(new)
    for follow in (each.follow for each in watches if each.follow):
        await follow(turn, old)
    await turn.roster_changed()
    await _tell_the_admins(turn, proposal, actor)
    return revision


def _watches(old: Plan, new: Plan) -> list[PlanWatch]:
    both = (*procedures_for(old).all(PlanWatch), *procedures_for(new).all(PlanWatch))
    return list(dict.fromkeys(both))


async def _tell_the_admins(turn: Turn, proposal: Proposal, actor: Person | None) -> None:
    if not (lines := proposal.lines):
        return
    heading = labelled(_("The plan has been changed by"), actor.name if actor else "plan.toml")
    admins = [each for each in await turn.store.people.with_role(Role.ADMIN) if each != actor]
    news = compose(Kind.NOTICE, strong(heading), *first_of(lines, MOST_TOLD)).but(is_silent=True)
    await sending.send(turn, news, people=admins)
