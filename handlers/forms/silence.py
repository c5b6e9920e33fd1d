"""A dialog whose writer has fallen silent. They may believe that it has gone."""

from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from datetime import timedelta

from domain.forms import Draft, Filling, Stage
from domain.messages import Kind, button, compose
from domain.people.members import Person
from domain.terms import MOVED_ON
from domain.text import Refusal, Text, _
from handlers.core import audiences
from handlers.core.context import Call, Turn
from handlers.core.hooks import Dialog, Timer
from handlers.core.policy import command_rules, item_rules
from handlers.forms import dialogs
from handlers.messaging import sending

REMINDED_AFTER = timedelta(minutes=10)


@dataclass(frozen=True)
class Unfinished:
    """Shows a draft to these people, and says whether it had anything in it."""

    show: Callable[[Turn, Draft, list[Person]], Awaitable[bool]]


async def follow_up(turn: Turn, draft_id: str) -> None:
    """It is passed on after a few minutes. Where it is not, there is a reminder after ten."""
    draft = await turn.store.drafts.get(int(draft_id))
    person = await turn.store.people.get(draft.person_id) if draft else None
    if draft is None or person is None:
        return
    dialog, last_at = turn.procedures.by_key(Dialog)[draft.form], draft.touched_at + REMINDED_AFTER
    is_last = not draft.touched_at <= turn.now < last_at
    # One that others can read meanwhile is left longer, since a rescue ends it.
    if (
        dialog.rescue
        and (is_last or not dialog.unfinished_to)
        and await dialog.rescue(turn, draft, person)
    ):
        await dialogs.close(turn, draft, dialogs.Ending.SENT)
        return
    if not is_last:
        await turn.store.deadlines.set(dialogs.NUDGE, draft_id, last_at)
    if await _pass_on(turn, dialog, draft):
        if not draft.is_passed_on:
            await _remind(
                turn,
                draft,
                person,
                _("What you have so far has been passed on, marked as unfinished."),
            )
    elif is_last:
        await _remind(turn, draft, person)


async def _pass_on(turn: Turn, dialog: Dialog, draft: Draft) -> bool:
    if dialog.unfinished_to is None:
        return False
    terms = dialogs.terms_of(draft)
    if draft.passed_on_as == terms:
        return True
    people = await dialog.unfinished_to(turn, draft)
    if not any([await each.show(turn, draft, people) for each in turn.procedures.all(Unfinished)]):
        return False
    await turn.store.drafts.replace(draft.but(passed_on_as=terms, files_shown=len(draft.files)))
    return True


async def passed_on_now(turn: Turn, draft: Draft) -> Draft:
    """For one that is about to be closed."""
    await _pass_on(turn, turn.procedures.by_key(Dialog)[draft.form], draft)
    return await turn.store.drafts.get(draft.id) or draft


async def _remind(turn: Turn, draft: Draft, person: Person, *more: Text) -> None:
    message = compose(
        Kind.NOTICE,
        _("⚠️ Not sent yet: {title}", title=(await dialogs.form_of(turn, draft)).title),
        *more,
        buttons=[
            button(_("Continue"), f"form {draft.id} any show"),
            button(_("✖️ Cancel"), f"form {draft.id} any cancel"),
        ],
    )
    await sending.send(turn, message, people=[person])


async def adopt(call: Call, draft_id: int | None, terms: str) -> None:
    """It is sent at once if it is still what was shown, and needs no further answer."""
    draft = await call.store.drafts.get(draft_id or 0)
    if draft is None or not draft.is_passed_on:
        raise Refusal(_("That button belongs to a dialog that is already closed."))
    await item_rules.ADOPT.require(call)
    command_rules.require_role(call.person, call.procedures.by_key(Dialog)[draft.form].permission)
    is_as_shown, form = terms == dialogs.terms_of(draft), await dialogs.form_of(call, draft)
    writers = sending.without(await call.store.people.by_ids([draft.person_id]), call.person)
    news = _(
        "{name} has taken over what you were filling in: {title}",
        name=call.person.name,
        title=form.title,
    )
    await sending.send(call, compose(Kind.NOTICE, news), people=writers)

    await call.store.drafts.delete(draft.id)
    bylines = tuple(f"✍️ {each.name}" for each in writers)
    draft = draft.but(
        person_id=call.person.id,
        stage=Stage.REVIEWING,
        focus=None,
        captions=(*draft.captions, *bylines),
    )
    call.opened_dialog = True
    await dialogs.save(call, draft)
    if not is_as_shown:
        call.preface.append(MOVED_ON)
    elif Filling(form, form.informed(draft)).question is None:
        await dialogs.submit(call, form, form.informed(draft))


async def to_managers(turn: Turn, _draft: Draft) -> list[Person]:
    return await audiences.managers(turn)


PARTS = (Timer(dialogs.NUDGE, follow_up),)
