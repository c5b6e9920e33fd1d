"""Issuing invitations. A code is shown once and only its hash is kept."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from domain.messages import Document, Kind, Line, Link, button, compose, strong
from domain.people.codes import new_code
from domain.people.members import ROLE_NAMES, Invitation, Permission, Person, Role
from domain.plan.schema import Plan
from domain.refusals import say_which
from domain.text import Refusal, _, counted, dotted, labelled, listed, typed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.naming import find_person
from handlers.core.policy import people_rules
from handlers.core.policy.people_rules import Granted
from handlers.people.members import (
    group_names,
    unknown_standing,
)
from handlers.people.person_card import describe_standing, grantable_roles
from locales.arguments import Arguments, number_of

LINK_VALID_FOR = timedelta(minutes=15)
FIRST_LINK_VALID_FOR = timedelta(hours=1)
MOST_USES = 1000
JOIN_LINK = "join link"  # a setting that a platform with deep links fills in
WEB_ADDRESS = "web address"  # and one that the web edge does


@dataclass(frozen=True)
class Issued:
    invitation: Invitation
    code: str
    link: str | None
    browser_link: str | None


def default_expiry(turn: Turn) -> datetime:
    return turn.now + timedelta(hours=turn.plan.invitations.valid_hours)


async def issue(
    turn: Turn,
    issuer: Person | None,
    *,
    roles: frozenset[Role] = frozenset(),
    groups: frozenset[str] = frozenset(),
    person: Person | None = None,
    uses: int = 1,
    expires_at: datetime | None = None,
) -> Issued:
    if not 1 <= uses <= MOST_USES:
        raise Refusal(_("An invitation is for 1 to {most} people.", most=MOST_USES))
    if not roles and not person:
        raise Refusal(_("Name a role. These are:"), listed(map(str, Role)))
    code = new_code()
    invitation = await turn.store.invitations.add(
        code,
        expires_at or default_expiry(turn),
        roles=roles,
        groups=groups,
        person_id=person.id if person else None,
        issuer_id=issuer.id if issuer else None,
        uses=uses,
    )
    detail = person.ref if person else " ".join(sorted({*roles, *groups}))
    await turn.record("invited", invitation.ref, issuer, detail)
    link = await turn.store.settings.get(JOIN_LINK)
    address = await turn.store.settings.get(WEB_ADDRESS)
    return Issued(invitation, code, link and link + code, address and f"{address}/signin/{code}")


def read_standing(plan: Plan, text: str) -> tuple[frozenset[Role], frozenset[str]]:
    """Roles, desks and forums, by key or by name, with commas or spaces between."""
    args = Arguments(re.sub("[,;/|،؛、，・]", " ", text))
    roles, groups = set(), set()
    while args:
        if role := args.key(ROLE_NAMES):
            roles.add(role)
        elif group := args.key(group_names(plan)):
            groups.add(group)
        else:
            raise unknown_standing(plan, args.word())
    return frozenset(roles), frozenset(groups)


def instructions(plan: Plan, issued: Issued) -> list[Line]:
    """Ends with the bare code, which scripts rely on."""
    invitation = issued.invitation
    uses = counted("for {count} person", "for {count} people", invitation.uses_left)
    lines: list[Line] = [strong(dotted(_("Invitation {ref}", ref=invitation.ref), uses))]
    if invitation.roles:
        lines.append(describe_standing(plan, invitation.roles, invitation.groups))
    lines.append(labelled(_("Valid until"), invitation.expires_at))
    if issued.link:
        lines += [_("On Telegram, open this link and tap Start:"), Link(url=issued.link)]
    if issued.browser_link:
        lines += [_("In a browser, open this link:"), Link(url=issued.browser_link)]
    return [*lines, _("To join by code, send it to the bot in a private message:"), issued.code]


async def first_step(turn: Turn, *, with_link: bool) -> list[Line]:
    """For the service's output. Where that may be kept in a log, it must not hold a code."""
    if await turn.store.people.present(await turn.store.people.with_role(Role.ADMIN)):
        return [_("For a link that signs you in, run: {command}", command="opsroom signin")]
    if not with_link:
        command = "opsroom invite --role admin"
        return [_("There is no admin yet. To invite one, run: {command}", command=command)]
    admins = await turn.store.people.with_role(Role.ADMIN)
    issued = await issue(
        turn,
        None,
        roles=frozenset([Role.ADMIN]),
        person=admins[0] if admins else None,
        expires_at=turn.now + FIRST_LINK_VALID_FOR,
    )
    return [_("To sign in as the first admin, open this link:"), issued.browser_link or issued.code]


