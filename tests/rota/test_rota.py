from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import icalendar
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.rota import Shifts
from tests.support.world import CAST, assessment, incident

PEOPLE = (
    CAST
    + """
person day oncall en
person night oncall en
person ward participant en hospitals
person second participant en
deputy day second
chief: /forum pause
"""
)
ROTA = "chief: /rota set ops day night\n"
URGENT = "field: /issue hospitals No oxygen\nfield taps Life in danger now\n"


@pytest.fixture
async def world(make_world):
    world = await make_world(PEOPLE)
    await world.play(ROTA)
    return world


async def paged(world, script=""):
    return (await world.play(script + URGENT)).kind("escalation").recipients


async def test_a_page_goes_to_whoever_is_on_for_the_room_and_the_desk_then_their_deputies(world):
    assert await paged(world, "chief: /rota set hospitals ward\n") == ["#ops", "day", "ward"]
    assert (await world.play("wait 10m")).kind("escalation").to("second").times == ["09:10"]


async def test_the_rotation_turns_at_the_change_of_shift(world):
    assert "day · until Sun 20 Dec, 19:30" in (await world.play("wait 10h29m\nfield: /oncall")).text
    assert await paged(world, "wait 1m\n") == ["#ops", "night"]


async def test_a_gap_is_warned_of_once_and_in_advance_and_swallows_no_page(world):
    mail = await world.play("chief: /rota set ops day day day day -\nwait 2d")
    [warning] = [each for each in mail.kind("rota") if "Nobody who" in each.page.text]
    assert (warning.to, f"{warning.at:%d %H:%M}") == ("chief", "20 19:30")
    assert await paged(world) == ["#ops", "day", "duty", "night"]


async def test_removing_somebody_on_the_rota_is_warned_of_at_once(world):
    assert "Nobody who can be reached" in (await world.play("chief: /remove night yes")).text


async def test_an_override_takes_the_pages_for_its_time_only(world):
    mail = await world.play("chief: /cover ops duty from 11:00 until 14:00")
    assert mail.kind("rota").recipients == ["chief", "day", "duty"]
    mail = await world.play("wait 2h\nduty taps I have taken over")
    assert mail.kind("handover").to("duty").times[0] == "11:00"
    assert await paged(world) == ["#ops", "duty"]
    assert (await world.play("duty: /resolve HOS-1\nwait 3h")).kind("handover").to("day").times == [
        "14:00"
    ]


async def test_a_colleague_takes_a_shift_by_buttons_and_an_outsider_cannot(world):
    await world.play("duty: /rota\nduty taps 2\nduty taps I will take it")
    assert "19:30 until Mon 21 Dec, 07:30 · duty" in (await world.play("duty: /rota")).text
    for command in ("field: /cover", "duty: /cover ops night", "duty: /rota set ops duty"):
        assert (await world.play(command)).kind("refusal")


async def test_a_swap_needs_the_others_word(world):
    assert (await world.play("night: /swap ops day yes")).kind("refusal")
    await world.play("day: /swap night")
    assert "07:30 · night" in (await world.play("day: /rota")).text.splitlines()[2]
    await world.play("night taps Yes")
    names = [line.rpartition(" ")[2] for line in (await world.play("day: /rota")).text.splitlines()]
    assert names[1:5] == ["day", "day", "night", "night"]


async def test_the_handover_has_open_items_first_and_passes_the_items_on(world):
    await world.play("wait 8h\nfield: /issue hospitals No fuel\nday: /ack HOS-1")
    await world.play("field: /issue blood Short\nday: /resolve BLD-1 Delivered")
    text = (await world.play("wait 2h30m")).kind("handover").to("night").text
    order = [text.index(each) for each in ("👀 HOS-1", "shift's decisions", "BLD-1 · Resolved")]
    assert order == sorted(order)
    assert (await world.play("duty: /handover yes")).kind("refusal")
    mail = await world.play("night taps I have taken over\nwait 1h")
    assert "Items passed on: HOS-1" in mail.new.to("day").text
    assert "Acknowledged by night" in mail.edits.to("#hospitals").text
    assert not mail.kind("escalation")


