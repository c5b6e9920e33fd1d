"""The clock, the hourly report, search, decisions, lessons, relocation, and the switches."""

from pathlib import Path

import pytest

from domain.plan.parsing import parse_plan
from domain.plan.sections import Feature
from handlers.procedures import procedures_for
from tests.support.world import CAST, PROCEDURES, assessment, incident

PEOPLE = (
    CAST
    + """
person director participant en hospital-forum,authority
person guest participant en authority-extended
person stores participant en logistics
person second participant en
deputy stores second
"""
)
LOG = "field: /issue hospitals No fuel\n"
DECIDE = """
chief: /decide Send two tankers
chief: logistics, blood
chief: stores
chief: in 6 hours
chief taps Send
"""


@pytest.fixture
async def world(make_world):
    return await make_world(PEOPLE, "procedures.meetings = true")


@pytest.mark.parametrize(
    "start",
    [
        "2026-10-24 11:00 Asia/Jerusalem",
        "2027-03-25 11:00 Asia/Jerusalem",
        "2026-12-20 11:00 Asia/Tehran",
    ],
)
async def test_the_whole_clock_keeps_its_local_times_with_midnight_among_them(make_world, start):
    world = await make_world(PEOPLE, "procedures.meetings = true", f"clock {start}")
    mail = (await world.play("wait 25h")).kind("meeting_reminder")
    assert mail.to("chief").times == ["18:45", "19:45", "23:45", "07:45", "08:45"]
    assert mail.to("director").times == ["20:45", "10:15"]
    assert len(mail.to("#ops")) == 7


async def test_a_reminder_has_the_timed_agenda_and_a_briefing_from_the_record(world):
    await world.play(incident() + assessment("dead 20") + LOG + DECIDE)
    text = (await world.play("wait 1h15m")).kind("meeting_reminder").to("director").text
    for expected in (
        "10:30 The front\n10:40 The home front",
        "11:35 End",
        "INC-1 · Flood",
        "HOS-1",
        "DEC-1",
    ):
        assert expected in text


async def test_a_special_meeting_calls_the_wider_membership_and_takes_attendance(world):
    mail = (await world.play("chief: /forum add authority extended now")).kind("meeting_reminder")
    assert mail.recipients == ["#ops", "director", "guest"]
    assert "Attending (1): guest" in (await world.play("guest taps Attending")).to("chief").text


async def test_a_members_problem_becomes_an_item_and_joins_the_reminder(world):
    await world.play("wait 7h45m\ndirector taps Raise a problem")
    mail = await world.play("director: No dialysis transport")
    assert "HOS-1 · No dialysis transport" in mail.edits.to("#hospital-forum").text
    assert (await world.play("wait 4h")).kind("escalation").about("HOS-1")


@pytest.mark.parametrize("zone", ["Asia/Jerusalem", "Asia/Tehran"])
async def test_the_hourly_report_rings_only_when_something_has_changed(make_world, zone):
    world = await make_world(
        CAST, "procedures.open_problems = true", f"clock 2026-12-20 09:10 {zone}"
    )
    assert not (await world.play("wait 2h")).kind("open_problems")
    mail = await world.play(LOG + "wait 3h55m")
    assert mail.kind("open_problems").times == ["12:00", "15:00"]
    assert mail.edits.to("#ops").times == ["13:00", "14:00"]
    assert (
        "Goes up within the hour\n🔵 HOS-1 · No fuel · 3 hours 50 minutes · goes up 15:10"
        in mail.text
    )
    assert b"No fuel" in mail.kind("attachment")[0].file.content


@pytest.mark.parametrize("start", ["2026-10-24 23:30", "2027-03-25 23:30"])
async def test_the_hourly_report_comes_every_real_hour_across_a_change_of_the_clocks(
    make_world, start
):
    world = await make_world(
        CAST, "procedures.open_problems = true", f"clock {start} Asia/Jerusalem"
    )
    mail = await world.play(LOG + "wait 3h40m")
    hours = [each.at.timestamp() / 3600 for each in mail if each.page.kind == "open_problems"]
    assert [each - hours[0] for each in hours] == [0, 1, 2, 3]


