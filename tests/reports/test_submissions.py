"""The institutions' reports, and the picture and recommendations drawn from them."""

import pytest

from tests.support.world import CAST

PLAN = """
procedures.forums = false
[bodies]
north = { name = "North", reports = ["hospital"], standards = { fuel-days = 7, staff = 100 } }
south = { name = "South", reports = ["hospital"] }
east = { name = "East", reports = ["hospital"] }
"""
PEOPLE = (
    CAST
    + """
person north liaison en north
person south liaison en south
person east liaison en east
person second participant en
person economy participant en economy-centre
deputy south second
"""
)


def report(who, occupied=80, theatres=4, icu=6, severe=2, limits="none"):
    answers = f"{occupied}; 100; {theatres}; {icu}; 1; 0; 30; {severe}; 5; 9; 40; none; {limits}; -"
    return f"{who}: /report {answers}\n{who} taps Send\n"


EVERYONE = report("north") + report("south", 50, 12, 18) + report("east", 98, 0, 0)


@pytest.fixture
async def world(make_world):
    return await make_world(PEOPLE, PLAN, "clock 2026-12-20 08:00 Asia/Jerusalem")


async def test_each_report_is_asked_of_its_own_bodies_an_hour_ahead(make_world):
    kinds = ["home-front", "medical-corps", "ambulance", "community-care", "district-offices"]
    cast = "\n".join(f"person {each} participant en {each}" for each in [*kinds, "north"])
    world = await make_world(cast, PLAN, "clock 2026-12-20 07:00 Asia/Tehran")
    asks = [
        m
        for m in (await world.play("wait 24h")).kind("report_request")
        if "late" not in m.page.text
    ]
    times = {to: [f"{m.at:%H:%M}" for m in asks if m.to == to] for to in [*kinds, "north"]}
    assert times == {
        **{each: ["08:00", "18:00"] for each in kinds[:2]},
        **{each: ["15:00"] for each in kinds[2:]},
        "north": ["09:00", "18:00"],
    }


async def test_the_next_is_prefilled_so_no_change_is_one_tap_and_a_change_is_short(world):
    await world.play("wait 1h\n" + EVERYONE)
    assert "Beds occupied: 80" in (await world.play("wait 9h")).to("north").text
    assert "Received" in (await world.play("north taps No change")).text
    assert "already in" in (await world.play("north: /report same 1")).text
    await world.play(
        "south taps Update the figures\nsouth taps Beds occupied\nsouth: 60 beds\nsouth: /send"
    )
    assert "Beds occupied: 60\nBeds in all: 100" in (await world.play("chief: /picture south")).text
    assert "Hospital report · due 19:00 (1): East" in (await world.play("chief: /missing")).text


async def test_the_late_are_chased_then_their_deputies_and_then_raised_as_one_item(world):
    mail = await world.play("wait 1h\n" + report("north") + "wait 2h")
    assert mail.kind("report_request").to("north").times == ["09:00"]
    assert mail.kind("report_request").to("south", "second").times == ["09:00", "10:00", "10:10"]
    raised = mail.kind("decision")
    assert (raised.recipients, raised.times[0]) == (["#information", "#ops"], "10:30")
    assert "Hospital report: 2 are late\nSouth · south\nEast · east" in raised.text
    await world.play(report("second") + report("duty").replace("/report", "/report hospital east"))
    assert (await world.item("INF-1")).state == "resolved"


async def test_nobody_reports_for_another_institution(world):
    await world.play(report("north"))
    for command in ("south: /report hospital north", "south: /report same 1", "field: /report"):
        assert (await world.play(command)).kind("refusal")


async def test_answers_in_one_message_must_all_be_there(world):
    assert "Give all 14 answers" in (await world.play("north: /report 80; 100; 4")).text


async def test_a_leap_from_the_last_report_is_queried(world):
    mail = await world.play(report("north") + "north: /report\nnorth taps 1\nnorth: 800")
    assert "far from the last report (80)" in mail[-1].page.text


async def test_downtime_asks_for_the_latest_round_only_and_a_pause_for_none(world):
    assert (await world.play("down 2d")).kind("report_request").recipients == [
        "east",
        "north",
        "south",
    ]
    await world.play(EVERYONE + "chief: /missing pause")
    assert not (await world.play("wait 1d")).kind("report_request")