async def hand_over(call: Call, *lines: Line, file: Document | None = None) -> None:
    lost = _("The bot restarted before it could show you the code. Please ask for a new one.")
    stored = await call.reply(compose(Kind.REPLY, lost), privately=True)
    secret = compose(Kind.REPLY, *lines, file=file).but(is_secret=True)
    call.store.outbox.send_instead(stored, secret)
    call.replies[-1] = secret


async def invite(call: Call, args: Arguments) -> None:
    if not args:
        await _offer_roles(call)
        return
    if ref := args.ref("P"):
        await _invite_again(call, ref)
        return
    *named, last = args.rest.split()
    uses = Arguments(last).number()
    roles, groups = read_standing(call.plan, args.rest if uses is None else " ".join(named))
    if not roles:
        await _offer_roles(call)
        return
    await people_rules.GRANT.require(call, Granted(roles, groups))
    if call.event.pressed and not groups and uses is None:
        await _offer_groups(call, ",".join(roles))
        return
    uses = 1 if uses is None else uses
    issued = await issue(call, call.person, roles=roles, groups=groups, uses=uses)
    await hand_over(call, *instructions(call.plan, issued))


async def _invite_again(call: Call, ref: str) -> None:
    """For somebody on the roster who has not joined, or who has lost their phone."""
    person = await find_person(call, ref)
    if await call.store.people.accounts([person]):
        await people_rules.REPLACE_AN_ACCOUNT.require(call)
    await people_rules.GRANT.require(call, Granted.to(person))
    issued = await issue(call, call.person, person=person)
    await hand_over(call, person.name, *instructions(call.plan, issued))


async def _offer_roles(call: Call) -> None:
    grantable = await grantable_roles(call)
    await call.say(
        _("Invite somebody in which role?"),
        _("For five people at once: {example}", example=typed("invite liaison hospitals 5")),
        buttons=[button(ROLE_NAMES[role], f"invite {role}") for role in grantable],
    )


async def _offer_groups(call: Call, roles: str) -> None:
    groups = group_names(call.plan)
    buttons = [button(name, f"invite {roles} {key}") for key, name in groups.items()]
    neither = button(_("None"), f"invite {roles} 1")
    await call.say(_("For which desk or forum?"), buttons=[*buttons, neither])


async def link(call: Call, args: Arguments) -> None:
    expires_at = call.now + LINK_VALID_FOR
    issued = await issue(call, call.person, person=call.person, expires_at=expires_at)
    warning = _("Use this from your account on the other platform. Whoever uses it becomes you.")
    await hand_over(call, warning, *instructions(call.plan, issued))


async def revoke(call: Call, args: Arguments) -> None:
    ref = args.ref("INV")
    invitation = await call.store.invitations.get(number_of(ref)) if ref else None
    if invitation is None:
        raise say_which("revoke INV-1")
    await people_rules.GRANT.require(call, Granted.to(invitation))
    await call.store.invitations.set_uses_left(invitation.id, 0)
    await call.did("revoked", invitation.ref)
    await call.say(_("{ref} can no longer be used.", ref=invitation.ref))


PARTS = (
    Command("link", link, _("Link your Telegram and Slack accounts"), private=True),
    Command("invite", invite, _("Invite people"), Permission.MANAGE, private=True, takes=a_key),
    Command("revoke", revoke, _("Revoke an invitation"), Permission.MANAGE, private=True),
)
