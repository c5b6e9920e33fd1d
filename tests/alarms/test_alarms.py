"""Panic alarms, from the press to the summary, and the life of a unit."""

import pytest

CAST = """
person operator participant en control-room
person patrol participant en patrol
person head participant en
person teacher participant en
person officer participant en
person director participant en security-management
person technician participant en noc
person chief manager en
site North school; address=12 Palm St; phone=03-5550100; lat=32.0853; lon=34.7818; unit=U-1
site North school; manager=head; officer=officer; enrolled=teacher
"""
COUNTY = 'profile = "county"'


@pytest.fixture
async def city(make_world):
    return await make_world(CAST, COUNTY)


@pytest.mark.parametrize("press", ["teacher: /sos", "unit U-1 calls"])
async def test_the_alarm_goes_at_once_with_the_sites_details(city, press):
    pages = (await city.play(press)).kind("alarm")
    assert pages.recipients == ["#ops", "operator"]
    for detail in ("North school", "12 Palm St", "03-5550100", "q=32.08530,34.78180"):
        assert detail in pages.to("operator").text


async def test_details_are_asked_afterwards_and_never_chased(city):
    assert "what is happening" in (await city.play("teacher: /sos")).to("teacher").text
    assert "In the gym" in (await city.play("teacher: In the gym")).new.to("operator").text
    await city.play("head: /sos")
    assert not (await city.play("wait 30m")).new.to("head", "teacher")


async def test_somebody_who_is_enrolled_nowhere_still_raises_an_alarm(city):
    page = (await city.play("technician: /sos Help")).kind("alarm").to("operator").text
    assert "Their site is not known" in page
    assert "technician" in page


async def test_repeated_presses_join_the_open_alarm(city):
    mail = await city.play("unit U-1 calls\nunit U-1 calls\nteacher: /sos")
    assert len(mail.kind("alarm").to("operator")) == 1
    assert "pressed 3 times" in mail.edits.to("operator").text
    assert await city.item("ALM-2") is None


async def test_a_press_after_the_acknowledgement_rings_its_holder(city):
    await city.play("unit U-1 calls\noperator taps Acknowledge\nwait 2m")
    assert "pressed again" in (await city.play("unit U-1 calls")).new.to("operator").text


async def test_unacknowledged_it_climbs_each_minute(city):
    pages = (await city.play("unit U-1 calls\nwait 2m")).kind("alarm")
    assert pages.to("officer").times[0] == "09:01"
    assert pages.to("chief").times == ["09:02"]
    assert not (await city.play("officer taps Acknowledge\nwait 20m")).kind("alarm")


async def test_the_patrol_closes_a_false_alarm_and_management_hears(city):
    await city.play("unit U-1 calls\noperator taps Send the patrol\nwait 1m")
    mail = await city.play("patrol taps False alarm\npatrol: A child pressed it\nwait 5h")
    summary = mail.kind("alarm_summary").to("director").text
    assert "False alarm" in summary
    assert "A child pressed it" in summary
    assert not mail.kind("alarm", "escalation")


async def test_the_close_out_goes_to_management_and_not_to_whoever_pressed(city):
    await city.play("teacher: /sos Intruder\noperator taps Close it\noperator taps Fire")
    mail = await city.play("operator: A pupil\noperator: 2, 3\noperator: Put out\noperator: /send")
    assert "Involved: A pupil" in mail.kind("alarm_summary").to("director").text
    assert "Police, Fire service" in mail.kind("alarm_summary").to("director").text
    assert mail.new.to("teacher").text == "✅ Alarm ALM-1 is closed"


async def test_others_cannot_work_on_an_alarm(city):
    await city.play("teacher: /sos Intruder")
    for command in ("alarm ALM-1 close", "alarm ALM-1 patrol", "resolve ALM-1"):
        await city.play(f"teacher: /{command}")
        assert (await city.item("ALM-1")).state == "escalated"