async def test_an_organisation_adds_its_own_form_without_code(make_world):
    plan = """
    [reports.water]
    name = { en = "Water report", ja = "水道報告" }
    due = ["24:00"]
    copy_to = ["manager"]
    fields = [
        { key = "tankers", name = "Tankers" },
        { key = "taste", name = "Taste", type = "choice", options = ["Good", "Bad"] },
    ]
    [bodies.works]
    name = "Waterworks"
    reports = ["water"]
    """
    world = await make_world(CAST + "person works participant ja works", plan)
    [ask] = (await world.play("wait 14h30m")).kind("report_request")
    assert (f"{ask.at:%H:%M}", "水道報告" in ask.page.text) == ("23:00", True)
    mail = await world.play("works taps 1\nworks: 十二\nworks taps Bad\nworks taps Send")
    assert (
        mail.kind("return").to("chief").text == "Water report · Waterworks\nTankers: 12\nTaste: Bad"
    )


async def test_alert_state_c_asks_every_body_and_compares_with_its_standards(world):
    assert not (await world.play("chief: /missing pause\nchief: /alert B")).kind("report_request")
    assert len((await world.play("chief: /alert C")).kind("report_request")) == 3
    assert not (await world.play("chief: /alert B")).kind("report_request")
    mail = await world.play("north: /report initial ?; 300; 2; 5; 9; none\nnorth taps Send")
    assert mail.kind("return").to("#ops").text.splitlines()[1:] == [
        "⚠️ Days of fuel: 2, against a standard of 7",
        "⚠️ Staff present: Unknown, against a standard of 100",
    ]
    assert (await world.play("wait 11h")).kind("report_draft").times == ["19:00"]
    text = (await world.play("chief taps Approve and send")).kind("report").to("economy").text
    assert "North: ⚠️ Days of fuel: 2" in text
    assert "Not reported yet\nSouth\nEast" in text


@pytest.mark.parametrize("ending", ["field: /send\nfield: /send", "wait 10m"])
async def test_a_special_event_goes_up_at_once_even_if_it_is_never_finished(world, ending):
    mail = await world.play(f"field: /event A roof has fallen\nfield taps 1\n{ending}")
    assert "Kind of event: Missile or air strike" in mail.kind("escalation").to("duty").text
    assert "A roof has fallen" in mail.kind("return").to("economy").text
    assert "is resolved" in (await world.play("duty: /resolve OPS-1")).text


async def test_a_new_limit_on_intake_goes_up_once(world):
    assert (await world.play(report("north", limits="The lifts are out"))).kind("escalation")
    assert not (await world.play("north: /report same 1")).kind("escalation")


async def test_the_picture_has_seven_elements_with_ages_and_counts_no_silence_as_zero(world):
    empty = (await world.play("chief: /picture")).kind("picture")[0].page
    assert "0" not in "".join(row.text for row in empty.rows[2:] if "Unknown" in row.text)
    assert sum(row.style.name == "STRONG" for row in empty.rows) == 1 + 7 + 1
    await world.play(report("north") + "wait 30m\n" + report("south", 50, severe="?"))
    text = (await world.play("wait 10m\nchief: /picture")).kind("picture").text
    assert "All hospitals: 65% · 2 of 3 reported · oldest 40 minutes ago" in text
    assert "24 hours: at least 2 · 1 of 3 reported" in text
    assert "Free intensive-care beds: at least 12 · 2 of 3" in text
    assert "Missing or stale reports\nEast" in text


async def test_a_report_is_stale_once_its_round_is_missed(world):
    await world.play("wait 1h\n" + EVERYONE + "wait 9h30m\nnorth taps No change")
    assert "stale" not in (await world.play("chief: /picture")).kind("picture").text
    assert (
        "South: 50% · 10 hours ago · ⚠️ stale"
        in (await world.play("wait 30m\nchief: /picture")).text
    )


async def test_the_daily_report_is_ready_at_two_and_raised_before_three(world):
    mail = await world.play("wait 1h\n" + EVERYONE + "wait 5h45m")
    assert (mail.kind("report_draft").times, mail.kind("escalation").times[0]) == (
        ["14:00"],
        "14:45",
    )
    assert (await world.play("duty: /approve REP-1")).kind("refusal")
    mail = await world.play("chief taps Approve and send\nwait 1h")
    assert "Hospital occupancy" in mail.kind("report").to("economy").text
    assert b"Beds occupied" in mail.kind("attachment").to("economy")[0].file.content
    assert not mail.kind("escalation")