async def test_an_unconfirmed_handover_is_raised_when_the_overlap_ends(world):
    pages = (await world.play("wait 11h")).kind("escalation")
    assert (pages.recipients, pages.times[0]) == (["#ops", "night"], "20:00")
    assert "Handover of Operations room: day to night" in pages.text


async def test_downtime_over_a_change_of_shift_still_hands_over_once(world):
    assert (await world.play("down 13h\ndown 1m")).kind("handover").recipients == ["night"]


async def test_a_handover_by_hand_needs_no_rota(make_world):
    world = await make_world(PEOPLE, "procedures.rota = false")
    mail = await world.play("day: /handover night\nnight taps 1")
    assert "night has taken over" in mail.to("day").text


@pytest.mark.parametrize(
    ("start", "hours"),
    [
        ("2026-10-24 09:00 Asia/Jerusalem", 13),
        ("2027-03-25 09:00 Asia/Jerusalem", 11),
        ("2026-12-20 09:00 Asia/Tehran", 12),
    ],
)
async def test_shifts_keep_their_local_times(make_world, start, hours):
    world = await make_world(PEOPLE, start=f"clock {start}")
    mail = await world.play(ROTA + "wait 10h31m\nnight taps I have taken over\nwait 13h")
    evening, morning = [each for each in mail.kind("handover") if each.page.keys]
    assert [f"{each.at:%H:%M}" for each in (evening, morning)] == ["19:30", "07:30"]
    assert morning.at.timestamp() - evening.at.timestamp() == hours * 3600


@given(
    st.sampled_from([datetime(2026, 10, 24, tzinfo=UTC), datetime(2027, 3, 25, tzinfo=UTC)]),
    st.integers(0, 48 * 60),
    st.sets(
        st.sampled_from([time(0), time(1, 30), time(2, 30), time(7, 30), time(19, 30)]), min_size=1
    ),
)
def test_every_minute_around_a_change_of_the_clocks_lies_in_one_shift(day, minutes, starts):
    moment = day + timedelta(minutes=minutes)
    shifts = Shifts(list(starts), ZoneInfo("Asia/Jerusalem"))
    shift = shifts.at(moment)
    assert shift.start <= moment < shift.end == shifts.numbered(shift.number + 1).start


async def test_the_calendar_has_the_shifts_and_the_meetings_with_their_changes(world):
    await world.play("chief: /forum resume\nchief: /forum move hospital-forum 18:30")
    [sent] = (await world.play("day: /rota calendar")).kind("attachment")
    calendar = icalendar.Calendar.from_ical(sent.file.content)
    events = {str(each["uid"]).partition("@")[0]: each for each in calendar.events}
    night = events["shift-ops-20261220T1730"]
    assert (night["summary"], night.duration) == (
        "On call · Operations room · night",
        timedelta(hours=12),
    )
    routine = events["hospital-forum-1700"]
    assert (routine["rrule"]["FREQ"], routine.start.tzinfo.key) == (["DAILY"], "Asia/Jerusalem")
    assert [f"{each.dt:%d %H:%M}" for each in routine["exdate"].dts] == ["20 17:00"]
    assert datetime(2026, 12, 20, 16, 30, tzinfo=UTC) in [each.start for each in calendar.events]
    assert calendar.get_missing_tzids() == set()


async def test_at_a_change_of_shift_the_room_and_the_outgoing_person_hear_who_is_on(world):
    mail = (await world.play("wait 10h30m")).kind("rota")
    assert mail.recipients == ["#ops", "day"]
    assert "night is on call" in mail.text


@pytest.mark.parametrize(
    "change", ["/rota set ops day duty", "/rota clear ops", "/role night participant"]
)
async def test_whoever_loses_their_shifts_is_told_and_is_not_paged(world, change):
    assert "no longer on the rota" in (await world.play(f"chief: {change}")).to("night").text
    await world.play("chief: /role night participant\nwait 11h")
    assert not (await world.play(URGENT)).to("night")


async def test_whoever_comes_on_shift_gets_the_pages_that_are_ringing(world):
    await world.play(URGENT)
    assert (await world.play("duty: /cover")).kind("escalation").about("HOS-1").recipients == [
        "duty"
    ]