async def test_a_day_of_silence_opens_a_fault_and_a_heartbeat_ends_it(city):
    assert not (await city.play("wait 23h\nunit U-1 beats\nwait 23h59m")).about("FLT-1")
    told = (await city.play("wait 1m")).about("FLT-1").recipients
    assert told == ["#ops", "officer", "patrol", "technician"]
    await city.play("unit U-1 beats")
    assert (await city.item("FLT-1")).state == "resolved"


async def test_a_fault_found_at_night_is_shown_at_once_and_pages_at_seven(city):
    mail = (await city.play("wait 14h\nunit U-1 beats\nwait 33h")).about("FLT-1").new
    assert mail.to("#ops").times == ["23:00"]
    assert mail.to("patrol").times == ["07:00"]


async def test_the_supplier_has_four_hours(city):
    mail = await city.play("wait 24h\npatrol taps Could not repair it")
    assert "is out of service" in mail.new.to("head").text
    mail = await city.play("wait 3h\ntechnician taps The supplier is called\nwait 4h")
    assert mail.kind("escalation").to("#ops").times == ["16:00"]


async def test_the_bots_own_downtime_is_not_a_units_silence(city):
    assert not (await city.play("wait 1h\ndown 3d\nwait 22h")).about("FLT-1")
    assert (await city.play("wait 2h")).about("FLT-1")


async def test_an_arranged_test_calls_nobody_out_and_the_next_press_is_real(city):
    mail = await city.play("head: /unit U-1 test\noperator taps Agree\nunit U-1 calls")
    assert "The test call has come in" in mail.to("operator").text
    assert not mail.kind("alarm")
    assert (await city.play("wait 1m\nunit U-1 calls")).kind("alarm")


@pytest.mark.parametrize(
    "steps",
    [
        "head: /unit U-1 test\nunit U-1 calls",
        "operator: /unit U-1 test 10:00\nwait 59m\nunit U-1 calls",
        "operator: /unit U-1 test\nwait 15m\nunit U-1 calls",
        "operator: /unit U-1 test\nteacher: /sos",
        "head: /unit U-1 test\nwait 1h\noperator taps Agree\nunit U-1 calls",
    ],
)
async def test_a_test_hides_no_real_alarm(city, steps):
    assert (await city.play(steps)).kind("alarm").to("operator")


async def test_the_twice_yearly_test_is_asked_of_the_manager_and_then_the_officer(make_world):
    plan = COUNTY + "\nalarms.silent_hours = 744"
    city = await make_world(CAST, plan, "clock 2027-01-31 10:00 Asia/Jerusalem")
    assert (await city.play("wait 1d")).kind("unit").recipients == ["head"]
    assert (await city.play("down 23d\nwait 1d")).kind("unit").recipients == ["head", "officer"]


async def test_an_installation_needs_the_control_rooms_and_the_nocs_confirmation(city):
    await city.play("technician: /unit new U-2 North school\ntechnician: /unit U-2 install 9 done")
    assert (await city.play("technician: /unit U-2 install 8 done")).kind("refusal")
    mail = await city.play("operator: /unit U-2 install 8 done")
    assert "North school · U-2 is in service" in mail.to("head").text


async def test_whatever_a_caller_sends_afterwards_reaches_the_control_room(city, tmp_path):
    (tmp_path / "door.jpg").write_bytes(b"photo")
    await city.play("teacher: /sos A man with a knife")
    assert "32.1" in (await city.play("teacher shares 32.1,34.8")).new.to("operator").text
    assert "room 12" in (await city.play("teacher: Now in room 12")).new.to("operator").text
    mail = await city.play(f"teacher sends {tmp_path / 'door.jpg'}")
    assert mail.kind("attachment").recipients == ["#ops", "operator"]
    assert (await city.item("ALM-1")).note == "Now in room 12"


async def test_a_photo_after_a_bare_call_goes_at_once_and_nothing_rings_later(city, tmp_path):
    (tmp_path / "door.jpg").write_bytes(b"photo")
    mail = await city.play(f"teacher: /sos\nteacher sends {tmp_path / 'door.jpg'}")
    assert mail.kind("attachment").recipients == ["#ops", "operator"]
    assert not (await city.play("wait 20m")).new.to("teacher")


