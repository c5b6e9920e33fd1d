"""Action cards, triage, beds, requests and volunteers."""

import pytest

from domain.hospital.action_cards import CARDS
from domain.hospital.places import PLACES
from tests.hospital.test_callout import DECLARED, HOSPITAL, STAFF

CAST = """
person operator participant en switchboard
person registrar participant en surgery
person consultant participant en emergency-consultant
person first participant en administration
person second participant en administration
person third participant en administration
person fourth participant en administration
operator: /callout Bus crash; 40
operator taps 1
"""


@pytest.fixture
async def hospital(make_world):
    return await make_world(CAST, 'profile = "hospital"')


async def callout_of(world):
    return await world.read(lambda store: store.callouts.latest())


def test_every_card_of_the_procedure_has_a_post_and_ends_with_the_stand_down():
    assert len(CARDS) == 31
    for key, card in CARDS.items():
        assert card.place in PLACES
        assert "stand-down" in card.checklist(key).steps[-1].text.template


async def test_of_two_who_tap_together_one_gets_the_card(rig):
    chief = await rig.join("telegram", "Chief", "manager")
    rivals = [await rig.join("telegram", name, "participant surgery") for name in ("One", "Two")]
    await chief.command("callout")
    await chief.press(chief.messages[-1])
    for each in rivals:
        await each.command("card")
    for each in rivals:
        rig.telegram.press(each.id, each.messages[-1])
    await rig.settle()
    assert "Take overall charge" in rivals[0].last
    assert "One already holds: Medical commander" in rivals[1].last
    assert len((await rig.read(lambda store: store.callouts.latest())).holdings) == 1


async def test_the_first_three_administrators_to_arrive_get_their_roles(hospital):
    for name in ("third", "first", "third", "fourth", "second"):
        await hospital.play(f"{name}: /reply here")
    held = (await hospital.play("operator: /holders")).text
    assert "Control centre manager: third · Control centre" in held
    assert "Information officer: first" in held
    assert "Press officer: fourth" in held
    assert "second" not in held


async def test_a_handover_carries_the_ticks_and_the_note(hospital):
    await hospital.play("registrar: /card commander\nregistrar taps 1\nconsultant: /card commander")
    mail = await hospital.play(
        "consultant taps Ask to take it over\nregistrar taps Hand it over\nregistrar: Two theatres"
    )
    card = mail.kind("action_card").to("consultant").text
    assert "✅ 1 Take overall charge · registrar" in card
    assert "Note: Two theatres" in card
    assert "You do not hold that card" in (await hospital.play("registrar: /tick 2 done")).text
    assert (await hospital.play("consultant: /standdown")).kind("stand_down")


ASKED = """
person chief manager en
person duty oncall en
registrar: /card icu
consultant: /card icu ask
"""


async def test_a_request_for_a_card_names_who_was_really_asked(hospital):
    assert "Asked: registrar." in (await hospital.play(ASKED)).to("consultant").text
    assert "Asked: operator." in (await hospital.play("first: /card press ask")).to("first").text
    assert "REQ-1 is still open" in (await hospital.play("consultant: /card icu ask")).text


async def test_a_request_that_the_holder_leaves_unanswered_is_paged(hospital):
    await hospital.play(ASKED)
    assert "consultant has arrived" in (await hospital.play("wait 16m")).to("duty").text


async def test_only_whoever_could_hand_a_card_over_declines_and_the_asker_is_told(hospital):
    await hospital.play(ASKED)
    assert (await hospital.play("first: /card icu decline consultant")).kind("refusal")
    mail = await hospital.play("registrar taps Decline")
    assert "registrar has declined to hand over" in mail.to("consultant").text
    again = await hospital.play("operator: /card icu decline consultant")
    assert "has been settled" in again.text
    assert "has arrived" not in (await hospital.play("wait 16m")).text


async def test_two_requests_both_wait_and_one_handover_answers_both(hospital):
    await hospital.play(ASKED + "first: /card icu ask")
    waiting = (await hospital.play("registrar: /todo")).text
    assert "consultant has arrived" in waiting
    assert "first has arrived" in waiting
    mail = await hospital.play("registrar: /card icu consultant Two beds")
    assert "consultant now holds" in mail.to("first").text
    assert "has arrived" not in (await hospital.play("wait 16m")).text


async def test_removing_an_asker_ends_their_request_for_a_card_but_not_for_staff(hospital):
    await hospital.play(ASKED + "consultant: /request Two porters")
    await hospital.play("chief: /remove consultant yes")
    paged = (await hospital.play("wait 16m")).to("duty").text
    assert "Two porters" in paged
    assert "has arrived" not in paged


