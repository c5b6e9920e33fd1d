"""What somebody has half filled in goes to a person when they fall silent, or are gone."""

from datetime import timedelta

from domain.forms import Draft
from domain.incident.news import NewsKind
from domain.items import OPERATIONS_DESK, Brief, Item
from domain.messages import Kind, button
from domain.people.members import OPS_ROOM, Person
from domain.relations import About, Relation
from domain.text import _
from handlers.core import audiences, availability
from handlers.core.context import Demoted, RosterWatch, Turn
from handlers.core.hooks import Dialog
from handlers.core.policy import command_rules
from handlers.forms import dialog_view, dialogs, silence
from handlers.items import decision_items, escalation
from handlers.messaging import files


def _about(draft: Draft) -> list[Relation]:
    return [About.DRAFT.of(draft.id)]


async def _show(turn: Turn, draft: Draft, people: list[Person], *, can_be_adopted: bool) -> bool:
    """Says whether there was anything to show. It counts towards no level or total."""
    form = await dialogs.form_of(turn, draft)
    given = [*dialog_view.given(form, draft), *dialog_view.attachment_lines(draft)]
    if not given:
        return False
    name = await turn.store.people.name_of(draft.person_id)
    adopt = button(_("Send it as it is"), f"form {draft.id} {dialogs.terms_of(draft)} adopt")
    brief = Brief(
        title=_("Unfinished, from {name}: {title}", name=name, title=form.title),
        lines=(*given, _("Not checked by its writer. It counts only once somebody sends it.")),
        buttons=(adopt,) if can_be_adopted else (),
        can_be_waived=True,
    )
    people = [each for each in people if each.id != draft.person_id]
    if item := await decision_items.find(turn, _about(draft)):
        has_changed = item.brief is None or item.brief.lines != brief.lines
        await decision_items.ask(turn, _about(draft), brief, people, again=has_changed)
    else:
        item = await _open(turn, draft, brief, people)
    await files.share(
        turn, item.ref, name, draft.files[draft.files_shown :], people=people, rooms=[OPS_ROOM]
    )
    return True


async def _open(turn: Turn, draft: Draft, brief: Brief, people: list[Person]) -> Item:
    """In a series of its own, since scripts count on the numbers of the desks' items."""
    is_pressing = draft.choice("kind", str) == NewsKind.HAPPENED
    return await escalation.open_item(
        turn,
        await turn.store.settings.next_ref("UNF"),
        OPERATIONS_DESK,
        "",
        None,
        brief=brief,
        relations=_about(draft),
        within=timedelta(minutes=turn.plan.incidents.news_minutes) if is_pressing else None,
        kind=Kind.DECISION,
        rooms=[OPS_ROOM],
        people=people,
        logged_at=draft.touched_at,
    )


async def _on_silence(turn: Turn, draft: Draft, people: list[Person]) -> bool:
    return await _show(turn, draft, people, can_be_adopted=True)


async def _on_close(turn: Turn, draft: Draft, ending: dialogs.Ending) -> None:
    """An edit is enough where the finished one follows."""
    item = await decision_items.find(turn, _about(draft)) if draft.is_passed_on else None
    if item is None or item.brief is None:
        return
    outcome = {
        dialogs.Ending.SENT: _("It has since been sent."),
        dialogs.Ending.CANCELLED: _("Cancelled"),
    }.get(ending)
    if outcome:
        writer = await turn.store.people.get(draft.person_id)
        await escalation.resolve(turn, item.but(brief=item.brief.but(lines=(outcome,))), writer)
    else:  # its words still want a reader, but it can no longer be sent
        await escalation.update(turn, item.but(brief=item.brief.but(buttons=())))


async def _take_from(turn: Turn, draft: Draft) -> None:
    await _show(turn, draft, await audiences.managers(turn), can_be_adopted=False)
    await dialogs.close(turn, draft)


async def _follow_people(turn: Turn) -> None:
    """Somebody who is hiding can still write, so they keep theirs."""
    drafts = await turn.store.drafts.everyones()
    gone = await availability.gone(turn, {each.person_id for each in drafts})
    gone -= {each.id for each in await turn.store.people.by_ids(await availability.hiding(turn))}
    for draft in (each for each in drafts if each.person_id in gone):
        await _take_from(turn, draft)


async def _follow_demotion(turn: Turn, _before: Person, person: Person) -> None:
    for draft in await turn.store.drafts.of(person.id):
        needed = turn.procedures.by_key(Dialog)[draft.form].permission
        if not command_rules.has_role(person, needed):
            await _take_from(turn, draft)


PARTS = (
    silence.Unfinished(_on_silence),
    dialogs.DraftClosed(_on_close),
    RosterWatch(_follow_people),
    Demoted(_follow_demotion),
)
