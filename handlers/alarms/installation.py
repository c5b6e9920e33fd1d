"""Installing a unit. It is in service once both the control room and the NOC have confirmed."""

from domain.alarms import Service, Site, Unit
from domain.checklists import Checklist, Status, Step, numbered
from domain.messages import Kind, Message, compose
from domain.people.members import OPS_ROOM
from domain.relations import About
from domain.text import Refusal, _, dotted
from handlers.checklists import checklist
from handlers.core.context import Call, Turn
from handlers.core.policy import alarm_rules
from handlers.items import decision_items
from handlers.messaging import sending
from locales.arguments import Arguments

_CONFIRMED_BY = {8: "control-room", 9: "noc"}
_STEPS = (
    Step(1, _("The facility's request is received")),
    Step(2, _("The security department approves it")),
    Step(3, _("The cost is estimated")),
    Step(4, _("The budget transfer is confirmed")),
    Step(5, _("The NOC assigns and configures a unit")),
    Step(6, _("A date is agreed")),
    Step(7, _("The supplier installs it and tests alarm, voice, video, name, address and number")),
    Step(8, _("The control room confirms the test")),
    Step(9, _("The NOC confirms the test")),
    Step(10, _("The site's details are recorded")),
    Step(11, _("It is fixed to the wall and on mains power")),
    Step(12, _("The security officer checks the record and tells those concerned")),
)


def _owner(unit: Unit, site: Site, holder_id: int) -> checklist.Owner:
    subject = f"{unit.id} install{unit.installation}"

    async def refresh(turn: Turn) -> None:
        await turn.store.outbox.refresh(subject, await _card(turn, unit, site, holder_id))

    return checklist.Owner(subject, dotted(site.name, unit.id), refresh, "unit", holder_id)


async def _card(turn: Turn, unit: Unit, site: Site, holder_id: int) -> Message:
    steps = _STEPS if unit.installation == 0 else _STEPS[6:]  # a replacement needs no new budget
    card = await checklist.card(
        turn, _owner(unit, site, holder_id), Checklist("", _("Installation"), steps)
    )
    return card.but(ref=None)


async def work_on(call: Call, unit: Unit, site: Site, args: Arguments) -> None:
    owner, number = _owner(unit, site, call.person.id), args.number()
    step = numbered(_STEPS, number)
    if step is None:
        await sending.send(
            call,
            await _card(call, unit, site, call.person.id),
            people=[call.person],
            card=owner.subject,
        )
        return
    if step.number in _CONFIRMED_BY:
        await _require_confirmer(call, owner.subject, step.number)
    await checklist.work_on(call, owner, step, args)
    marks = await call.store.checklists.marks(owner.subject)
    confirmed = all(
        number in marks and marks[number].status is Status.DONE for number in _CONFIRMED_BY
    )
    if confirmed and unit.service is Service.INSTALLING:
        silent_from = call.now if unit.key_hash else None
        await call.store.sites.save_unit(unit.but(service=Service.WORKING, silent_from=silent_from))
        await decision_items.settle(call, [About.FAULT.of(unit.id)], call.person)
        news = _("✅ The panic button {unit} is in service.", unit=owner.title)
        people = await call.store.people.by_ids(
            [*site.manager_ids, *site.officer_ids, call.person.id]
        )
        await sending.send(call, compose(Kind.UNIT, news), people=people, rooms=[OPS_ROOM])


async def _require_confirmer(call: Call, subject: str, number: int) -> None:
    """Two different people, each of that team; where a team is empty, the room's own staff."""
    team = _CONFIRMED_BY[number]
    belongs = await alarm_rules.CONFIRM_FOR_TEAM.allows(call, call.person, team)
    [other] = [
        await call.store.checklists.mark(subject, each) for each in _CONFIRMED_BY if each != number
    ]
    if not belongs or (other.status is Status.DONE and other.marked_by == call.person.id):
        raise Refusal(
            _(
                "That confirmation is for {team}, and one person cannot give both.",
                team=call.plan.name_of(team),
            )
        )
