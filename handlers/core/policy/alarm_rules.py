"""Who may answer an alarm, and who looks after a site's units."""

from domain.alarms import Site
from domain.items import Item
from domain.people.members import Permission, Person
from domain.relations import Purpose
from handlers.core.context import Turn
from handlers.core.policy import item_rules, roll_call_rules, sight
from handlers.core.policy.rule import ADMIN, MANAGER, WATCHER, Right, Rule, listed_on, named, team


async def _is_on_scene(turn: Turn, person: Person, item: Item) -> bool:
    """The patrol that was sent, and the site's manager, who manages an incident there."""
    alarm = await turn.store.sites.alarm(item.ref)
    if alarm and alarm.site and person.id in alarm.site.manager_ids:
        return True
    return await roll_call_rules.was_asked(turn, person, Purpose.PATROL.of(item.ref).subject)


async def _is_kept_informed(turn: Turn, person: Person, item: Item) -> bool:
    alarm = await turn.store.sites.alarm(item.ref)
    return bool(alarm and alarm.site and person.id in alarm.site.officer_ids)


async def _stands_in_for_an_empty(turn: Turn, person: Person, key: str) -> bool:
    return person.may(Permission.WATCH) and not await turn.store.people.in_group(key)


async def _is_in_team(turn: Turn, person: Person, key: str) -> bool:
    return key in person.groups


_CONTROL_ROOM, _NOC = team(sight.CONTROL_ROOM), team("noc")

OPERATE = Rule(WATCHER, _CONTROL_ROOM, item_rules.was_paged)
REPORT_FROM_SCENE = Rule(WATCHER, _is_on_scene)
CLOSE = Rule(OPERATE.allows, _is_on_scene)
# What the caller says, and who was involved. Having pressed the button is no ground.
HEAR_DETAILS = Rule(CLOSE.allows, _is_kept_informed, named(lambda plan: plan.alarms.summary_to))

LOOK_AFTER = Rule[Site](
    WATCHER,
    team(sight.CONTROL_ROOM, "noc", "patrol"),
    listed_on(lambda site: [*site.manager_ids, *site.patrol_ids, *site.officer_ids]),
)
AGREE_TO_A_TEST = Right(WATCHER, _CONTROL_ROOM)
ADD_A_UNIT = Right(MANAGER, _NOC)
KEEP_KEYS = Right(ADMIN, _NOC)
CONFIRM_FOR_TEAM = Rule(_is_in_team, _stands_in_for_an_empty)
