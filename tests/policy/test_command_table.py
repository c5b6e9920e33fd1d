"""Every command, by every player, against the table in docs/authority.md."""

import pytest

from handlers.people.invitations import WEB_ADDRESS
from tests.policy.tables import COMMANDS, PLAYERS, named
from tests.support.rehearsal import attempt
from tests.support.world import PROCEDURES, assessment, news

MANAGERS = {"commander", "manager", "province", "admin"}
GROUPS = {
    "all": set(PLAYERS),
    "nobody": set(),
    "managers": MANAGERS,
    "watchers": MANAGERS | {"duty"},
}
SECRETS = {
    "oxygen": GROUPS["watchers"] | {"nurse", "field"},
    "Palm St": GROUPS["watchers"] | {"operator", "patrol", "teacher", "principal"},
}
SCENE = f"""
person leaver participant en
stranger stranger
site North school; address=12 Palm St; unit=U-1; enrolled=teacher; manager=principal
clerk: Something is wrong
clerk: /news
clerk taps Flood
admin: /remove leaver yes
admin: /invite liaison
admin: /forum add hospital-forum 09:10
field: /issue hospitals No oxygen in ward 1
field: /issue hospitals No oxygen in ward 2
field: /escalate HOS-2
field: /issue hospitals No oxygen in ward 3
field: /resolve HOS-3
{news()}
commander: /confirm NEWS-1 eoc
{assessment("dead 20")}
{assessment("dead 2", "Another place", "Baravat", "?")}
field: /need INC-1 Tents
commander: /declare INC-1 E1 judgement As a precaution
{news()}
commander: /confirm NEWS-2 eoc
province: /declare INC-2 E2 judgement As a precaution
{news()}
commander: /decide Fetch oxygen
commander: hospitals
commander: field
commander: in 2 hours
commander: /send
admin: /rota set ops duty admin
admin: /handover ops duty
switchboard: /callout Bus crash; 40
switchboard: /send
surgeon: /card commander
teacher: /sos
teacher: /cancel
operator: /alarm ALM-1 patrol
"""


@pytest.fixture
async def scene(make_world):
    standings = {name: standing.partition(" ") for name, standing in PLAYERS.items()}
    cast = [f"person {name} {role} en {team}" for name, (role, _, team) in standings.items()]
    world = await make_world("\n".join(cast) + SCENE, "procedures.open_problems = true")
    await world.read(lambda store: store.settings.put(WEB_ADDRESS, "http://127.0.0.1"))
    return world


def where_needed(text):
    return "media" if text.startswith(("/bind", "/unbind")) else None


def test_the_table_has_every_command_and_says_where_it_answers():
    listed = {(text.split()[0][1:], place) for text, _who, place in COMMANDS}
    assert listed == {
        (name, "private" if each.private else "any" if each.any_room else "ops")
        for name, each in PROCEDURES.commands.items()
    }


async def test_each_command_is_for_those_whom_the_table_names(scene):
    wrong = {}
    async with (await scene.drill.core()).workspace.turn() as turn:
        for text, who, _place in COMMANDS:
            allowed = set()
            for player in PLAYERS:
                sent, has_acted = await attempt(turn, player, text, where_needed(text))
                if any(each["kind"] == "refusal" for each in sent):
                    assert not has_acted, (player, text)
                else:
                    allowed.add(player)
                for secret, readers in SECRETS.items():
                    shown_to = {e["chat"] for e in sent if secret in e["body"] and not e["shared"]}
                    assert shown_to <= readers, (player, text, secret)
            if difference := allowed ^ named(who, GROUPS):
                wrong[text] = sorted(difference)
    assert not wrong, str(wrong)


async def test_no_command_does_anything_for_a_stranger_or_for_somebody_removed(scene):
    async with (await scene.drill.core()).workspace.turn() as turn:
        for player in ("stranger", "leaver"):
            for text, _who, _place in COMMANDS:
                sent, has_acted = await attempt(turn, player, text)
                assert [each["kind"] for each in sent] == ["refusal"], text
                assert not has_acted, text


@pytest.mark.parametrize("room", ["media", "ops"])
async def test_a_room_is_answered_only_with_what_it_may_see(scene, room):
    async with (await scene.drill.core()).workspace.turn() as turn:
        for text, who, place in COMMANDS:
            for player in sorted(named(who, GROUPS))[:3]:
                sent, _has_acted = await attempt(turn, player, text, room)
                here = [each for each in sent if each["chat"] == f"#{room}"]
                replies = [each["body"] for each in here if each["room"] is None]
                if place == "private" or (place, room) == ("ops", "media"):
                    assert all("in our private chat" in each for each in replies), text
                if room == "media":
                    assert not any(word in each["body"] for each in here for word in SECRETS), text
