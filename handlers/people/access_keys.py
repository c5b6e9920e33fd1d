"""Passes for the web edge: sessions, the wall's links and API keys. Only their hashes are kept."""

from dataclasses import dataclass
from datetime import timedelta

from domain.events import BROWSER, Sender
from domain.messages import Line, Link, button, strong
from domain.people.access_keys import SCOPES, Grant, Pass
from domain.people.codes import hash_code, new_code
from domain.people.members import NAME_LENGTH, Permission, Person
from domain.refusals import no_such, not_a_choice, say_which
from domain.text import Refusal, Text, _, dotted, excerpt, labelled, listed, typed
from handlers.core import trusted_time
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, EveryDay
from handlers.core.naming import named_person
from handlers.core.policy import people_rules
from handlers.core.policy.people_rules import Granted
from handlers.people import invitations, joining
from locales.arguments import Arguments, read_ref

SESSION_LASTS = timedelta(days=90)


@dataclass(frozen=True)
class Holder:
    held: Pass
    person: Person | None


async def holder(turn: Turn, code: str) -> Holder | None:
    """A pass is worth no more than its owner's roles today."""
    now = await trusted_time.now(turn)
    held = await turn.store.passes.with_code(code, now) if code.isascii() else None
    if held is None or held.person_id is None:
        return Holder(held, None) if held else None
    person = await turn.store.people.get(held.person_id)
    is_good = person and await people_rules.HOLD_PASS.allows(turn, person, held)
    return Holder(held, person) if is_good else None


async def _issue(
    turn: Turn, grants: list[Grant], name: str, owner: Person | None
) -> tuple[Pass, str]:
    code, is_session = new_code() + new_code(), Grant.SESSION in grants
    issued = Pass(
        id=await turn.store.settings.next_number("passes"),
        code_hash=hash_code(code),
        grants=tuple(grants),
        name=excerpt(name, NAME_LENGTH),
        person_id=owner.id if owner else None,
        expires_at=turn.now + SESSION_LASTS if is_session else None,
    )
    await turn.store.passes.save(issued)
    await turn.record("pass issued", issued.ref, owner, " ".join(grants))
    return issued, code


async def sign_in(turn: Turn, code: str, name: str, locale: str | None) -> str:
    """Uses an invitation up, and returns a session's code."""
    newcomer = Sender(platform=BROWSER, id=new_code(), name=name, locale=locale)
    return await open_session(turn, await joining.admit_device(turn, newcomer, code))


async def open_session(turn: Turn, person: Person) -> str:
    _issued, code = await _issue(turn, [Grant.SESSION], "", person)
    return code


async def renew(turn: Turn, session: Pass) -> None:
    """So that nobody who uses it finds themselves signed out in an emergency."""
    await turn.store.passes.save(session.but(expires_at=turn.now + SESSION_LASTS))


async def end(turn: Turn, ended: Pass, actor: Person | None) -> None:
    """With their last session gone, a page to somebody's browser would reach nobody."""
    await turn.store.passes.delete(ended)
    await turn.record("pass ended", ended.ref, actor)
    is_session = Grant.SESSION in ended.grants
    if is_session and ended.person_id and not await turn.store.passes.sessions_of(ended.person_id):
        await turn.store.people.unlink(ended.person_id, BROWSER)
        await turn.roster_changed()


async def _end_expired(turn: Turn) -> None:
    for each in await turn.store.passes.expired(await trusted_time.now(turn)):
        await end(turn, each, None)


async def sign_in_link(turn: Turn, person: Person, issuer: Person | None) -> list[Line]:
    expires_at = turn.now + invitations.LINK_VALID_FOR
    issued = await invitations.issue(turn, issuer, person=person, expires_at=expires_at)
    if issued.browser_link is None:
        raise _not_serving()
    warning = _("This link works once. Whoever opens it is signed in as {name}.", name=person.name)
    return [warning, labelled(_("Valid until"), expires_at), Link(url=issued.browser_link)]


