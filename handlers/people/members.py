"""Managing people in chat. Nobody grants, or takes away, more than they hold."""

from collections.abc import Iterable
from datetime import timedelta
from functools import partial

from domain.messages import Kind, Line, Message, button, compose, strong
from domain.people.members import NAME_LENGTH, ROLE_NAMES, Permission, Person, Role
from domain.plan.schema import Plan
from domain.refusals import say_which
from domain.text import Refusal, Text, _, counted, dotted, excerpt, labelled, listed, spaced, typed
from handlers.conversation import menu
from handlers.core import errands, on_call
from handlers.core.context import Call, Turn
from handlers.core.hooks import Command
from handlers.core.intent import a_key
from handlers.core.naming import find_person, named_person
from handlers.core.policy import people_rules
from handlers.core.policy.people_rules import Granted
from handlers.messaging import sending
from handlers.people import person_card
from handlers.people.person_card import describe_standing
from locales.arguments import Arguments, match_key
from locales.folding import bare

MOST_LISTED = 500  # about eight messages; a whole large roster would fill the chat for minutes
MOST_BUTTONS = 20
SHIFTS_COUNTED = timedelta(days=31)


def group_names(plan: Plan) -> dict[str, Text]:
    return {key: plan.name_of(key) for key in plan.groups}


def _standing_names(plan: Plan, roles: Iterable[Role]) -> dict[str, Text]:
    return {**{str(role): ROLE_NAMES[role] for role in roles}, **group_names(plan)}


def standing(turn: Turn, person: Person) -> Text:
    return describe_standing(turn.plan, person.roles, person.groups)


def unknown_standing(plan: Plan, word: str) -> Refusal:
    problem = _("“{text}” is not a role, a desk or a forum. These are:", text=excerpt(word))
    return Refusal(problem, listed(map(str, Role)), listed(plan.groups))


async def _managed_person(call: Call, args: Arguments, example: str) -> Person:
    person = await named_person(call, args, example)
    await people_rules.GRANT.require(call, Granted.to(person))
    return person


async def list_people(call: Call, args: Arguments) -> None:
    if ref := args.ref("P"):
        await person_card.show(call, await find_person(call, ref), args.word())
        return
    read = partial(_listed, bare(args.rest))
    await call.reply(await errands.in_background(call, "people", lambda worker: worker.read(read)))


async def _listed(wanted: str, turn: Turn) -> Message:
    people = [
        person
        for person in await turn.store.people.everyone()
        if any(wanted in bare(word) for word in (person.name, *person.roles, *person.groups))
    ]
    shown = people[:MOST_LISTED]
    reachable = {person.id for person in await turn.store.people.reachable(shown)}
    lines: list[Line] = [strong(counted("{count} person", "{count} people", len(people)))]
    for person in shown:
        warning = None if person.id in reachable else spaced("⚠️", _("Unreachable"))
        lines.append(dotted(person.ref, person.name, standing(turn, person), warning))
    if len(people) > len(shown):
        hint = _(
            "Only the first {number} are listed. To find others, add a name or a desk: {command}",
            number=len(shown),
            command=typed("people hospitals"),
        )
        lines.append(hint)
    buttons = [button(dotted(each.ref, each.name), f"people {each.ref}") for each in shown]
    return compose(Kind.REPLY, *lines, buttons=buttons if len(buttons) <= MOST_BUTTONS else ())


async def change_roles(call: Call, args: Arguments) -> None:
    """`+key` adds and `-key` takes away. Bare roles replace the roles; bare desks, the desks."""
    person = await _managed_person(call, args, "role P-2 +oncall -liaison")
    words = Arguments(args.rest.replace(",", " "))
    changes = []
    while word := words.word():
        key = match_key(word, _standing_names(call.plan, Role))
        if key is None:
            raise unknown_standing(call.plan, word)
        changes.append((word[0] if word[0] in "+-" else "=", key))
    roles = frozenset(map(Role, _changed(person.roles, changes, set(Role))))
    groups = _changed(person.groups, changes, set(call.plan.groups))
    changed = person.but(roles=roles, groups=groups)
    if changed != person:
        await save_standing(call, call.person, person, changed)
        call.person = changed if changed.id == call.person.id else call.person
    await person_card.show(call, changed, changes[-1][1] if changes and call.event.pressed else "")


