"""Formatting is not content."""

import pytest

from handlers.people import invitations
from tests.support.standins.slack_workspace import BOT_USER


@pytest.mark.parametrize(
    "text",
    ["`/ack HOS-1`", "**/ack** HOS-1", "/ack `HOS-1`", "```\nack HOS-1\n```", "*`ack HOS-1`*"],
)
async def test_a_command_in_backticks_or_bold_is_a_command(rig, platform, text):
    chief = await rig.join(platform, "Chief", "manager")
    await chief.command("issue hospitals No fuel")
    await chief.say(text)
    assert [item.state for item in await rig.items()] == ["acknowledged"]


async def invitation(rig):
    async with rig.core.workspace.turn() as turn:
        roles, groups = invitations.read_standing(turn.plan, "manager")
        return (await invitations.issue(turn, None, roles=roles, groups=groups)).code


@pytest.mark.parametrize(
    "pasted",
    [
        "`{code}`",
        "/start *{code}*",
        "Join us! Open https://t.me/opsroom_bot?start={code} before Friday.",
        "מצטרפים כאן:\n\u2066/start {code}\u2069\nבתוקף שבוע",
        "招待コードは{code}です",
    ],
)
async def test_a_code_is_found_in_whatever_a_newcomer_pastes(rig, platform, pasted):
    newcomer = rig.user(platform, "Newcomer", "en")
    await newcomer.say(pasted.format(code=await invitation(rig)))
    assert "Newcomer" in newcomer.text
    assert "Manager" in newcomer.text


async def test_a_member_may_paste_an_invitation_but_a_batch_number_is_none(rig, platform):
    field, code = await rig.join(platform, "Field", "liaison"), await invitation(rig)
    await field.say(f"The vaccines of batch {code} are spoiled")
    assert "Nobody has seen this yet" in field.last
    await field.say(f"To join, send `start {code}` to the bot.")
    assert "Manager" in field.last


async def test_angle_brackets_are_the_writers_own(rig, platform):
    field = await rig.join(platform, "Field", "liaison")
    await field.command("issue hospitals K < 2.5 and Na > 150")
    assert (await rig.items())[-1].text == "K < 2.5 and Na > 150"


async def test_slacks_own_markup_is_read_as_what_was_typed(rig):
    field, nurse = [await rig.join("slack", name, "liaison") for name in ("Field", "Nurse")]
    markup = f"<@{BOT_USER}> /issue hospitals <@{nurse.id}> counts <tel:1500-2000|1500-2000> beds"
    await rig.slack.deliver(field.id, markup)
    await rig.settle()
    assert [item.text for item in await rig.items()] == ["@Nurse counts 1500-2000 beds"]


async def test_an_answer_in_bold_is_an_answer(rig):
    field = await rig.join("slack", "Field", "liaison")
    await field.command("news")
    await field.say("*Flood*")
    assert "Hazard: Flood" in field.last
