"""Standby, call-out, replies and the stand-down."""

import pytest

from domain.hospital.callouts import calling_order
from tests.support.world import plain

HOSPITAL = 'profile = "hospital"'
STAFF = """
person operator participant en switchboard
person physician participant en internal-medicine
person surgeon participant en surgery
person nurse participant en emergency
person orderly participant en emergency
person porter participant en emergency
person locum participant en neighbour-hospital
"""
DECLARED = "operator: /callout Bus crash; 40\noperator taps 1\n"


@pytest.fixture
async def hospital(make_world):
    return await make_world(STAFF, HOSPITAL)


async def callout_of(world):
    return await world.read(lambda store: store.callouts.latest())


async def test_nobody_is_paged_before_the_confirming_tap(hospital):
    mail = await hospital.play("operator: /callout Bus crash; 40; in 15 minutes; 03-5550101")
    assert mail.recipients == ["operator"]
    assert mail.buttons[0] == "🚨 Call out 6 people"
    page = (await hospital.play("operator taps 1")).kind("callout").to("nurse").text
    for fact in ("Bus crash", "Casualties expected: 40", "09:15", "03-5550101"):
        assert fact in page


async def test_the_heads_of_the_lists_are_paged_in_the_plans_order_and_then_the_rest(hospital):
    pages = (await hospital.play(DECLARED)).kind("callout")
    assert [each.to for each in pages] == ["nurse", "surgeon", "physician", "orderly", "porter"]


async def test_the_neighbour_is_told_and_not_called(hospital):
    [told] = (await hospital.play(DECLARED)).to("locum")
    assert "Your neighbouring hospital" in told.page.text
    assert not told.page.keys


async def test_facts_that_follow_keep_their_places_and_are_edited_into_the_pages(hospital):
    await hospital.play(DECLARED)
    mail = await hospital.play("operator: /callout ; ; in 15 minutes; 03-5550101\noperator taps 1")
    assert not mail.kind("callout")
    text = mail.edits.to("nurse").text
    assert "Casualties expected: 40" in text
    assert "Ambulance control: 03-5550101" in text


async def test_a_phone_number_in_the_wrong_place_is_not_a_count(hospital):
    mail = await hospital.play("operator: /callout Bus crash; 03-5550101")
    assert "I could not read “03-5550101” as a number" in mail.text


async def test_a_standby_is_raised_and_its_unanswered_buttons_lead_to_the_call(hospital):
    mail = await hospital.play("operator: /standby Bus crash\noperator taps 1")
    assert mail.kind("callout").recipients == ["nurse", "orderly", "porter", "surgeon"]
    assert "do not come yet" in mail.to("nurse").text
    mail = await hospital.play("operator taps Declare and call out\noperator taps 1")
    assert "Come to the hospital now" in mail.new.to("physician").text
    assert "Come to the hospital now" in (await hospital.play("nurse: /reply CALL-1 ready")).text


async def test_a_standby_is_called_off(hospital):
    await hospital.play("operator: /standby\noperator taps 1")
    mail = await hospital.play("operator taps Call off the standby\noperator taps Yes\nwait 1h")
    assert "The standby is called off" in mail.kind("stand_down").to("nurse").text
    assert not mail.to("physician")
    assert not mail.kind("callout", "report")


async def test_only_those_whom_the_plan_names_start_or_end_it(hospital):
    assert (await hospital.play("nurse: /callout")).kind("refusal")
    await hospital.play(DECLARED)
    assert (await hospital.play("nurse: /standdown")).kind("refusal")
    assert (await callout_of(hospital)).stage == "declared"


async def test_the_live_card_counts_by_department_and_names_the_empty_roles(hospital):
    await hospital.play(DECLARED + "nurse taps Already here\norderly: /reply ۲۵")
    card = (await hospital.play("surgeon taps Cannot come")).edits.to("#ops").text
    assert "In all: 1 here, 1 coming, 1 cannot, 2 silent" in card
    assert "Emergency department: 1 here, 1 coming, 0 cannot, 1 silent" in card
    assert "Key roles still empty: Medical commander" in card


async def test_the_silent_are_paged_again_then_their_deputy_and_the_switchboard_phones(hospital):
    await hospital.play("deputy surgeon locum\n" + DECLARED + "nurse taps 1")
    mail = await hospital.play("wait 7m")
    assert not mail.kind("callout").to("nurse")
    assert mail.kind("callout").to("surgeon").times == ["09:03"]
    assert mail.kind("callout").to("locum").times == ["09:06"]
    to_phone = mail.new.to("operator").text
    assert "surgeon" in to_phone
    assert "nurse" not in to_phone