def _changed(
    held: frozenset[str], changes: list[tuple[str, str]], among: set[str]
) -> frozenset[str]:
    def keys(wanted_sign: str) -> frozenset[str]:
        return frozenset(key for sign, key in changes if sign == wanted_sign and key in among)

    return ((keys("=") or held) | keys("+")) - keys("-")


async def save_standing(turn: Turn, actor: Person, before: Person, after: Person) -> None:
    await people_rules.GRANT.require_of(turn, actor, Granted.to(after))
    if not after.roles:
        command = typed(f"remove {before.ref}")
        raise Refusal(_("Everyone needs a role. To remove somebody: {command}", command=command))
    if Role.ADMIN not in after.roles:
        await require_another_admin(turn, before)
    await turn.store.people.save(after)
    await turn.record("standing", after.ref, actor, " ".join(sorted({*after.roles, *after.groups})))
    news = compose(Kind.NOTICE, _("Your roles have changed:"), standing(turn, after))
    await sending.send(turn, menu.with_commands(turn, after, news), people=[after])
    await turn.roster_changed((before, after))


async def require_another_admin(turn: Turn, person: Person) -> None:
    """One who has never joined could not sign in."""
    admins = await turn.store.people.with_role(Role.ADMIN)
    joined = {each.person_id for each in await turn.store.people.accounts(admins)}
    if person in admins and not joined - {person.id}:
        raise Refusal(_("{name} is the only admin. Appoint another first.", name=person.name))


async def remove_person(turn: Turn, actor: Person, person: Person) -> None:
    await require_another_admin(turn, person)
    await turn.store.people.remove(person.id, turn.now)
    await turn.store.outbox.withdraw_from_person(person.id)
    await turn.record("removed", person.ref, actor)
    await turn.roster_changed()


async def asks_to_remove(turn: Turn, person: Person) -> list[Text]:
    lines: list[Text] = [_("Remove {name}? They lose access at once.", name=person.name)]
    for rota in await on_call.rotas(turn):
        duties = rota.duties(turn.now, turn.now + SHIFTS_COUNTED)
        if own := [each for each in duties if each.person_id == person.id]:
            warning = _(
                "⚠️ {post}: their shifts will be empty, from {time}. In the next month: {number}.",
                post=turn.plan.name_of(rota.post),
                time=max(own[0].start, turn.now),
                number=len(own),
            )
            lines.append(warning)
    return lines


async def set_deputies(call: Call, args: Arguments) -> None:
    example = "deputy P-2 P-5 P-6"
    person = await _managed_person(call, args, example)
    if not args:
        raise say_which(example)
    ids: list[int] = []
    if args.peek() != "none":
        while args:
            ids.append((await named_person(call, args, example)).id)
    person = person.with_deputies(ids)
    await call.store.people.save(person)
    await call.did("deputies", person.ref, " ".join(f"P-{each}" for each in ids))
    await call.roster_changed()
    await person_card.show(call, person)


async def remove(call: Call, args: Arguments) -> None:
    person = await _managed_person(call, args, "remove P-2")
    await require_another_admin(call, person)
    if args.word() != "yes":
        confirm = button(_("Yes, remove"), f"remove {person.ref} yes")
        await call.say(*await asks_to_remove(call, person), buttons=[confirm])
        return
    await remove_person(call, call.person, person)
    await call.say(
        _("{name} has been removed. Also take them out of your group chats.", name=person.name)
    )


async def rename(call: Call, args: Arguments) -> None:
    if not args:
        raise Refusal(
            _("Type {command} and then the name that others should see.", command=typed("name"))
        )
    call.person = call.person.but(name=excerpt(args.rest, NAME_LENGTH))
    await call.store.people.save(call.person)
    await call.did("renamed", call.person.ref, call.person.name)
    await call.say(labelled(_("Your name"), call.person.name))


PARTS = (
    Command("name", rename, _("Change your name"), private=True),
    Command("people", list_people, _("List people"), Permission.MANAGE, private=True, takes=a_key),
    Command(
        "role", change_roles, _("Change roles, desks and forums"), Permission.MANAGE, private=True
    ),
    Command("deputy", set_deputies, _("Name somebody's deputies"), Permission.MANAGE, private=True),
    Command("remove", remove, _("Remove a person"), Permission.MANAGE, private=True),
)
