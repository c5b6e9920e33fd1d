"""Help fits a phone, and still leads to every command."""

import pytest

from domain.people.members import Role
from handlers.conversation import help_pages, menu
from tests.support.world import PROCEDURES


@pytest.mark.parametrize("role", Role)
async def test_help_and_each_topic_fit_fifteen_lines_and_together_hold_every_command(world, role):
    first = await world.play(f"person reader {role} en\nreader: /help")
    pages = [
        await world.play(f"reader: /help\nreader taps {topic}") for topic in first.buttons[:-2]
    ]
    everything = await world.play("reader: /help all")

    texts = [first.text, *(each[-1].page.text for each in pages)]
    assert max(len(each.splitlines()) for each in texts) <= 15
    listed = {line for each in texts[1:] for line in each.splitlines()[1:]}
    assert listed == set(everything.text.splitlines()[1:])
    assert set(first.text.splitlines()[1:]) <= listed


def test_every_listed_command_has_one_topic():
    placed = [name for _title, names in help_pages.TOPICS.values() for name in names.split()]
    assert sorted(placed) == sorted(k for k, each in PROCEDURES.commands.items() if each.summary)


@pytest.mark.parametrize("role", Role)
def test_a_platforms_command_menu_is_as_short(role):
    assert len(menu.basic_commands(PROCEDURES, [role])) <= 11


async def test_help_on_a_command_shows_its_topic_and_on_anything_else_the_topics(world):
    assert "/resolve" in (await world.play("field: /help ack")).text
    assert "incidents" in (await world.play("field: /help bananas")).kind("refusal").text
    assert (await world.play("field: /help people")).kind("refusal")


async def test_a_script_can_still_tap_the_menu_after_help(world):
    mail = await world.play("field: /help\nfield taps Report news of a hazard")
    assert mail.kind("question")
