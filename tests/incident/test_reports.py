import re

import pytest

from tests.support.world import CAST, assessment, incident, news, plain

PEOPLE = CAST + "person province manager ja province\nroom ops he\nchief: /forum pause"
SEND = "chief taps Approve and send\n"


@pytest.fixture
async def world(make_world):
    world = await make_world(PEOPLE)
    await world.play(
        incident() + "chief taps Do not announce\n" + assessment("dead 20, injured 150")
    )
    await world.play("chief: /declare E1")
    return world


def html(mail, to):
    return plain(mail.kind("attachment").to(to)[0].file.content.decode())


async def test_the_first_is_drafted_at_once_and_goes_nowhere_unapproved(world):
    assert world.mail.kind("report_draft").recipients == ["chief"]
    assert (await world.play("chief: /approve REP-1")).kind("report_draft")  # never unseen
    for person in ("field", "province"):
        assert (await world.play(f"{person}: /approve REP-1")).kind("refusal")
    assert (await world.play("province: /reports REP-1")).kind("refusal")
    assert not world.mail.kind("report")


async def test_it_goes_up_as_a_message_and_as_a_file_in_each_readers_language(world):
    mail = await world.play(SEND)
    assert mail.kind("report").recipients == ["#ops", "chief", "province"]
    assert '<html lang="he" dir="rtl">' in html(mail, "#ops")
    assert "死亡・行方不明" in html(mail, "province")
    assert "Approved by chief, 20 Dec 2026, 09:00" in html(mail, "chief")
    assert not re.search("https?:|src=|href=|<script", html(mail, "chief"))


async def test_the_next_is_suggested_on_a_change_and_shows_it(world):
    await world.play("field: /action Tents put up\n" + SEND)
    assert not (await world.play("field: /same")).kind("report_draft")
    draft = (await world.play(assessment("dead 35", "Bam"))).kind("report_draft").text
    assert "Figures, with the change since SITREP 1\nDead or missing: 35 · up 15 · was 20" in draft
    assert "Injured (red and yellow): 150 · No change" in draft
    assert "Tents put up" not in draft


async def test_it_holds_the_groups_actions_needs_and_open_items_as_text(world):
    text = "<b>Tents</b> & {cots}"
    await world.play(f"field: /action {text}\nfield: /need Blood\nfield: /issue hospitals No fuel")
    mail = await world.play("chief: /sitrep\n" + SEND)
    for expected in (f"Hospitals · {text}", "Needs\nHospitals · Blood", "HOS-1 · No fuel"):
        assert expected in mail.kind("report").to("chief").text
    assert "&lt;b&gt;Tents&lt;/b&gt; &amp; {cots}" in html(mail, "chief")


async def test_a_need_stays_until_it_is_met(world):
    await world.play("field: /need Blood\n" + SEND)
    assert "Hospitals · Blood" in (await world.play("chief: /sitrep")).text
    assert "Blood" not in (await world.play("field taps It has been met")).edits.to("chief").text


async def test_a_higher_tiers_request_is_an_item_and_asks_the_groups(world):
    mail = await world.play(SEND + "province: /sitrep")
    assert "SITREP 2 waits for approval" in mail.kind("decision").text
    assert "Add what your group has done" in mail.to("#logistics").text
    assert (await world.play("wait 4h")).kind("escalation")
    mail = await world.play("chief taps Read the draft\n" + SEND + "wait 1h")
    assert mail.kind("report").to("province")
    assert not mail.kind("escalation")


async def test_an_approval_covers_only_what_was_shown(world):
    seen = world.mail.to("chief")
    command = [k.command for each in seen for k in each.page.keys if "approve REP" in k.command][-1]
    mail = await world.play(f"field: /action Something new\nchief: /{command}")
    assert "The record has changed" in mail.kind("refusal").text
    assert not mail.kind("report")


async def test_an_approved_report_never_changes(world):
    first = await world.play(SEND)
    await world.play(assessment("dead 90", "Bam") + "chief: /name Renamed\n" + SEND + "down 1h")
    again = await world.play("chief: /reports REP-1")
    assert again.kind("report").text == first.kind("report").to("chief").text
    assert html(again, "chief") == html(first, "chief")
    assert "Approved by chief" in (await world.play("chief: /approve REP-1")).kind("refusal").text
    assert 'lang="fa"' in html(await world.play("chief: /reports REP-1 fa"), "chief")

    async def rewrite(store):
        await store.reports.save((await store.reports.get("REP-1")).but(number=9))

    with pytest.raises(ValueError, match="cannot change"):
        await world.read(rewrite)


