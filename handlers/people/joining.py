"""Getting in with an invitation, and what a stranger sees."""

from datetime import timedelta

from domain.events import Incoming, Sender
from domain.messages import Kind, Message, button, compose, strong
from domain.messaging.deliveries import Address
from domain.people.codes import code_in, looks_like_code
from domain.people.members import NAME_LENGTH, Invitation, Person, Role
from domain.text import Refusal, Text, _, dotted, excerpt
from handlers.conversation import menu, todo
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command, Doorkeeper
from handlers.core.policy import people_rules
from handlers.core.policy.people_rules import Granted
from handlers.core.strangers import NEEDS_INVITATION, language_for
from handlers.messaging import sending
from handlers.people.members import standing
from locales.arguments import Arguments

KNOCK_WINDOW = timedelta(minutes=15)
MOST_GUESSES = 5
MOST_REPLIES = 6

# One answer for wrong, used, revoked and expired, so that a guess teaches nothing.
NOT_VALID = _("That invitation is not valid. Ask your manager for a new one.")
_TOO_MANY = _("Too many attempts. Try again in {duration}.", duration=KNOCK_WINDOW)


async def greet_stranger(turn: Turn, event: Incoming, sender: Sender, code: str) -> None:
    if event.chat.shared:
        return
    if not code and (listed := await _admit_by_email(turn, sender)):
        await _greet(turn, sender, listed)
        return
    try:
        if not code:
            raise Refusal(NEEDS_INVITATION)
        person = await _admit(turn, sender, await _invitation(turn, sender, code), None)
    except Refusal as refusal:
        await _turn_away(turn, sender, refusal.reasons[0])
        return
    await _greet(turn, sender, person)


async def _admit_by_email(turn: Turn, sender: Sender) -> Person | None:
    """Never in place of an account that they have, and never as an admin."""
    if not (sender.email and turn.plan.invitations.by_slack_email):
        return None
    people, email = turn.store.people, sender.email.casefold()
    found = [e for e in await people.everyone() if (e.contact.email or "").casefold() == email]
    platforms = {each.platform for each in await people.accounts(found)}
    if len(found) != 1 or sender.platform in platforms or Role.ADMIN in found[0].roles:
        return None
    [person] = found
    await people.link(person.id, sender)
    await turn.record("joined", person.ref, person, f"e-mail {sender.platform}")
    await turn.roster_changed()
    return person


async def _greet(turn: Turn, sender: Sender, person: Person) -> None:
    address = Address(chat=sender.private_chat, language=person.language, person_id=person.id)
    await turn.answer(address, _welcome(turn, person))


async def admit_device(turn: Turn, newcomer: Sender, code: str) -> Person:
    """Where we make the accounts ourselves, all of a person's devices share one."""
    invitation = await _invitation(turn, newcomer, code)
    accounts = await turn.store.people.accounts(
        await turn.store.people.by_ids([invitation.person_id])
    )
    own = next((each for each in accounts if each.platform == newcomer.platform), None)
    sender = newcomer.but(id=own.user_id) if own else newcomer
    person = await _admit(turn, sender, invitation, None)
    if own is None:
        await _greet(turn, sender, person)
    return person


async def standing_invitation(turn: Turn, code: str) -> Invitation | None:
    """Looking at it does not use it up."""
    is_code = looks_like_code(code)
    invitation = await turn.store.invitations.usable(code, turn.now) if is_code else None
    return invitation if invitation and await _still_stands(turn, invitation) else None


async def _turn_away(turn: Turn, sender: Sender, reason: Text) -> None:
    """Only a few answers, so that strangers cannot use up the platform's rate."""
    invitations = turn.store.invitations
    if await invitations.knocks_since(sender, "reply", turn.now - KNOCK_WINDOW) < MOST_REPLIES:
        await invitations.add_knock(sender, "reply", turn.now)
        address = Address(chat=sender.private_chat, language=language_for(turn, sender))
        await turn.answer(address, compose(Kind.REFUSAL, reason))


async def start(call: Call, args: Arguments) -> None:
    if not args:
        await call.reply(await todo.with_menu(call, call.person))
        return
    try:
        invitation = await _invitation(call, call.sender, code_in(args.rest) or args.word())
        call.person = await _admit(call, call.sender, invitation, call.person)
    except Refusal as refusal:
        # Not raised, which would roll back the count of guesses.
        await call.reply(compose(Kind.REFUSAL, *refusal.reasons))
        return
    await call.reply(_welcome(call, call.person))


async def _invitation(turn: Turn, sender: Sender, code: str) -> Invitation:
    invitations = turn.store.invitations
    if await invitations.knocks_since(sender, "guess", turn.now - KNOCK_WINDOW) >= MOST_GUESSES:
        raise Refusal(_TOO_MANY)
    invitation = await standing_invitation(turn, code)
    if invitation is None:
        await invitations.add_knock(sender, "guess", turn.now)
        raise Refusal(NOT_VALID)
    return invitation


async def _still_stands(turn: Turn, invitation: Invitation) -> bool:
    """An invitation is worth no more than its issuer could grant today."""
    people = turn.store.people
    roles, groups = invitation.roles, invitation.groups
    if invitation.person_id:
        invitee = await people.get(invitation.person_id)
        if invitee is None:
            return False
        roles, groups = invitee.roles, invitee.groups
    if invitation.issuer_id in (None, invitation.person_id):
        return True
    issuer = await people.get(invitation.issuer_id)
    granted = Granted(roles, groups)
    return issuer is not None and await people_rules.GRANT.allows(turn, issuer, granted)


async def _admit(
    turn: Turn, sender: Sender, invitation: Invitation, known: Person | None
) -> Person:
    people = turn.store.people
    if person := await people.get(invitation.person_id):
        if known and known.id != person.id:
            raise Refusal(_("This account already belongs to {name}.", name=known.name))
    elif known:
        person = known.but(
            roles=known.roles | invitation.roles, groups=known.groups | invitation.groups
        )
        await people.save(person)
    else:
        name = excerpt(sender.name, NAME_LENGTH) or sender.id
        language = language_for(turn, sender)
        person = await people.add(name, language, invitation.roles, invitation.groups)
    if person == known:
        return person  # a second tap on the link, or on somebody else's, uses nothing up
    await people.link(person.id, sender)
    await turn.store.invitations.set_uses_left(invitation.id, invitation.uses_left - 1)
    await turn.record("joined", person.ref, person, f"{invitation.ref} {sender.platform}")
    issuers = await people.by_ids([invitation.issuer_id])
    news = _("Joined: {person}", person=dotted(person.ref, person.name, standing(turn, person)))
    notice = compose(Kind.NOTICE, news).but(is_silent=True)
    await sending.send(turn, notice, people=sending.without(issuers, person))
    await turn.roster_changed()
    return person


def _welcome(turn: Turn, person: Person) -> Message:
    message = compose(
        Kind.REPLY,
        strong(_("Welcome, {name}.", name=person.name)),
        standing(turn, person),
        _("You can simply write or speak to me, or tap a button to begin."),
        buttons=[*menu.buttons(turn, person), button(_("Test that a page rings my phone"), "ring")],
    )
    return menu.with_commands(turn, person, message)


def _is_one_code(turn: Turn, args: Arguments) -> bool:
    word = args.word()
    return not args and any(character.isdigit() for character in word)


PARTS = (Command("start", start, private=True, takes=_is_one_code), Doorkeeper(greet_stranger))