async def test_a_share_is_called_and_can_be_raised_without_paging_anyone_twice(hospital):
    mail = await hospital.play("operator: /callout 30% Fire\noperator taps 1")
    assert mail.kind("callout").recipients == ["nurse", "physician", "surgeon"]
    assert "not called for now" in mail.to("porter").text
    mail = await hospital.play("operator: /callout 100%\noperator taps 1")
    assert mail.kind("callout").recipients == ["orderly", "porter"]


@pytest.mark.parametrize(("share", "called"), [(30, 3), (70, 7), (100, 10)])
def test_a_share_is_taken_of_each_list(share, called):
    assert len(calling_order({"a": [*range(10)], "b": [10]}, share)) == called + 1


async def test_every_message_of_an_exercise_says_that_it_is_one(hospital):
    await hospital.play("operator: /callout exercise Fire")
    mail = await hospital.play(
        """
        operator taps 1
        nurse taps Already here
        nurse: /card triage
        nurse taps 1
        nurse: /triage immediate
        nurse: /triage nonsense
        nurse: /beds icu 4
        nurse: /request Two porters
        operator: /volunteer in Driver
        operator: /where
        operator: /holders
        wait 20m
        operator: /standdown
        """
    )
    assert {"escalation", "report", "stand_down"} <= {each.page.kind for each in mail}
    assert [each.page.text for each in mail if "EXERCISE" not in each.page.text] == []


async def test_a_real_incident_ends_an_exercise_and_its_buttons_do_not_act_on_it(hospital):
    await hospital.play("operator: /callout exercise\noperator taps 1")
    mail = await hospital.play(DECLARED)
    assert not mail.kind("stand_down")
    assert "EXERCISE" not in mail.kind("callout").text
    assert "EXR-1 has ended" in (await hospital.play("nurse: /reply EXR-1 cannot")).text
    assert "no exercise can start" in (await hospital.play("operator: /standby exercise")).text


async def test_the_stand_down_reaches_everyone_and_reports_the_times(hospital):
    await hospital.play(DECLARED + "wait 2m\nnurse taps 1\nwait 9m\nnurse taps I have arrived")
    mail = await hospital.play("operator: /volunteer in Driver\noperator: /standdown\nwait 5h")
    everyone = ["#ops", "locum", "nurse", "operator", "orderly", "physician", "porter", "surgeon"]
    assert mail.kind("stand_down").recipients == everyone
    assert not mail.kind("callout")
    report = mail.kind("report").to("operator").text
    assert "Time to answer: half within 2 minutes" in report
    assert "Time to arrive: half within 11 minutes" in report
    assert "Volunteers not signed out" in report


async def test_a_stand_down_cancels_the_pages_that_are_still_queued(rig):
    chief = await rig.join("telegram", "Chief", "manager")
    staff = [await rig.join("telegram", f"Nurse {n}", "participant emergency") for n in range(12)]
    await chief.command("callout Bus crash")
    rig.telegram.press(chief.id, chief.messages[-1])
    await rig.wait(seconds=0.2)
    await chief.command("standdown")
    pages = [each for each in staff if len(each.messages) == 3]  # after the welcome
    assert 0 < len(pages) < len(staff)
    assert all("Stand-down" in each.last for each in staff)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("/reply 25", "25 minutes"),
        ("/reply 2 hours", "2 hours"),
        ("/reply 10 hours", "10 hours"),
        ("/reply חצי שעה", "30 minutes"),
        ("/reply 30分後", "30 minutes"),
        ("/reply 09:45", "45 minutes"),
        ("۱۵", "15 minutes"),
    ],
)
async def test_the_whole_of_a_typed_reply_is_read(hospital, typed, shown):
    await hospital.play(DECLARED)
    assert f"There in {shown}" in (await hospital.play(f"nurse: {typed}")).to("nurse").text


async def test_a_reply_that_is_only_partly_a_time_is_refused(hospital):
    assert (await hospital.play(f"{DECLARED}nurse: /reply 2 nurses")).kind("refusal")


async def test_a_five_may_be_minutes_or_the_fifth_button(hospital):
    mail = await hospital.play(f"{DECLARED}nurse: 5")
    assert mail.to("nurse").buttons == ["There in 5 minutes", "Already here"]


@pytest.mark.parametrize("earlier", ["", "first: /reply 10\n"])
async def test_a_deputy_who_cannot_come_passes_the_page_on(hospital, earlier):
    await hospital.play(
        "person chief manager en\nperson first participant en\nperson second participant en"
    )
    await hospital.play(f"chief: /deputy P-3 P-9 P-10\n{DECLARED}wait 6m")
    mail = await hospital.play(f"{earlier}first: /reply cannot\nwait 3m")
    assert "surgeon has not answered" in mail.kind("callout").to("second").text


