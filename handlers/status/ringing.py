"""A test page: it rings on every route at once, and shows which of them woke whom, and how fast."""

import secrets
from datetime import timedelta
from itertools import groupby

from domain.events import BROWSER
from domain.messages import Kind, Message, button, compose, strong
from domain.messaging.deliveries import Address
from domain.messaging.fallback import Route
from domain.messaging.platforms import platform_name
from domain.people.members import Permission, Person, Role
from domain.refusals import not_a_choice
from domain.status.rings import Ring
from domain.text import Refusal, Span, Text, _, counted, dotted, labelled, spaced, typed
from handlers.core import audiences, availability
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.policy import command_rules
from handlers.messaging import fallback, sending
from locales.arguments import Arguments
from locales.folding import bare

NOT_AGAIN_WITHIN = timedelta(minutes=1)  # a text or a call costs money
ANSWERS_COUNT_FOR = timedelta(days=1)
_DIGITS = 6


async def ring(call: Call, args: Arguments) -> None:
    """`/ring` for yourself, `/ring TEAM` for a role, desk or team, and `/ring CODE` to answer."""
    if not args:
        await _test(call, [call.person])
    elif (code := bare(args.rest)).isdecimal():
        await _answer(call, code)
    else:
        command_rules.require_role(call.person, Permission.MANAGE)
        names = {key: call.plan.name_of(key) for key in (*Role, *call.plan.groups)}
        if (key := args.key(names)) is None:
            raise not_a_choice(args.rest, names)
        await _test(call, await audiences.audience(call, [key]))


async def _test(call: Call, people: list[Person]) -> None:
    store = call.store
    await store.rings.forget_unanswered_before(call.now - ANSWERS_COUNT_FOR)
    if not people:
        raise Refusal(_("Nobody who can be reached has this role."))
    just_rung = await store.rings.rung_since(call.now - NOT_AGAIN_WITHIN)
    if {each.id for each in people} <= just_rung:
        raise Refusal(_("Too many attempts. Try again in {duration}.", duration=NOT_AGAIN_WITHIN))
    test = await store.settings.next_number("test pages")
    hiding = await availability.hiding(call)
    for person in people:
        addresses = [] if person.id in hiding else await _every_route(call, person)
        if not addresses:
            await _send(call, test, person, None)
        for address in addresses:
            await _send(call, test, person, address)
    await call.did("test page", "", str(len(people)))
    await sending.queue(call, await _tally(call, test), [call.private_address], _card(test))


async def _every_route(turn: Turn, person: Person) -> list[Address]:
    chats = await sending.addresses_of(turn, [person])
    devices = await sending.devices_of(turn, [e for e in chats if e.chat.platform == BROWSER])
    beyond = (fallback.address_on(turn, route, person) for route in await fallback.routes(turn))
    return [*chats, *devices, *filter(None, beyond)]


async def _send(turn: Turn, test: int, person: Person, address: Address | None) -> None:
    code, route = await _new_code(turn), address.chat.platform if address else ""
    sent = Ring(code=code, test=test, person_id=person.id, route=route, sent_at=turn.now)
    await turn.store.rings.save(sent)
    if address:
        stale_at = turn.now + fallback.STALE_AFTER
        await sending.queue(turn, _page(sent), [address], expires_at=stale_at)


async def _new_code(turn: Turn) -> str:
    while True:
        code = f"{secrets.randbelow(10**_DIGITS):0{_DIGITS}}"
        if await turn.store.rings.get(code) is None:
            return code


def _page(sent: Ring) -> Message:
    heading, command = (
        strong(_("🔔 This is a test page. Nothing has happened.")),
        f"ring {sent.code}",
    )
    if sent.route not in set(Route):
        return compose(Kind.TEST_PAGE, heading, buttons=[button(_("It rang"), command)])
    # A synthetic voice would read six digits as one large number.
    code = " ".join(sent.code) if sent.route == Route.VOICE else sent.code
    how = _("Send {command} to the bot, with this code: {code}", command=typed("ring"), code=code)
    return compose(Kind.TEST_PAGE, heading, how)


async def _answer(call: Call, code: str) -> None:
    sent = await call.store.rings.get(code)
    if sent is None or sent.person_id != call.person.id:
        raise Refusal(_("That is not the code of a test page that was sent to you."))
    if sent.answered_at is None:
        await call.store.rings.save(sent := sent.but(answered_at=call.now))
        await call.store.outbox.refresh(_card(sent.test), await _tally(call, sent.test))
    await call.say(_outcome(sent), _("If it made no sound, let the bot through do-not-disturb."))


def _card(test: int) -> str:
    return f"test page {test}"


async def _tally(turn: Turn, test: int) -> Message:
    rings = await turn.store.rings.of_test(test)
    names = {e.id: e.name for e in await turn.store.people.by_ids(r.person_id for r in rings)}
    answered = {each.person_id for each in rings if each.answered_at} & names.keys()
    heading = _("Test page: {done} of {total} answered", done=len(answered), total=len(names))
    lines = [
        dotted(names[person_id], *map(_outcome, own))
        for person_id, own in groupby(rings, lambda each: each.person_id)
        if person_id in names
    ]
    return compose(Kind.RECEIPTS, strong(heading), *lines).but(is_silent=True)


def _outcome(sent: Ring) -> Text:
    if not sent.route:
        return spaced("⚠️", _("Unreachable"))
    if sent.answered_at is None:
        return spaced("⬜", platform_name(sent.route))
    took = max(sent.answered_at - sent.sent_at, timedelta(0))
    seconds = counted("{count} second", "{count} seconds", int(took.total_seconds()))
    in_minutes = Span(seconds=int(took.total_seconds()))
    return spaced(
        "✅",
        labelled(platform_name(sent.route), seconds if took < timedelta(minutes=2) else in_minutes),
    )


def _is_a_code_or_a_key(turn: Turn, args: Arguments) -> bool:
    return args.rest.isdecimal() or a_key(turn, args)


PARTS = (
    Command(
        "ring", ring, _("Test that a page rings my phone"), private=True, takes=_is_a_code_or_a_key
    ),
)