async def test_with_no_handover_the_next_person_is_offered_what_is_held(make_world):
    world = await make_world(PEOPLE + ROTA, "procedures.handover = false")
    await world.play(f"wait 10h\n{URGENT}day: /ack HOS-1")
    assert "day has gone off shift" in (await world.play("wait 30m")).to("night").text
    assert "You have acknowledged HOS-1" in (await world.play("night taps HOS-1")).text


async def test_cards_and_steps_are_offered_to_the_next_shift(world):
    await world.play(incident() + assessment("dead 20") + "chief: /step INC-1 6 day")
    await world.play("day: /callout Bus crash\nday: /send\nday: /card control")
    [offer] = [e for e in await world.play("chief: /cover ops night") if "gone off" in e.page.text]
    assert [key.command for key in offer.page.keys] == ["step INC-1 6 P-5", "card CALL-1 control"]


@pytest.mark.parametrize("first", ["", "chief: /rota clear ops"])
async def test_a_confirmed_handover_moves_the_pages_until_the_shift_ends(world, first):
    mail = await world.play(f"{first}\nday: /handover duty\nduty taps I have taken over")
    assert "duty is on call" in mail.to("#ops").text
    assert (await world.play(URGENT)).kind("escalation").recipients == ["#ops", "duty"]
    await world.play("duty: /resolve HOS-1\nwait 11h")
    assert (await world.play(URGENT)).kind("escalation").about("HOS-2").to("night")


async def test_somebody_who_is_not_on_shift_hands_over_their_items_and_not_the_shift(world):
    await world.play("night: /handover duty\nduty taps I have taken over")
    assert (await world.play(URGENT)).kind("escalation").recipients == ["#ops", "day"]


async def test_a_cover_with_no_role_can_open_and_resolve_what_is_handed_to_them(world):
    await world.play(f"{URGENT}day: /ack HOS-1\nchief: /cover ops second")
    mail = await world.play("second: /handover\nsecond taps I have taken over")
    assert "Items passed on: HOS-1" in mail.text
    assert not mail.ringing.to("second").about("HOS-1")
    assert not (await world.play("second: /show HOS-1\nsecond: /resolve HOS-1")).kind("refusal")
    assert (await world.item("HOS-1")).state == "resolved"


async def test_a_handover_passes_only_the_items_that_it_showed(world):
    await world.play(f"day: /handover duty\n{URGENT}day: /ack HOS-1")
    mail = await world.play("duty taps I have taken over")
    assert "Something has changed" in mail.text
    assert "No oxygen" in mail.kind("handover").text
    assert "Items passed on: HOS-1" in (await world.play("duty taps I have taken over")).text


async def test_a_yes_to_one_swap_does_not_agree_to_a_later_one(world):
    [first] = (await world.play("day: /swap night")).to("night")
    await world.play("chief: /rota set ops day duty duty night\nday: /swap night")
    mail = await world.play(f"night presses {first.page.keys[0].command}")
    assert "Something has changed" in mail.text
    assert not mail.to("day")
    assert "night is on call" in (await world.play("night taps Yes")).to("day").text


@pytest.mark.parametrize(
    ("period", "shown"),
    [
        ("from tomorrow 08:00 until tomorrow 12:00", "Mon 21 Dec, 08:00 until Mon 21 Dec, 12:00"),
        ("from tomorrow 22:00 until 06:00", "Mon 21 Dec, 22:00 until Tue 22 Dec, 06:00"),
        ("from 20 Dec 08:00 until 20 Dec 17:00", "Sun 20 Dec, 09:00 until Sun 20 Dec, 17:00"),
        ("from 08:00 until 17:00", "Sun 20 Dec, 09:00 until Sun 20 Dec, 17:00"),
        ("from 30 Dec 08:00 until 2 Jan 08:00", "Wed 30 Dec, 08:00 until 2 Jan 2027, 08:00"),
    ],
)
async def test_both_ends_of_a_cover_count_from_now(world, period, shown):
    assert shown in (await world.play(f"duty: /cover {period}")).to("duty").text


async def test_a_cover_of_more_than_a_week_is_confirmed(world):
    mail = await world.play("duty: /cover until 20 Jan 09:00")
    assert "That is 31 days. Nothing has changed yet." in mail.text
    assert not mail.to("day")
    assert "20 Jan 2027, 09:00" in (await world.play("duty taps 1")).to("day").text
