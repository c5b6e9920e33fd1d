"""Declaring the level: the one proposed, or another with a reason."""

from domain.forms import Answer, Draft, Form, Question, chosen
from domain.incident import level_report, level_tasks
from domain.incident.level_report import level_name
from domain.incident.levels import Level
from domain.incident.records import BASIS_NAMES, Basis, Declaration, Incident
from domain.incident.situation import Situation
from domain.messages import Kind, compose, strong
from domain.people.members import OPS_ROOM, Permission
from domain.text import Refusal, Text, _, labelled, listed
from handlers.checklists import checklist
from handlers.core import audiences, commands
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Dialog
from handlers.core.policy import incident_rules
from handlers.feed_alerts import notices
from handlers.forms import dialogs
from handlers.forms.fields import Choice, Words
from handlers.incident import command, levels, lookup, open_decisions, progress, wording
from handlers.incident.open_decisions import Need
from handlers.messaging import sending
from locales.arguments import Arguments

_LEVELS: dict[str, Text] = {level.name: level_name(level) for level in Level}


async def declare(call: Call, args: Arguments) -> None:
    situation = await lookup.named(call, args, "declare")
    if situation is None:
        return
    ref, name = situation.incident.ref, args.key(_LEVELS)
    if name is None:
        choices = {f"declare {ref} {key}": label for key, label in _LEVELS.items()}
        buttons = await commands.buttons_with(call, args.rest, choices)
        await call.say(_("Declare which level for {ref}?", ref=ref), ref=ref, buttons=buttons)
        return
    level = Level[name]
    await _require_authority(call, situation, level)
    if not args and level in (situation.proposed, situation.level, situation.result.calculated):
        await _declare(call, situation, level, None, "")
        return
    known: dict[str, Answer] = {"level": chosen(name)}
    if basis := args.key(BASIS_NAMES):
        known["basis"] = chosen(basis)
    await dialogs.start(call, DEPARTURE, ref, known | ({"reason": args.rest} if args else {}))


async def _require_authority(call: Call, situation: Situation, level: Level) -> None:
    """To go below a level that is declared or proposed takes the authority for that level."""
    await incident_rules.DECLARE.require(call, max(level, situation.at_stake))


async def _form(turn: Turn, draft: Draft) -> Form:
    level = draft.choice("level", str) or ""
    why = _("The figures do not give {level}. On what grounds?", level=level)
    questions = [
        Question("level", _("Level"), _("Level"), Choice(_LEVELS), required=True),
        Question("basis", _("Grounds"), why, Choice(BASIS_NAMES), required=True),
        Question(
            "reason", _("Reason"), _("Give the reason, for the record."), Words(), required=True
        ),
    ]
    return Form(
        _("Declaring {level} for {ref}", level=level, ref=draft.subject), questions, reviewed=False
    )


async def _submit(call: Call, draft: Draft) -> None:
    situation = await lookup.load(call, draft.subject)
    level = Level[draft.choice("level", str) or ""]
    await _require_authority(call, situation, level)
    await _declare(
        call, situation, level, draft.choice("basis", Basis), draft.get("reason", str) or ""
    )


async def _declare(
    call: Call, situation: Situation, level: Level, basis: Basis | None, reason: str
) -> None:
    incident, before = situation.incident, situation.incident.declaration
    is_awaited = await open_decisions.find(call, incident, Need.LEVEL)
    if before and before.level is level and basis is None:
        if not is_awaited:
            name = await call.store.people.name_of(before.by_id)
            raise Refusal(_("{name} has already declared {level}.", name=name, level=level.name))
        basis, reason = before.basis, before.reason
    declaration = Declaration(
        level=level,
        by_id=call.person.id,
        at=call.now,
        calculated=situation.result.calculated,
        facts=situation.result.facts,
        basis=basis,
        reason=reason,
    )
    situation = await lookup.save(
        call, incident.but(declaration=declaration, special="", peak=max(incident.peak, level))
    )
    await call.did("declared", incident.ref, f"{level.name} {reason}".strip())
    await checklist.tick(call, incident.ref, level_tasks.LEVEL_SET, call.person)
    await open_decisions.settle(call, incident, Need.LEVEL, call.person)
    await _post(call, situation, declaration, incident)
    await notices.issue(call, situation.incident)
    await progress.follow(call, situation)
    await command.offer_to_a_higher_tier(call, situation.incident)


async def _post(call: Call, situation: Situation, now: Declaration, earlier: Incident) -> None:
    incident = situation.incident
    headline, *rest = await wording.level_lines(call, situation)
    before = earlier.declaration
    was = Level.E3 if earlier.special else before.level if before else None
    moved = (
        _("The level has changed from {old} to {new}.", old=was.name, new=now.level.name)
        if was is not None
        else None
    )
    watchers = call.plan.incidents.watchers(now.level)
    message = compose(
        Kind.DECLARATION,
        incident.title,
        strong(headline),
        _("The level stays the same.") if was is now.level else moved,
        *rest,
        "",
        *(
            wording.changes(before.facts, now.facts)
            if before
            else [wording.brief_figures(now.facts)]
        ),
        *level_report.call_up(now.level),
        labelled(_("Asked to watch"), listed(map(call.plan.name_of, watchers)))
        if watchers
        else None,
        ref=incident.ref,
    )
    people = [call.person, *await lookup.in_command(call, incident)]
    if before and was is now.level is before.level:
        await sending.send(call, message, rooms=[OPS_ROOM], people=people)
        return
    # Those who watched the old level hear too that they can stop.
    people += await audiences.audience(
        call, call.plan.incidents.watchers(max(now.level, was or now.level))
    )
    await sending.send(
        call,
        message,
        rooms=await sending.every_room(call),
        people=people + await audiences.managers(call),
    )


async def special(call: Call, args: Arguments) -> None:
    if situation := await lookup.named(call, args, "special"):
        await dialogs.start(
            call, SPECIAL, situation.incident.ref, {"reason": args.rest} if args else {}
        )


async def _special_form(turn: Turn, draft: Draft) -> Form:
    prompt = _("Why should it be treated as national until a level is declared?")
    question = Question("reason", _("Reason"), prompt, Words(), required=True)
    return Form(labelled(_("Special incident"), draft.subject), [question], reviewed=False)


async def _raise_as_special(call: Call, draft: Draft) -> None:
    situation = await lookup.load(call, draft.subject)
    declaration, reason = situation.incident.declaration, draft.get("reason", str) or ""
    if declaration and declaration.level is Level.E3:
        name = await call.store.people.name_of(declaration.by_id)
        await call.say(_("{name} has already declared {level}.", name=name, level=Level.E3.name))
        return
    situation = await lookup.save(call, situation.incident.but(special=reason))
    await call.did("special", draft.subject, reason)
    await levels.post_result(call, situation, everywhere=True, also=call.person)
    await progress.follow(call, situation)


DEPARTURE = Dialog("declare", _form, _submit)
SPECIAL = Dialog("special", _special_form, _raise_as_special, Permission.MANAGE)

PARTS = (
    Command("declare", declare, _("Declare an incident's level"), listed_for=Permission.MANAGE),
    Command(
        "special", special, _("Treat an incident as national, with a reason"), Permission.MANAGE
    ),
    DEPARTURE,
    SPECIAL,
)