async def test_a_card_is_not_handed_over_by_somebody_who_does_not_hold_it(hospital):
    await hospital.play("registrar: /card icu")
    assert (await hospital.play("consultant: /card icu consultant mine")).kind("refusal")


async def test_each_holder_of_a_card_for_many_has_their_own_ticks(hospital):
    await hospital.play("first: /card residents\nfirst taps 1")
    assert "✅" not in (await hospital.play("second: /card residents")).to("second").text


async def test_triage_counts_with_bands_and_a_mistaken_tap_is_undone_in_one_more(hospital):
    await hospital.play("registrar: /triage\nregistrar taps 1")
    mail = await hospital.play("registrar taps 4")
    assert "Band 2 · ⚫ Dead · Temporary mortuary" in mail.to("registrar").text
    assert "⚫ Dead: 0" in (await hospital.play("registrar taps 5")).to("registrar").text
    assert [(e.band, e.category) for e in (await callout_of(hospital)).arrivals] == [
        (1, "immediate")
    ]


async def test_a_band_that_is_sorted_again_counts_once(hospital):
    mail = await hospital.play("registrar: /triage minor 17\nconsultant: /triage immediate ۱۷")
    text = mail.to("consultant").text
    assert "🟢 Minor: 0" in text
    assert "🔴 Immediate: 1" in text


async def test_triage_takes_no_name(hospital):
    mail = await hospital.play("registrar: /triage minor 4 Somebody")
    assert "Never a patient's name" in mail.text
    assert "Somebody" not in mail.text
    assert not (await callout_of(hospital)).arrivals


async def test_the_burns_variant_has_its_own_categories_and_cards(hospital):
    assert (await hospital.play("registrar: /triage burns-limited")).kind("refusal")
    await hospital.play("operator: /callout burns\noperator taps 1")
    mail = await hospital.play("registrar: /triage burns-unsurvivable")
    assert "Band 1 · Burns: unsurvivable · Trauma ward" in mail.text
    assert "Burns consultant" in (await hospital.play("registrar: /card")).buttons


async def test_beds_are_counted_here_and_at_neighbours_and_unknown_is_not_none(hospital):
    await hospital.play("first: /beds icu 4\nfirst: /beds icu 6 North hospital")
    await hospital.play("first: /beds icu 3")
    text = (await hospital.play("first: /beds")).text
    assert "\nIntensive care: 3" in text
    assert "North hospital · Intensive care: 6" in text
    assert "Wards: Unknown" in text


async def test_a_bed_count_that_is_sent_without_its_figure_changes_nothing(hospital):
    mail = await hospital.play("first: /beds icu 4\nfirst: /beds icu\nfirst: /send\nfirst: /send")
    assert "How many beds are free?" in mail.kind("refusal").text
    assert "\nIntensive care: 4" in (await hospital.play("first: /beds")).text


async def test_a_request_goes_to_the_coordinator_and_escalates_in_fifteen_minutes(hospital):
    await hospital.play("first: /card volunteers")
    mail = await hospital.play("registrar: /request Two porters\nwait 15m")
    assert mail.kind("item").to("first").text.count("Two porters") == 1
    assert mail.kind("escalation").to("#ops").times == ["09:15"]


async def test_volunteers_are_signed_in_and_out(hospital):
    await hospital.play("first: /volunteer in Driver\nfirst: /volunteer in Cook")
    text = (await hospital.play("first taps 1")).text
    assert "Badge 2 · Cook" in text
    assert "Driver" not in text


async def test_relatives_go_to_the_control_centre_until_the_information_centre_opens(hospital):
    assert "Relatives: Control centre" in (await hospital.play("operator: /where")).text
    await hospital.play("first: /card information")
    assert "Relatives: Information centre" in (await hospital.play("operator: /where")).text


@pytest.mark.parametrize("leaving", ["/remove surgeon yes", "/role surgeon -surgery"])
async def test_a_card_whose_holder_is_gone_is_offered_and_then_goes_up(make_world, leaving):
    world = await make_world(f"{STAFF}person chief manager en\n{DECLARED}", HOSPITAL)
    mail = await world.play(f"surgeon: /card commander\nchief: {leaving}")
    assert "surgeon no longer holds" in mail.ringing.to("operator").text
    assert (await world.play("wait 15m")).kind("escalation").about("REQ-1")
    await world.play("physician: /card commander")
    assert (await world.item("REQ-1")).state == "resolved"