async def wall_link(turn: Turn, name: str, owner: Person | None) -> list[Line]:
    address = await turn.store.settings.get(invitations.WEB_ADDRESS)
    if address is None:
        raise _not_serving()
    issued, code = await _issue(turn, [Grant.WALL], name, owner)
    about = _("{ref} shows the board to whoever has this link, until revoked:", ref=issued.ref)
    return [about, Link(url=f"{address}/wall/{code}")]


async def calendar_link(turn: Turn, person: Person) -> str:
    """It ends their earlier one."""
    address = await turn.store.settings.get(invitations.WEB_ADDRESS)
    if address is None:
        raise _not_serving()
    await end_calendar(turn, person)
    _issued, code = await _issue(turn, [Grant.CALENDAR], "", person)
    return f"{address}/calendar/{code}.ics"


async def end_calendar(turn: Turn, person: Person) -> None:
    for each in await turn.store.passes.keys():
        if each.person_id == person.id and Grant.CALENDAR in each.grants:
            await end(turn, each, person)


def _not_serving() -> Refusal:
    return Refusal(_("The board has no address yet. Start it: {command}", command="opsroom run"))


async def new_key(turn: Turn, name: str, scopes: str, owner: Person | None) -> list[Line]:
    """Ends with the bare key, which scripts rely on."""
    wanted = dict.fromkeys(scopes.lower().replace(",", " ").split())
    if not wanted or not set(wanted) <= set(SCOPES):
        raise not_a_choice(scopes, SCOPES)
    issued, code = await _issue(turn, [Grant(each) for each in wanted], name, owner)
    return [await _describe(turn, issued), _("The key is shown only this once:"), code]


async def _describe(turn: Turn, key: Pass) -> Text:
    owner = await turn.store.people.name_of(key.person_id) if key.person_id else None
    return dotted(key.ref, key.name, listed(map(str, key.grants)), owner)


async def listing(turn: Turn) -> list[Line]:
    keys = [await _describe(turn, each) for each in await turn.store.passes.keys()]
    return [strong(_("Keys and wall links")), *(keys or [_("None")])]


async def revoke(turn: Turn, ref: str, actor: Person | None) -> Text:
    key = next((each for each in await turn.store.passes.keys() if each.ref == read_ref(ref)), None)
    if key is None or (actor and not await people_rules.HOLD_PASS.allows(turn, actor, key)):
        raise no_such(excerpt(ref) or "—", "keys")
    await end(turn, key, actor)
    return _("{ref} can no longer be used.", ref=key.ref)


async def web(call: Call, args: Arguments) -> None:
    """`/web` gives you a sign-in link. `/web off [PERSON]` signs out of every browser."""
    if not args:
        await invitations.hand_over(call, *await sign_in_link(call, call.person, call.person))
        return
    if args.word() != "off":
        raise say_which("web off")
    person = await named_person(call, args, "web off P-2") if args else call.person
    if person != call.person:
        await people_rules.GRANT.require(call, Granted.to(person))
    for session in await call.store.passes.sessions_of(person.id):
        await end(call, session, call.person)
    await call.say(_("{name} is signed out of every browser.", name=person.name))


async def wall(call: Call, args: Arguments) -> None:
    await invitations.hand_over(call, *await wall_link(call, args.rest, call.person))


async def keys(call: Call, args: Arguments) -> None:
    action = args.word()
    if action == "revoke":
        await call.say(await revoke(call, args.rest, call.person))
    elif action == "new":
        await people_rules.MAKE_KEYS.require(call)
        scopes = args.word()
        await invitations.hand_over(call, *await new_key(call, args.rest, scopes, call.person))
    else:
        buttons = [
            button(_("Revoke {ref}", ref=each.ref), f"keys revoke {each.ref}")
            for each in await call.store.passes.keys()
            if await people_rules.HOLD_PASS.allows(call, call.person, each)
        ]
        hint = labelled(_("An admin makes a key with"), typed("keys new read,items NAME"))
        await call.say(*await listing(call), hint, buttons=buttons)


PARTS = (
    Command("web", web, _("Get a link to the board and the browser chat"), private=True),
    Command("wall", wall, _("Get a read-only link for the wall"), Permission.MANAGE, private=True),
    Command("keys", keys, _("Keys and wall links"), Permission.MANAGE, private=True),
    EveryDay(_end_expired),
)
