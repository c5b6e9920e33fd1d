"""The doctor's look at the stored data: would a page reach somebody, tonight and next week?"""

from datetime import timedelta

from domain.messaging.fallback import Route
from domain.messaging.platforms import platform_name
from domain.people.members import Role
from domain.status.findings import Finding
from domain.text import Text, _, counted, dotted, first_of, labelled, listed, typed
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.feed_alerts import sources
from handlers.rota.wording import stretch
from handlers.status import outages, watchdog

ROTA_AHEAD = timedelta(days=7)
MOST_NAMED = 10


async def findings(turn: Turn, routes: list[Route]) -> list[Finding]:
    return [
        *await _replica(turn),
        *await _rival(turn),
        await _admins(turn),
        await _on_call(turn),
        *await _untested(turn),
        await _unreachable(turn),
        *await _gaps(turn),
        *[await _addresses(turn, route) for route in routes],
        *[await _source(turn, key) for key, each in turn.plan.feeds.items() if each.url],
        await _failures(turn),
        *await _promises(turn),
    ]


async def _replica(turn: Turn) -> list[Finding]:
    if not await turn.store.sql.awaits_a_replica():
        return []
    problem = _("Nothing can be stored, since it waits for a replica that is not connected.")
    remedy = _("Start the replica, or clear {key}.", key="synchronous_standby_names")
    return [Finding("PostgreSQL", problem, remedy)]


async def _rival(turn: Turn) -> list[Finding]:
    is_active = await outages.rival_is_active(turn, "telegram")
    return [Finding(platform_name("telegram"), outages.rival_news("telegram"))] if is_active else []


async def _promises(turn: Turn) -> list[Finding]:
    subject = _("Watchdog")
    restart = _("See that the service is running, and read its log.")
    return [
        Finding(subject, each.text, restart if each.is_own_fault else each.remedy)
        for each in await watchdog.breaches(turn)
    ] or [Finding(subject)]


def _some(names: list[Text]) -> Text:
    return listed(first_of(names, MOST_NAMED))


async def _admins(turn: Turn) -> Finding:
    if await turn.store.people.reachable(await turn.store.people.with_role(Role.ADMIN)):
        return Finding(_("Admin"))
    return Finding(
        _("Admin"), _("Nobody who can be reached has this role."), "opsroom invite --role admin"
    )


async def _on_call(turn: Turn) -> Finding:
    if await turn.store.people.reachable(await on_call.for_the_room(turn)):
        return Finding(_("On call"))
    return Finding(
        _("On call"), _("Nobody who can be reached has this role."), typed("invite oncall")
    )


async def _untested(turn: Turn) -> list[Finding]:
    tested, people = (
        await turn.store.rings.ever_answered(),
        await turn.store.people.with_role(Role.ONCALL),
    )
    names: list[Text] = [each.name for each in people if each.id not in tested]
    advice = labelled(_("Never answered a test page"), _some(names))
    return [Finding(_("On call"), remedy=typed("ring oncall"), advice=advice)] if names else []


async def _unreachable(turn: Turn) -> Finding:
    people = await turn.store.people.everyone()
    reachable = {each.id for each in await turn.store.people.reachable(people)}
    lost = [each for each in people if each.id not in reachable]
    if not lost:
        return Finding(_("People"))
    names: list[Text] = [dotted(each.ref, each.name) for each in lost]
    remedy = _(
        "Ask them to unblock the bot, or give them a new code: {command}",
        command=typed(f"invite {lost[0].ref}"),
    )
    return Finding(_("People"), labelled(_("Unreachable"), _some(names)), remedy)


async def _gaps(turn: Turn) -> list[Finding]:
    found = []
    for rota in await on_call.rotas(turn):
        gaps = [stretch(each) for each in await on_call.gaps(turn, rota, turn.now + ROTA_AHEAD)]
        subject = dotted(_("Rota"), turn.plan.name_of(rota.post))
        problem = labelled(_("Nobody who can be reached is on"), _some(gaps))
        found.append(
            Finding(subject, problem, typed(f"rota {rota.post}")) if gaps else Finding(subject)
        )
    return found


async def _addresses(turn: Turn, route: Route) -> Finding:
    people = await turn.store.people.with_role(Role.ONCALL, Role.MANAGER)
    code = turn.plan.fallback.country_code
    names: list[Text] = [each.name for each in people if not route.address_of(each.contact, code)]
    if not names:
        return Finding(platform_name(route))
    remedy = _(
        "Add it to the roster. A local number also needs {key} in the plan.",
        key="fallback.country_code",
    )
    return Finding(
        platform_name(route), labelled(_("No address that can be used"), _some(names)), remedy
    )


async def _source(turn: Turn, key: str) -> Finding:
    name, since = sources.name_of(turn, key), (await sources.state_of(turn, key)).failing_since
    if since is None:
        return Finding(name)
    remedy = _("Check {key}, and that this machine can reach it.", key=f"feeds.{key}.url")
    return Finding(name, _("Failing since {time}", time=since), remedy)


async def _failures(turn: Turn) -> Finding:
    recent = [e for e in await turn.store.inputs.failed() if e.at > turn.now - timedelta(days=7)]
    if not recent:
        return Finding(_("Inputs"))
    problem = counted(
        "{count} has failed this week.", "{count} have failed this week.", len(recent)
    )
    return Finding(_("Inputs"), problem, "opsroom export failures")
