"""Names in commands, later rotations, covers that end, new shift times, and calendars."""

from datetime import UTC, datetime, time, timedelta
from zoneinfo import ZoneInfo

import icalendar
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.retiming import Retiming
from domain.rota import Override, Rota, Rotation, Shifts, joined
from handlers.core import on_call
from tests.rota.test_rota import PEOPLE, ROTA

NAMES = "day: /name Dana Levi\nnight: /name Dr. Yossi Cohen\nduty: /name 佐藤 花子\n"


@pytest.fixture
async def world(make_world):
    world = await make_world(PEOPLE)
    await world.play(ROTA)
    return world


async def holders(world, count, post="ops"):
    async with (await world.drill.core()).workspace.turn() as turn:
        duties = (await on_call.rota_of(turn, post)).duties(turn.now, turn.now + timedelta(days=45))
        people = [await turn.store.people.get(each.person_id) for each in duties[:count]]
    return [each.name if each else None for each in people]


@pytest.mark.parametrize(
    "names",
    [
        "Yossi Cohen, Dana Levi, -, 佐藤 花子",
        "yossi dana nobody 佐藤さん",
        "Cohen Yossi،Levi、-、佐藤花子",
        "Dr Cohen P-4 - 花子",
    ],
)
async def test_a_rotation_is_set_by_names(world, names):
    await world.play(f"{NAMES}chief: /rota set ops {names}")
    assert await holders(world, 4) == ["Dr. Yossi Cohen", "Dana Levi", None, "佐藤 花子"]


async def test_a_name_that_is_repeated_is_two_shifts(world):
    await world.play(f"{NAMES}chief: /rota set ops Dana Dana Levi Yossi")
    assert await holders(world, 3) == ["Dana Levi", "Dana Levi", "Dr. Yossi Cohen"]


async def test_an_unknown_name_is_named(world):
    assert "Nobody here is called Zed" in (await world.play("chief: /rota set ops day, Zed")).text


async def test_removing_somebody_says_first_what_becomes_of_their_shifts(world):
    asked = (await world.play("chief: /remove night")).text
    assert "will be empty, from Sun 20 Dec, 19:30. In the next month: 31." in asked


async def test_a_name_that_two_share_is_asked_about(world):
    mail = await world.play(f"{NAMES}ward: /name Dana Katz\nchief: /cover Dana until 14:00")
    assert "P-4 Dana Levi, P-6 Dana Katz" in mail.kind("refusal").text
    assert "Dana Levi is on call" in (await world.play("chief: /cover Dana Levi until 14:00")).text


@pytest.mark.parametrize("day", ["22 Dec", "2026-12-22", "۱ دی", "12月22日", "Tuesday"])
async def test_a_rotation_can_start_at_a_later_date(world, day):
    mail = await world.play(f"chief: /rota set ops duty night from {day}")
    assert "begins: Tue 22 Dec, 07:30" in mail.to("duty").text
    assert "From Tue 22 Dec, 07:30 you are not on the rota" in mail.to("day").text
    assert await holders(world, 6) == ["day", "night", "day", "night", "duty", "night"]
    await world.play("down 47h")
    assert await holders(world, 3) == ["duty", "night", "duty"]


async def test_a_rota_that_has_yet_to_begin_has_no_gap_to_warn_of(world):
    mail = await world.play("chief: /rota set hospitals ward from 25 Dec\nwait 1d")
    assert "Nobody who can be reached" not in mail.text


async def test_a_cover_is_cancelled_and_the_shift_goes_back(world):
    await world.play("duty: /cover from 19:30 until tomorrow 07:30")
    mail = await world.play("duty taps Cancel this cover")
    assert "You are now on:\nSun 20 Dec, 19:30 until Mon 21 Dec, 07:30" in mail.to("night").text
    assert await holders(world, 2) == ["day", "night"]
    assert (await world.play("duty taps Cancel this cover")).kind("refusal")


async def test_a_cover_that_has_begun_ends_now_with_a_handover(world):
    await world.play("duty: /cover\nduty: /handover ops yes\nwait 1h")
    assert (await world.play("duty: /cover cancel")).kind("handover").to("day")


async def test_only_a_manager_cancels_a_cover_that_was_given(world):
    await world.play("chief: /cover duty from 19:30\nchief: /cover duty from tomorrow 08:00")
    assert (await world.play("duty: /cover cancel 1")).kind("refusal")
    assert len((await world.play("chief: /cover cancel")).buttons) == 2


async def test_a_manager_leaves_a_shift_empty_and_is_warned_of_the_gap(world):
    assert (await world.play("duty: /cover - from 19:30")).kind("refusal")
    mail = await world.play("chief: /rota\nchief taps 2\nchief taps Nobody")
    assert "Nobody is on shift" in mail.to("night").text
    assert "Nobody who can be reached" in mail.to("chief").text
    assert await holders(world, 3) == ["day", None, "day"]


