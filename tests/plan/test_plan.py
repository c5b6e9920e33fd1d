from datetime import time

import pytest

from domain.plan.parsing import parse_plan, starter_plan
from domain.text import Language, Refusal
from locales.writer import Writer


def test_a_plan_is_laid_over_the_default_key_by_key():
    plan = parse_plan(
        '[forums.hospital-forum]\ntimes = ["9:00", "24:00"]\n[desks.blood]\nenabled = false'
    )
    assert plan.forums["hospital-forum"].times == (time(9), time(0))
    assert plan.forums["community-forum"].times == (time(7, 30), time(16, 30))
    assert "blood" not in plan.rooms


def test_the_starter_plan_loads_also_with_its_examples_switched_on():
    text = starter_plan(parse_plan('timezone = "Asia/Tehran"\nlanguages = ["fa", "en"]'))
    lines = [
        line.removeprefix("# ") if "=" in line or "[" in line else line
        for line in text.splitlines()
    ]
    plan = parse_plan("\n".join(lines))
    assert (plan.timezone.key, plan.language) == ("Asia/Tehran", Language.PERSIAN)
    assert plan.forums["hospital-forum"].link


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('timezone = "Tehran"', "timezone is wrong: give a time zone's name"),
        ('timezone = "Asia"', "timezone is wrong: give a time zone's name"),
        ("timezone = 5", "timezone is wrong: give a time zone's name"),
        ('timzone = "UTC"', "timzone is wrong: there is no such key; did you mean timezone?"),
        ('languages = ["de"]', "languages is wrong: choose from en, he, fa, ja"),
        ('languages = "he"', "languages is wrong: give a list"),
        ("languages = []", "languages is wrong: it needs a value"),
        ("[escalation]\nafter_minutes = 0", "escalation.after_minutes is wrong: give a whole"),
        ("[escalation]\nafter_minutes = true", "escalation.after_minutes is wrong: give a whole"),
        ("[escalation]\nafter_minutes = 99999999999", "escalation.after_minutes is wrong: give"),
        ('[escalation]\nladder = ["boss"]', "choose from oncall, deputies, managers, admins"),
        ("[forums.hospital-forum]\ntimes = [800]", "times is wrong: write a time of day"),
        ('[forums.hospital-forum]\nlink = "meet"', "link is wrong: give an address"),
        ('[forums.hospital-forum]\ndesks = ["x"]', "names x, which is not a desk"),
        ('[desks.water]\nprefx = "WAT"', "did you mean prefix?"),
        ('[desks.water]\nprefix = "HOS"', "HOS is already in use"),
        ('[desks.ops]\nprefix = "WAT"', "ops is already in use"),
        ('[desks.Water]\nprefix = "WAT"', "desks.Water is wrong: use up to 24 small"),
        ('[desks.blood]\nname = { de = "Blut" }', "desks.blood.name.de is wrong: choose from en"),
        ("[desks.operations]\nenabled = false", "cannot be switched off"),
        ("[levels]\ndeaths = [100, 11, 1000]", "levels.deaths is wrong: give three rising"),
        ("[rates]\ntoman = -1", "rates.toman is wrong: give a number above zero"),
        ("[rates]\npound = 1", "rates.pound is wrong: choose from"),
        ("escalation = 4", "escalation is wrong: it is a section"),
        ("# a plan\ntimezone = Asia/Tehran", "line 2 (timezone = Asia/Tehran) is not valid TOML"),
    ],
)
def test_a_mistake_names_its_key_and_what_would_be_right(text, expected):
    with pytest.raises(Refusal) as caught:
        parse_plan(text)
    [reason] = caught.value.reasons
    assert expected in Writer(Language.ENGLISH).text(reason)


COUNTY = 'profile = "county"\n'


def test_a_forum_of_ones_own_is_switched_on_without_the_shipped_ones():
    plan = parse_plan(COUNTY + '[forums.water]\ntimes = ["08:30"]')
    assert list(plan.gatherings) == ["water"]


@pytest.mark.parametrize(
    ("text", "switched_on"),
    [
        ('meetings.assessment.times = ["09:00"]', {"meetings"}),
        ('reports.water.fields = [{ key = "tankers" }]', {"reports", "picture"}),
        ('bodies.north.reports = ["hospital"]', {"reports", "picture"}),
        ("callout.chase_minutes = 5", {"callout"}),
        ('headquarters.alternate_site = "Depot"', {"relocation"}),
        ("forums.hospital-forum.enabled = false", set()),
        ('procedures.forums = false\nforums.water.times = ["08:30"]', set()),
    ],
)
def test_what_is_configured_is_switched_on_unless_the_plan_says_otherwise(text, switched_on):
    before, after = parse_plan(COUNTY), parse_plan(COUNTY + text)
    assert {key for key in after.procedures if after.runs(key) != before.runs(key)} == switched_on