async def test_the_report_puts_the_most_urgent_and_then_the_oldest_first(make_world):
    world = await make_world(CAST, "procedures.open_problems = true")
    await world.play(LOG + "wait 1h\n" + LOG + "wait 1h\n" + LOG + "field: /escalate HOS-3")
    text = (await world.play("duty: /problems")).kind("open_problems").text
    assert sorted(["HOS-1", "HOS-2", "HOS-3"], key=text.index) == ["HOS-3", "HOS-1", "HOS-2"]


@pytest.mark.parametrize(
    ("query", "refs"),
    [
        ("OXYGEN", ["HOS-1"]),
        ("חמצן", ["HOS-2"]),
        ("שְׁלֵם", ["HOS-2"]),
        ("بيمارستانها", ["BLD-1"]),
        ("20", ["BLD-1"]),
        ("ボンベ 不足", ["LOG-1"]),
        ("ﾎﾞﾝﾍﾞ", ["LOG-1"]),
        ("tanker", ["HOS-1"]),
        ("desk:hospitals state:open", ["HOS-2"]),
        ("部門:病院 状態:resolved", ["HOS-1"]),
        ("from:stores", ["LOG-1"]),
        ("since:09:30 until:10:00", ["BLD-1", "HOS-2"]),
        ("oxygen desk:blood", []),
        ("100%", []),
    ],
)
async def test_search(world, query, refs):
    await world.play("""
        field: /issue hospitals Oxygen is low
        duty: /resolve HOS-1 A tanker came
        wait 1h
        field: /issue hospitals אין חמצן בבתי החולים השלמים
        field: /issue blood ۲۰ واحد خون برای بیمارستان‌ها
        wait 1h
        stores: /issue logistics 酸素ぼんべが不足
    """)
    assert (await world.play(f"chief: /search {query}")).buttons == refs


async def test_a_search_takes_eight_words_and_says_so(world):
    mail = await world.play(LOG + "chief: /search fuel fuel f u e l fu ue el absent")
    assert "the first 8 words" in mail.text
    assert "HOS-1" in mail.buttons


async def test_search_shows_nobody_what_they_may_not_see(world):
    assert "0 items" in (await world.play(LOG + "stores: /search fuel")).text


async def test_other_desks_items_neither_crowd_out_a_search_nor_show_in_its_count(
    world, monkeypatch
):
    monkeypatch.setattr("handlers.headquarters.search.MOST_FOUND", 2)
    await world.play("chief: /issue logistics No fuel\n" + LOG * 2)
    mail = await world.play("stores: /search fuel")
    assert mail.buttons == ["LOG-1"]
    assert "at least" not in mail.text


async def test_a_decision_reaches_its_desks_is_chased_and_tracked_to_completion(world):
    mail = await world.play(DECIDE + "wait 20m")
    assert mail.kind("directive").to("#logistics", "#blood", "#hospitals").recipients == [
        "#blood",
        "#logistics",
    ]
    assert mail.kind("directive").to("stores", "second").times == ["09:00", "09:10", "09:20"]
    assert "Received (1): stores" in (await world.play("stores: /received")).edits.to("chief").text
    assert (await world.play("field: /resolve DEC-1")).kind("refusal")
    pages = (await world.play("wait 5h40m")).kind("escalation")
    assert (pages.recipients, pages.times[0]) == (["#ops", "duty", "stores"], "15:00")
    assert "stores has resolved DEC-1" in (await world.play("stores taps Resolve")).to("chief").text
    assert "DEC-1" not in (await world.play("chief: /decisions")).text


async def test_a_lesson_is_raised_at_its_forum_once_then_at_the_authority_until_it_is_work(world):
    mail = await world.play("field: /lesson The gate was locked\nwait 23h")
    assert [f"{m.at:%H:%M}" for m in mail.new.to("director") if "LES-1" in m.page.text] == [
        "16:45",
        "20:45",
    ]
    await world.play("chief: /lessons LES-1\nchief taps Turn it into work\nchief taps All desks")
    await world.play("chief taps stores\nchief taps 3\nchief taps Send")
    assert (await world.item("DEC-1")).text == "The gate was locked"
    assert "LES-1" not in (await world.play("wait 3h")).kind("meeting_reminder").text