async def test_a_swap_takes_whole_shifts(world):
    await world.play("duty: /cover from 10:00 until 12:00\nnight: /cover from 20:00 until 21:00")
    asked = (await world.play("day: /swap night")).to("night").text
    assert "take: Mon 21 Dec, 07:30 until Mon 21 Dec, 19:30" in asked
    assert "give up: Sun 20 Dec, 19:30 until Mon 21 Dec, 07:30" in asked


async def test_a_notice_gives_the_true_end_of_a_duty(world):
    mail = await world.play("duty: /cover until 23 Dec 12:00\nfield: /oncall")
    for reader in ("#ops", "field"):
        assert "until Wed 23 Dec, 12:00" in mail.to(reader).text
    assert "further notice" in (await world.play("chief: /rota set blood duty")).to("#blood").text


@pytest.mark.parametrize(
    ("wait", "shifts", "order"),
    [
        ("1m", '"00:00", "08:00", "16:00"', ["day", "night", "day"]),
        ("1m", '"10:00", "22:00"', ["day", "day", "night"]),  # an hour before the day shift
        ("10h15m", '"07:00", "19:00"', ["day", "night", "day"]),  # just after it
        ("16h", '"12:00", "24:00"', ["night", "day", "night"]),
    ],
)
async def test_new_shift_times_keep_the_holder_and_the_order(world, wait, shifts, order):
    await world.play(f"wait {wait}")
    mail = await world.play(f"plan rota.shifts = [{shifts}]")
    assert not mail.kind("handover")
    assert await holders(world, 3) == order
    assert all("now start at" in mail.to(each).text for each in ("day", "night"))


async def test_a_button_from_before_new_shift_times_takes_the_hours_that_it_showed(world):
    await world.play("duty: /rota\nduty taps 2")
    mail = await world.play('plan rota.shifts = ["06:00", "14:00", "22:00"]\nduty taps 1')
    assert "Sun 20 Dec, 19:30 until Mon 21 Dec, 07:30" in mail.to("duty").text


STARTS = st.sets(
    st.builds(time, st.integers(0, 23), st.sampled_from([0, 30])), min_size=1, max_size=3
)


@given(STARTS, STARTS, st.integers(0, 3000), st.sampled_from(["UTC", "Asia/Tokyo"]))
def test_whatever_the_new_times_the_holder_stays_on(before, after, minutes, zone):
    since = datetime(2026, 12, 1, tzinfo=UTC)
    now, rotation = (
        since + timedelta(minutes=minutes),
        Rotation(post="ops", person_ids=(1, 2, 3), since=since),
    )
    old = Rota("ops", Shifts(list(before), ZoneInfo("UTC")), rotation, [])
    change = Retiming(old, Shifts(list(after), ZoneInfo(zone)), now)
    bridges = [
        Override(id=1, post="ops", person_id=e.person_id, starts_at=e.start, ends_at=e.end)
        for e in filter(None, [change.bridge])
    ]
    new = Rota("ops", change.shifts, change.rota.rotation, bridges)
    order = [each.person_id for each in joined(new.duties(now, now + timedelta(days=5)))]
    assert order[:4] == [(old.holder(now) - 1 + n) % 3 + 1 for n in range(4)]


async def calendar_at(web, address):
    answer = await (await web.client()).get(address)
    return icalendar.Calendar.from_ical(answer.body).events if answer.status == 200 else None


async def test_a_persons_calendar_has_their_own_shifts_and_what_was_cancelled(web):
    chief, nurse = (
        await web.join("Chief", "admin"),
        await web.join("Nurse", "oncall hospital-forum"),
    )
    await chief.says("/rota set ops Nurse, Chief", "/forum skip hospital-forum 17:00")
    await nurse.says("/rota calendar link")
    events = await calendar_at(web, await nurse.last_link())
    shifts = [each for each in events if "On call" in each["summary"]]
    assert {each.start.hour for each in shifts} == {7}
    assert {str(each["summary"]) for each in events if each not in shifts} == {
        "Hospital forum",
        "Cancelled · Hospital forum",
    }
    [cancelled] = [each for each in events if each.get("status") == "CANCELLED"]
    assert cancelled.start == datetime(2026, 12, 20, 17, tzinfo=UTC)
    assert len({each["uid"] for each in events}) == len(events)


@pytest.mark.parametrize(
    ("who", "command"),
    [
        ("nurse", "/rota calendar off"),
        ("nurse", "/rota calendar link"),
        ("chief", "/remove P-2 yes"),
    ],
)
async def test_a_calendar_address_ends(web, who, command):
    people = {"chief": await web.join("Chief", "admin"), "nurse": await web.join("Nurse", "oncall")}
    await people["nurse"].says("/rota calendar link")
    address = await people["nurse"].last_link()
    assert await calendar_at(web, address) == []
    await people[who].says(command)
    assert await calendar_at(web, address) is None


async def test_a_calendars_code_opens_nothing_else(web):
    chief = await web.join("Chief", "admin")
    await chief.says("/rota calendar link")
    code = (await chief.last_link()).rpartition("/")[2].removesuffix(".ics")
    thief = await web.client(headers={"Authorization": f"Bearer {code}"}, cookies={"opsroom": code})
    assert [(await thief.get(path)).status for path in ("/", "/api/v1/items")] == [401, 403]