async def test_the_ranking_shows_its_figures_and_goes_only_when_approved(world):
    await world.play("person front participant en home-front\n" + EVERYONE)
    await world.play("front: /report 0; -; 400; -; -\nfront taps Send")
    mail = await world.play("chief: /distribute")
    assert mail.recipients == ["chief"]
    for expected in (
        "1 South: 74% · about 50 · free: theatres 12, intensive care 18, beds 50 (0 minutes ago)",
        "2 North: 26%",
        "Send none for now\nEast",
        "About 200 are expected in 12 hours, and 70 beds are free.",
        "no intensive-care bed: East\nBest able to take transfers: South, North",
    ):
        assert expected in mail.text
    assert (
        (await world.play("chief taps Approve and send")).kind("report").to("front", "#hospitals")
    )


async def test_a_hospital_that_is_limited_or_silent_is_not_ranked(world):
    await world.play(report("north") + report("south", limits="Flooded"))
    text = (await world.play("chief: /distribute")).text
    assert "1 North: 100%" in text
    assert "Send none for now\nSouth: Flooded" in text
    assert "fresh figures\nEast: no report" in text


OUT = """
{who}: /event
{who}: Medical facility out of action
{who}: {place}
{who}: /send
{who}: /send
"""
CLOSINGS = [
    report("south", 50, 12, 18, limits="Closed to intake"),
    OUT.format(who="south", place="The whole building"),
    OUT.format(who="duty", place="South hospital"),
]
IMPAIRED = "south: /issue hospitals No power\nsouth taps An institution cannot work\n"


@pytest.mark.parametrize("closing", [*CLOSINGS, IMPAIRED])
async def test_casualties_are_not_directed_to_a_hospital_that_has_closed_since(world, closing):
    [draft] = (await world.play(EVERYONE + "chief: /distribute")).kind("report_draft")
    mail = await world.play(f"{closing}chief presses {draft.page.keys[0].command}")
    assert not mail.kind("report")
    assert "The record has changed" in mail.to("chief").text
    sent = (await world.play("chief taps Approve and send")).kind("report").to("#ops").text
    assert "South" not in sent.partition("Send none for now")[0]
    assert "South" in sent.partition("Send none for now")[2]


async def test_a_routine_report_does_not_reopen_a_hospital_whose_item_is_still_open(world):
    await world.play(EVERYONE + IMPAIRED + "wait 10m\n" + report("south"))
    draft = (await world.play("chief: /distribute")).kind("report_draft").text
    assert "South" in draft.partition("Send none for now")[2]
    await world.play("south: /resolve HOS-1")
    draft = (await world.play("chief: /distribute")).kind("report_draft").text
    assert "South" in draft.partition("Send none for now")[0]


@pytest.mark.parametrize("closing", CLOSINGS)
async def test_those_who_are_sending_casualties_hear_that_a_hospital_has_closed(world, closing):
    await world.play("person driver participant en ambulance\n" + EVERYONE)
    await world.play("chief: /distribute\nwait 10m\nchief taps Approve and send")
    assert "South has reported a problem" in (await world.play(closing)).ringing.to("driver").text


@pytest.mark.parametrize(
    "answer",
    [
        "north taps No change",
        "north: /report\nnorth taps Beds in all\nnorth: 99\nnorth: /send\nnorth: /send",
    ],
)
async def test_yesterdays_counts_of_24_hours_are_not_repeated_as_todays(world, answer):
    await world.play(report("north", severe=7) + "wait 25h\n" + answer)
    last = await world.read(lambda store: store.returns.last("hospital", "north"))
    assert last.id == 2
    assert last.figure("occupied").value == 80
    assert [last.figure(key) for key in ("severe", "moderate", "minor", "admissions")] == [None] * 4


async def test_every_body_hears_the_alert_state_and_d_asks_for_the_initial_report_again(world):
    assert "Alert state: B" in (await world.play("chief: /alert B")).ringing.to("east").text
    await world.play(
        "chief: /alert C\nnorth: /report initial 120; 100; 8; 8; 8; none\nnorth: /send"
    )
    asked = (await world.play("wait 5m\nchief: /alert D")).kind("report_request")
    assert asked.recipients == ["east", "north", "south"]
    assert not (await world.play("chief: /alert C")).kind("report_request")