async def test_one_callers_details_do_not_ring_another_who_is_hiding(city):
    await city.play("head: /sos\nteacher: /sos")
    assert not (await city.play("teacher: In the gym")).new.to("head")


async def test_a_second_caller_rings_at_once_and_is_named_on_the_card(city):
    await city.play("teacher: /sos\noperator taps Acknowledge")
    mail = (await city.play("head: /sos")).to("operator")
    assert "pressed again by head" in mail.new.text
    assert "Source: teacher, head" in mail.edits.text


@pytest.mark.parametrize("earlier", ["unit U-1 calls", "teacher: /sos\nteacher: /cancel"])
async def test_the_patrol_hears_what_a_caller_says_after_it_was_sent(city, earlier):
    await city.play(f"{earlier}\noperator: /alarm ALM-1 patrol\npatrol: /received")
    mail = (await city.play("teacher: /sos knife, room 4")).ringing
    assert mail.recipients == ["#ops", "operator", "patrol"]
    assert all("knife, room 4" in each.page.text for each in mail)


async def test_a_new_caller_on_an_acknowledged_alarm_pages_until_that_is_acknowledged(city):
    await city.play("teacher: /sos\noperator: /ack ALM-1\nwait 5m")
    assert (await city.play("head: /sos")).kind("alarm").recipients == ["#ops", "operator"]
    assert (await city.play("wait 1m")).kind("alarm").to("officer")


SENT = "unit U-1 calls\noperator: /alarm ALM-1 patrol\n"
KNIFE = "teacher: /sos A man with a knife\n"


@pytest.mark.parametrize(
    ("steps", "then"),
    [
        (f"{KNIFE}patrol taps False alarm", "patrol taps False alarm\npatrol taps Skip"),
        (f"patrol taps False alarm\n{KNIFE}patrol: Nobody here", "patrol taps False alarm"),
        (
            f"patrol: /alarm ALM-1 close\npatrol: False alarm\n{KNIFE}patrol: /send",
            "patrol: False alarm\npatrol: /send",
        ),
    ],
)
async def test_a_close_does_not_cover_news_that_came_after_it_was_begun(city, steps, then):
    shown = (await city.play(SENT + steps)).to("patrol").text
    assert "A man with a knife" in shown.partition("Something has changed")[2]
    assert (await city.item("ALM-1")).state != "resolved"
    await city.play(then)
    assert (await city.item("ALM-1")).state == "resolved"


async def test_the_control_room_is_paged_when_its_patrol_is_gone_and_can_send_another(city):
    await city.play(SENT + "patrol: /received\nchief: /role technician +patrol")
    pages = (await city.play("chief: /remove P-2 yes")).kind("alarm")
    assert "patrol is no longer dealing with ALM-1" in pages.to("operator").text
    assert "Go now" in (await city.play("operator taps Send the patrol")).to("technician").text


async def test_a_replaced_unit_is_on_a_clock_until_it_has_passed_its_test(city):
    await city.play("wait 25h\ntechnician: /unit U-1 failed\ntechnician: /unit U-1 replaced")
    assert (await city.play("technician: /unit U-1 repaired")).kind("refusal")
    pages = (await city.play("unit U-1 beats\nwait 4h")).kind("escalation").about("FLT-1")
    assert "must pass the installation test" in pages.to("chief").text
    await city.play("operator: /unit U-1 install 8 done\ntechnician: /unit U-1 install 9 done")
    assert (await city.item("FLT-1")).state == "resolved"


async def test_a_test_whose_call_never_comes_is_a_fault_that_only_a_press_mends(city):
    mail = (await city.play("operator: /unit U-1 test\nwait 1h")).about("FLT-1")
    assert {"operator", "head", "technician"} <= set(mail.ringing.recipients)
    assert "The test call never came" in mail.text
    await city.play("unit U-1 beats")
    assert (await city.item("FLT-1")).state == "open"
    await city.play("operator: /unit U-1 test\nunit U-1 calls")
    assert (await city.item("FLT-1")).state == "resolved"
    assert not (await city.play("wait 1h")).kind("unit")
