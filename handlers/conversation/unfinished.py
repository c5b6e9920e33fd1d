"""What somebody had half filled in goes to a person when they can no longer send it."""

from domain.forms import Draft
from domain.items import OPERATIONS_DESK, Brief
from domain.people.members import OPS_ROOM, Person
from domain.text import _
from handlers.core import audiences, availability
from handlers.core.context import Demoted, RosterWatch, Turn
from handlers.core.hooks import Dialog
from handlers.core.policy import command_rules
from handlers.forms import dialog_view, dialogs
from handlers.items import escalation


async def pass_on(turn: Turn, draft: Draft) -> None:
    form = await dialogs.form_of(turn, draft)
    await dialogs.close(turn, draft)
    given = [*dialog_view.given(form, draft), *dialog_view.attachment_lines(draft)]
    if not given:
        return
    name = await turn.store.people.name_of(draft.person_id)
    title = _("Unfinished, from {name}: {title}", name=name, title=form.title)
    await escalation.open_item(
        turn,
        await escalation.next_ref(turn, OPERATIONS_DESK),
        OPERATIONS_DESK,
        "",
        None,
        brief=Brief(title=title, lines=tuple(given)),
        rooms=[OPS_ROOM],
        people=await audiences.managers(turn),
    )


async def _follow_people(turn: Turn) -> None:
    """Somebody who is hiding can still write, so they keep theirs."""
    drafts = await turn.store.drafts.everyones()
    gone = await availability.gone(turn, {each.person_id for each in drafts})
    hiding = await turn.store.people.by_ids(await availability.hiding(turn))
    for draft in drafts:
        if draft.person_id in gone - {each.id for each in hiding}:
            await pass_on(turn, draft)


async def _follow_demotion(turn: Turn, _before: Person, person: Person) -> None:
    for draft in await turn.store.drafts.of(person.id):
        needed = turn.procedures.by_key(Dialog)[draft.form].permission
        if not command_rules.has_role(person, needed):
            await pass_on(turn, draft)


PARTS = (RosterWatch(_follow_people), Demoted(_follow_demotion))