async def test_the_closing_debrief_is_asked_of_every_organisation_and_merged(world):
    await world.play(
        "person crew participant en ambulance\nperson corps participant en medical-corps"
    )
    mail = await world.play("chief: /missing pause\nchief: /debrief\nchief taps Yes")
    assert mail.kind("report_request").recipients == ["corps", "crew"]
    await world.play("crew taps 1\ncrew: Speed\ncrew: Radios\ncrew: Buy radios\ncrew taps Send")
    mail = await world.play("chief: /lessons")
    assert "LES-1 · Buy radios" in mail.text
    assert b"Closing debrief" in mail.kind("attachment")[0].file.content
    assert "(1): Medical corps" in (await world.play("chief: /missing")).text


RELOCATE = (
    "head: /relocate\nhead taps A strike nearby\nhead: Site B\nhead taps Skip\nhead taps Send"
)


async def test_a_relocation_is_ordered_by_its_role_confirmed_by_all_and_carried_out(world):
    await world.play("person head manager en head-of-staff\nperson night participant en")
    await world.play("chief: /rota set ops duty night\nchief: /moving MOVE-1 4 stores")
    assert "ordered by: head" in (await world.play("chief: /relocate")).text
    mail = await world.play(RELOCATE)
    assert {"chief", "duty", "night", "#ops", "#blood"} <= set(mail.kind("relocation").recipients)
    assert "moving to: Site B\nReason: A strike nearby" in mail.text
    assert "Move the computers and the server · stores · Deputies: second" in mail.to("#ops").text
    assert "1 of 7 settled" in (await world.play("second taps Done")).edits.to("#ops").text
    assert "✅ 4" in (await world.play("chief: /moving all")).text
    mail = await world.play("night taps Confirm receipt\nwait 10m")
    assert mail.kind("relocation").recipients == ["chief", "duty"]
    assert (
        "⬜ 4 Move the computers and the server · stores"
        in (await world.play(RELOCATE)).to("#ops").text
    )


async def test_a_manager_cannot_make_themselves_head_of_staff(world):
    assert "more authority" in (await world.play("chief: /role chief +head-of-staff")).text


COMMANDS = {
    Feature.FORUMS: {"raise"},
    Feature.MEETINGS: set(),
    Feature.ROTA: {"oncall", "rota", "cover", "swap"},
    Feature.HANDOVER: {"handover"},
    Feature.REPORTS: {"report", "event", "missing", "alert"},
    Feature.PICTURE: {"picture", "daily", "distribute"},
    Feature.OPEN_PROBLEMS: {"problems"},
    Feature.SEARCH: {"search"},
    Feature.DECISIONS: {"decide", "decisions"},
    Feature.LESSONS: {"lesson", "lessons", "debrief"},
    Feature.RELOCATION: {"relocate", "moving"},
    Feature.CALLOUT: {
        *("standby", "callout", "reply", "card", "tick", "holders", "where", "triage"),
        *("beds", "request", "volunteer", "standdown", "phone"),
    },
    Feature.ALARMS: {"sos", "alarm", "units", "unit", "sites"},
}


@pytest.mark.parametrize("feature", Feature)
def test_a_procedure_that_is_switched_off_takes_exactly_its_own_commands_away(feature):
    left = procedures_for(parse_plan(f"procedures.{feature} = false")).commands
    assert PROCEDURES.commands.keys() - left.keys() == COMMANDS[feature]


@pytest.mark.parametrize("profile", ["county", "hospital"])
async def test_a_smaller_organisation_gets_no_reminders_or_commands_that_are_not_its_own(
    make_world, profile
):
    world = await make_world(
        PEOPLE + "person crew participant en ambulance", f'profile = "{profile}"'
    )
    assert await world.play("wait 2d") == []
    listed = (await world.play("chief: /help all")).text
    assert ("/rota" in listed, "/picture" in listed, "/forum" in listed) == (True, False, False)


async def test_switching_off_drops_what_was_already_scheduled(world):
    await world.play("person crew participant en ambulance\nwait 1m")
    world.drill.plan = parse_plan('profile = "county"')
    assert await world.play("down 1m\nwait 2d") == []


def test_init_offers_the_starting_points(cli):
    assert "county · incidents" in cli("init").out
    Path("opsroom-data/plan.toml").unlink()
    assert "choose from headquarters, county, hospital" in cli("init", "--profile", "school").err
    cli("init", "--profile", "hospital")
    assert parse_plan(Path("opsroom-data/plan.toml").read_text()).profile == "hospital"
    assert cli("calendar").out.startswith("BEGIN:VCALENDAR")
