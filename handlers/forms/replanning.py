"""A dialog that is open when the plan changes keeps each answer that still means the same."""

from domain.figures import Unknown
from domain.forms import Answer, Chosen, Draft, Form, Question, Stage
from domain.messages import Kind, button, compose
from domain.plan.schema import Plan
from domain.text import Text, _, counted
from handlers.core.context import Turn
from handlers.core.hooks import PlanWatch
from handlers.forms import dialog_view, dialogs, silence
from handlers.messaging import sending


def _fits(answer: Answer, old: Question | None, new: Question | None) -> bool:
    if old is None or isinstance(answer, Unknown):
        return True
    if new is None or type(new.field) is not type(old.field):
        return False
    gone = old.field.options().keys() - new.field.options().keys()
    return not (isinstance(answer, Chosen) and gone & set(answer.keys))


async def _affected(turn: Turn, plan: Plan) -> list[tuple[Draft, Form, Form, set[str]]]:
    """Each with its form before and after, and the answers that no longer fit."""
    found, then = [], Turn(turn.store, plan, turn.now, turn.procedures)
    for draft in await turn.store.drafts.everyones():
        old, new = await dialogs.form_of(turn, draft), await dialogs.form_of(then, draft)
        given = {**draft.answers, **draft.doubted}.items()
        lost = {key for key, each in given if not _fits(each, old.question(key), new.question(key))}
        if lost or (old.questions and not new.questions):
            found.append((draft, old, new, lost))
    return found


async def _foresee(turn: Turn, plan: Plan) -> list[Text]:
    count = len(await _affected(turn, plan))
    line = counted(
        "{count} person is filling in a form that this changes, and is told.",
        "{count} people are filling in a form that this changes, and are told.",
        count,
    )
    return [line] if count else []


async def _leave(turn: Turn, plan: Plan) -> None:
    for draft, old, new, lost in await _affected(turn, plan):
        if not new.questions:
            await dialogs.close_unsent(turn, await silence.passed_on_now(turn, draft))
            continue
        kept = draft.but(
            answers={key: each for key, each in draft.answers.items() if key not in lost},
            doubted={key: each for key, each in draft.doubted.items() if key not in lost},
            trail=tuple(key for key in draft.trail if key not in lost),
            stage=Stage.ASKING,
            focus=None,
        )
        await turn.store.drafts.replace(kept)
        dropped = draft.but(answers={k: each for k, each in draft.answers.items() if k in lost})
        news = compose(
            Kind.NOTICE,
            _("⚠️ {title} has changed, and these answers no longer fit it:", title=old.title),
            *dialog_view.given(old, dropped),
            buttons=[button(_("Continue"), f"form {draft.id} any show")],
        )
        await sending.send(turn, news, people=await turn.store.people.by_ids([draft.person_id]))


PARTS = (PlanWatch(_foresee, leave=_leave),)
