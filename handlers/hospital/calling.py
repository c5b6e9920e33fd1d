"""Standby and call-out: one command, and one confirming tap."""

import re

from domain.forms import Answer, Draft, Form, Question, chosen, never
from domain.forms import Stage as DraftStage
from domain.hospital.callouts import SHARES, Callout, Stage, calling_order
from domain.incident.level_report import call_up_share
from domain.messages import EXERCISE_PREFIX
from domain.people.members import Permission
from domain.text import Refusal, Text, _, counted, dotted, excerpt, spaced
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.policy import hospital_rules
from handlers.forms import dialog_answers, dialogs, silence
from handlers.forms.fields import Choice, read_in_order, yes_or_no
from handlers.hospital import current, facts, live_card, paging, stand_down
from handlers.incident import lookup
from locales.arguments import Arguments
from locales.folding import bare
from locales.words import Word

ANOTHER = "another"
_EXERCISE = {"exercise": _("Exercise")}
_BURNS = {"burns": _("Many burns")}
_SHARE = Question(
    "share",
    _("Who is called"),
    _("Who is called"),
    Choice({f"p{share}": name for share, name in SHARES.items()}),
    required=True,
    on_path=never,
)


async def standby(call: Call, args: Arguments) -> None:
    await _begin(call, args, STANDBY)


async def callout(call: Call, args: Arguments) -> None:
    await _begin(call, args, CALLOUT)


async def _begin(call: Call, args: Arguments, dialog: Dialog) -> None:
    """`[exercise] [burns] [30%] WHAT; HOW MANY; WHEN; CONTACT`. Used again, it adds to them."""
    active = await current.under_way(call)
    await hospital_rules.RUN.require(call, active)
    if ref := args.ref(*current.PREFIXES):
        is_exercise = (await current.required(call, ref)).is_exercise
    else:
        is_exercise = bool(args.key(_EXERCISE))
    if is_exercise and active and not active.is_exercise:
        raise Refusal(_("A real major incident is under way, so no exercise can start."))
    going_on = active if active and active.is_exercise == is_exercise else None
    known = await _known(call, going_on, args)
    subject = going_on.ref if going_on else EXERCISE_PREFIX if is_exercise else ""
    for earlier in await call.store.drafts.of(call.person.id):
        if earlier.form in (STANDBY.key, CALLOUT.key):
            await dialogs.close(call, earlier)
    draft = await dialogs.start(call, dialog, subject, known)
    if args:
        form = await dialogs.form_of(call, draft)
        reading = read_in_order(facts.questions(call), args.rest, all_needed=False)
        draft = dialog_answers.with_many(call, form, draft, reading)
        # The review shows what was understood, so only the problems go above it.
        call.preface[:] = [spaced("⚠️", each) for each in reading.problems]
    await dialogs.save(call, draft.but(stage=DraftStage.REVIEWING))


async def _known(call: Call, going_on: Callout | None, args: Arguments) -> dict[str, Answer]:
    burns = bool(args.key(_BURNS)) or bool(going_on and going_on.burns)
    share = going_on.share if going_on and going_on.share else await _share_for_the_level(call)
    if typed := re.fullmatch(r"(30|50|70|50-70|100)%", args.peek()):
        args.word()
        share = {"30": 30, "100": 100}.get(typed[1], 70)
    known = {"share": chosen(f"p{share}"), "burns": chosen(Word.YES if burns else Word.NO)}
    return {**(going_on.facts if going_on else {}), **known}


async def _share_for_the_level(turn: Turn) -> int:
    levels = [(await lookup.of(turn, each)).level for each in await turn.store.incidents.ongoing()]
    highest = max(filter(None, levels), default=None)
    return call_up_share(highest, turn.plan.callout.tier) if highest else 100


