"""Up to format 8 a report's choice was stored as its place in the list, such as "o1".

Only the plan says what that meant, so this migration runs as the first plan is stored.
"""

from collections.abc import Mapping

from domain.forms import Answer
from handlers.core.context import Turn
from handlers.reports import report_forms
from handlers.reports.report_forms import Option
from handlers.reports.report_taking import REPORT


async def name_the_choices(turn: Turn) -> None:
    drafts = [each for each in await turn.store.drafts.everyones() if each.form == REPORT.key]
    for form in turn.plan.reports:
        questions = report_forms.questions(turn, form)
        options = {each.key: each.field for each in questions if isinstance(each.field, Option)}
        for given in await turn.store.returns.with_a_choice(form) if options else ():
            await turn.store.returns.save(given.but(answers=_named(given.answers, options)))
        for draft in (each for each in drafts if each.subject.partition(" ")[0] == form):
            answers, previous = _named(draft.answers, options), _named(draft.previous, options)
            await turn.store.drafts.replace(draft.but(answers=answers, previous=previous))


def _named(answers: Mapping[str, Answer], options: Mapping[str, Option]) -> dict[str, Answer]:
    return {k: options[k].named(each) if k in options else each for k, each in answers.items()}