async def test_the_surveillance_report_holds_the_harm_to_the_health_system(world):
    await world.play("field: /harm\nfield: 1\nfield: ?\nfield: 3\nfield: Dialysis\nfield taps Send")
    text = (await world.play("chief: /dss\n" + SEND)).kind("report").to("chief").text
    assert text.startswith("Disaster surveillance report (DSS) 1")
    for expected in (
        "or missing: 1",
        "staff injured: Unknown",
        "damaged: 3",
        "interrupted: Dialysis",
    ):
        assert expected in text


async def test_only_the_commander_ends_it_and_only_after_seeing_the_final_reports(world):
    assert (await world.play("province: /end")).kind("refusal")
    mail = await world.play("field: /issue hospitals No fuel\nchief: /end INC-1 yes")
    assert len(mail.kind("report_draft")) == 2
    assert "go on escalating:\n🔵 HOS-1" in mail.new.to("chief")[-1].page.text
    assert not mail.kind("report")


async def test_the_end_sends_the_final_reports_opens_the_return_and_stops_every_timer(world):
    await world.play(
        "province: /sitrep\nfield: /assess\nfield: /issue hospitals No fuel\nchief: /end"
    )
    mail = await world.play("chief taps Approve and end")
    titles = [each.page.rows[0].text for each in mail.kind("report").to("chief")]
    assert titles[:2] == ["SITREP 1 (final)", "Disaster surveillance report (DSS) 1 (final)"]
    assert "Return to normal" in mail.kind("checklist").text
    assert "🏁 Ended" in mail.to("field").text
    assert "HOS-1" in mail.kind("reply").to("chief").text
    assert {each.page.ref for each in await world.play("wait 5h")} == {"HOS-1"}
    assert "✅ 90" in (await world.play("chief: /step INC-1 90 done")).text


async def test_figures_that_arrive_after_the_preview_stop_the_end(world):
    mail = await world.play(
        "chief: /end\n" + assessment("dead 30", "Bam") + "chief taps Approve and end"
    )
    assert "The record has changed" in mail.kind("refusal").text
    assert not mail.kind("report")


async def test_the_after_action_report_measures_from_the_news(make_world):
    world = await make_world(PEOPLE)
    await world.play(news() + "wait 7m\nchief: /confirm NEWS-1 eoc\nwait 5m\nchief taps Announce")
    await world.play("wait 40m\n" + assessment("dead 20") + "wait 9m\nchief: /declare E1")
    mail = await world.play("chief: /review")
    assert (
        "Confirmation: 7 minutes\nAnnouncement: 12 minutes\nFirst assessment: 52 minutes\n"
        "Declaration: 1 hour 1 minute\nFirst SITREP: Not done"
    ) in mail.text
    assert "20 Dec 2026, 09:52</th><td>Assessment · E1 · field" in html(mail, "chief")


async def test_figures_that_were_never_sent_are_pointed_out_and_handed_back(world):
    mail = await world.play("field: /assess dead 500\nchief: /end")
    assert "Still filling in a form, which will be closed: field" in mail.text
    mail = await world.play("chief taps Approve and end")
    assert "Dead or missing: 500" in mail.kind("notice").to("field").text


@pytest.mark.parametrize("command", ["event", "report special"])
async def test_a_special_event_is_among_a_reports_open_items(world, command):
    mail = await world.play(f"field: /{command} Ceiling fell\nfield: /send\nfield: /send")
    [page] = mail.kind("escalation").to("duty")
    assert "Ceiling fell" in page.page.text
    assert page.page.ref in (await world.play("chief: /sitrep")).to("chief").text


async def test_harm_can_be_given_in_one_message(world):
    mail = await world.play("chief: /harm 0; 3; 1; Dialysis")
    assert "Dialysis" in mail[-1].page.text
    assert "Give all 4 answers" in (await world.play("chief: /harm Roof gone")).text