async def _form(turn: Turn, draft: Draft) -> Form:
    burns = Question(
        "burns", _("Many burns"), _("Are many of them burned?"), yes_or_no(), on_path=never
    )
    questions = [*facts.questions(turn), burns]
    active = await current.under_way(turn)
    going_on = active if active and active.ref == draft.subject else None
    is_declared = bool(going_on and going_on.declared_at)
    title: Text
    title, label = _("Standby"), _("🟡 Put on standby")
    if draft.form == CALLOUT.key or is_declared:
        questions.append(_SHARE)
        count = len(calling_order(await current.departments(turn), _share(draft)))
        title = _("Call-out")
        label = counted("🚨 Call out {count} person", "🚨 Call out {count} people", count)
    if going_on and (is_declared or draft.form == STANDBY.key):
        title, label = dotted(_("Update"), going_on.ref), _("Send the update")
    return Form(title, questions, send_label=label, parting=_which(active, draft))


def _which(active: Callout | None, draft: Draft) -> Question | None:
    """Asked where the new words do not just add to the old. A bare `/send` means a correction."""
    kind = draft.get("kind", str) if "kind" in draft.trail else None
    is_same_call = active and active.is_exercise == draft.subject.startswith(EXERCISE_PREFIX)
    if not (active and is_same_call and kind) or bare(active.kind) in bare(kind):
        return None
    prompt = _(
        "Not sent yet. Is this a correction of “{text}”, or another incident?",
        text=excerpt(active.kind),
    )
    choices: dict[str, Text] = {"correction": _("A correction"), ANOTHER: _("Another incident")}
    return Question("which", "", prompt, Choice(choices))


def _share(draft: Draft) -> int:
    return int((draft.choice("share", str) or "p100")[1:])


async def _submit(call: Call, draft: Draft) -> None:
    before = await _continued(call, draft.subject)
    callout = before or await _new(call, draft.subject)
    # What the review only showed must not undo somebody else's update since then.
    keys = {each.key for each in facts.questions(call)} - (callout.facts.keys() - {*draft.trail})
    given = {key: answer for key, answer in draft.answers.items() if key in keys}
    burns = draft.choice("burns", str) == Word.YES or (callout.burns and "burns" not in draft.trail)
    if draft.choice("which", str) == ANOTHER:
        given = {key: answer for key, answer in given.items() if key in draft.trail}
        callout = callout.but(facts={}, earlier=(*callout.earlier, callout.facts))
    callout = callout.but(facts={**callout.facts, **given}, burns=burns)
    if draft.form == CALLOUT.key or callout.declared_at:
        share = max(_share(draft), callout.share)
        declared_at = callout.declared_at or call.now
        callout = callout.but(stage=Stage.DECLARED, declared_at=declared_at, share=share)
    await call.store.callouts.save(callout)
    await call.did(callout.stage, callout.ref)
    call.about = callout.ref
    if before and before.stage is callout.stage:
        await paging.update(call, before, callout)
    else:
        await live_card.post_anew(call, callout)  # first, or it would queue behind every page
        await paging.begin(call, before, callout)
    await live_card.refresh(call, callout)


async def _new(call: Call, subject: str) -> Callout:
    prefix = EXERCISE_PREFIX if subject.startswith(EXERCISE_PREFIX) else current.REAL_PREFIX
    return Callout(
        ref=await call.store.settings.next_ref(prefix),
        stage=Stage.STANDBY,
        facts={},
        started_by=call.person.id,
        started_at=call.now,
    )


async def _continued(call: Call, subject: str) -> Callout | None:
    """The call-out that this adds to. A real one ends an exercise; two real ones are one."""
    active = await current.under_way(call)
    await hospital_rules.RUN.require(call, active)
    is_exercise = subject.startswith(EXERCISE_PREFIX)
    if active is None or active.is_exercise == is_exercise:
        return active
    if is_exercise:
        raise Refusal(_("A real major incident is under way, so no exercise can start."))
    await stand_down.end(call, active, overtaken=True)
    return None


STANDBY = Dialog("standby", _form, _submit, unfinished_to=silence.to_managers)
CALLOUT = Dialog("callout", _form, _submit, unfinished_to=silence.to_managers)

PARTS = (
    Command("standby", standby, _("Put the hospital on standby"), listed_for=Permission.WATCH),
    Command(
        "callout",
        callout,
        _("Declare a major incident and call staff in"),
        listed_for=Permission.WATCH,
    ),
    STANDBY,
    CALLOUT,
)