async def test_an_update_does_not_undo_one_made_while_it_was_being_reviewed(hospital):
    await hospital.play(f"person chief manager en\n{DECLARED}operator: /callout ; ; in 15 minutes")
    await hospital.play("chief: /callout burns ; 80\nchief: /send\noperator: /send")
    callout = await callout_of(hospital)
    assert (callout.facts["casualties"].value, callout.burns) == (80, True)
    assert "arrival" in callout.facts


async def test_whoever_declared_it_is_not_paged_by_anothers_update(hospital):
    await hospital.play("person chief manager en emergency\nchief: /callout Crash\nchief taps 1")
    mail = await hospital.play("operator: /callout ; 80\noperator: /send")
    assert not mail.kind("callout").to("chief")


@pytest.mark.parametrize(
    ("typed", "count"),
    [("twenty five", ("", 25)), ("4 to 6", ("", 6)), ("twenty five North", ("North", 25))],
)
async def test_a_bed_count_of_several_words_is_not_a_hospitals_name(hospital, typed, count):
    await hospital.play(f"{DECLARED}operator: /beds icu {typed}")
    [beds] = (await callout_of(hospital)).beds
    assert (beds.hospital, beds.free.value) == count


A_THIRD = "operator: /callout 30% Bus crash; 40\noperator taps 1\n"


@pytest.mark.parametrize(
    ("deputies", "called"), [("", "orderly"), ("deputy nurse porter", "porter")]
)
async def test_cannot_come_calls_the_deputy_or_the_next_on_the_list_once(
    hospital, deputies, called
):
    await hospital.play(f"{deputies}\n{A_THIRD}")
    [page] = (await hospital.play("nurse: /reply cannot\nnurse: /reply cannot")).kind("callout")
    assert page.to == called
    assert "nurse cannot come" in plain(page.page.text)
    assert (await hospital.play(f"{called}: /reply cannot")).kind("callout")


async def test_a_deputy_who_cannot_come_has_the_second_called_at_once(hospital):
    await hospital.play(f"deputy nurse porter orderly\n{A_THIRD}wait 6m")
    assert (await hospital.play("porter: /reply cannot")).kind("callout").recipients == ["orderly"]


async def test_somebody_who_is_removed_on_their_way_is_replaced(hospital):
    await hospital.play(f"{A_THIRD}person chief manager en\nnurse: /reply 10")
    assert (await hospital.play("chief: /remove nurse yes")).kind("callout").to("orderly")


async def test_those_who_promised_a_time_and_have_not_come_go_on_the_list_to_phone(hospital):
    await hospital.play(
        DECLARED + "".join(f"{n}: /reply 10\n" for n in ("nurse", "porter", "surgeon"))
    )
    await hospital.play("orderly: /reply 40\nphysician: /reply here\nwait 5m\nsurgeon: /reply here")
    [late] = (await hospital.play("wait 10m")).ringing.to("operator")
    assert plain(late.page.text).splitlines()[2:] == ["nurse", "porter"]
    assert (
        "by now. Please phone them.\nnurse\nporter"
        in (await hospital.play("operator: /phone")).text
    )


@pytest.mark.parametrize(
    ("update", "rung"),
    [
        (
            "Bus crash, chlorine leak",
            ["locum", "nurse", "orderly", "physician", "porter", "surgeon"],
        ),
        ("; 80", ["nurse", "orderly", "physician", "surgeon"]),
        ("; ; ; 03-5550101", []),
    ],
)
async def test_changed_facts_ring_those_whom_they_concern(hospital, update, rung):
    await hospital.play(f"{DECLARED}surgeon: /reply 20\nporter: /reply cannot")
    mail = await hospital.play(f"operator: /callout {update}\noperator taps Send the update")
    assert mail.ringing.kind("callout_status").recipients == ["#ops", *rung]


async def test_a_second_kind_of_event_is_asked_about_and_both_are_kept(hospital):
    mail = await hospital.play(f"{DECLARED}operator: /callout Factory fire")
    assert mail.buttons[:2] == ["A correction", "Another incident"]
    told = (await hospital.play("operator taps Another incident")).ringing.to("nurse").text
    assert told.startswith("🚨 Another incident as well")
    assert "Factory fire\nCasualties expected: Unknown" in told
    assert "Bus crash\nCasualties expected: 40" in told


@pytest.mark.parametrize("sending", ["operator taps A correction", "operator: /send"])
async def test_a_correction_says_what_it_replaces(hospital, sending):
    await hospital.play(f"{DECLARED}operator: /callout Train crash")
    told = (await hospital.play(sending)).ringing.to("nurse").text
    assert "Train crash\nCasualties expected: 40" in told
    assert "Corrected from: Bus crash" in told
