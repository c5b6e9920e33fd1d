import pytest

from tests.support.world import CAST, assessment, incident

TIERS = """
person field liaison en
person chief manager en county
person province manager en province
person nation manager en nation
person neighbour participant en supporting-counties
person distant participant en supporting-provinces
person duty oncall en
chief: /forum pause
"""
QUIET = "chief taps Do not announce\n"


@pytest.fixture
async def world(make_world):
    world = await make_world(TIERS)
    await world.play(incident() + QUIET)
    return world


async def stored(world):
    return await world.read(lambda store: store.incidents.get("INC-1"))


async def test_the_calculated_level_is_proposed_to_those_who_may_declare_it(world):
    mail = await world.play(assessment("dead 150"))
    assert "Proposed, and not yet declared: 🟠 E2" in mail.kind("classification").text
    assert mail.kind("decision").recipients == ["province"]
    assert "is for: province" in (await world.play("chief: /declare E2")).kind("refusal").text
    assert (await stored(world)).declaration is None


async def test_the_plan_can_name_a_role(make_world):
    world = await make_world(CAST, '[incidents.declare]\nE1 = "oncall"')
    await world.play(incident() + QUIET + assessment("dead 20"))
    assert (await world.play("chief: /declare E1")).kind("refusal")
    assert (await world.play("duty taps Declare E1")).kind("declaration")


async def test_with_nobody_in_the_tiers_managers_declare(make_world):
    world = await make_world(CAST)
    await world.play(incident("Earthquake", "7.5"))
    assert (await world.play("field: /declare E3")).kind("refusal")
    assert (await world.play("chief: /declare E3")).kind("declaration")


async def test_a_proposal_left_waiting_escalates_and_a_change_does_not_restart_its_clock(world):
    await world.play(assessment("dead 20") + "wait 3h")
    assert (await world.play(assessment("dead 200", "Bam"))).kind("decision").to("province")
    pages = (await world.play("wait 1h")).kind("escalation").to("duty")
    assert "INC-1: declare the level" in pages.text


async def test_e0_needs_no_declaration(world):
    assert not (await world.play(assessment("dead 2") + "wait 5h")).kind("decision", "escalation")


async def test_a_declaration_says_what_changed_and_tells_the_tiers_that_must_watch(world):
    mail = (await world.play(assessment("dead 20") + "chief: /declare E1")).kind("declaration")
    assert {"#ops", "#hospitals", "province", "neighbour"} <= set(mail.recipients)
    assert "distant" not in mail.recipients
    mail = await world.play(assessment("dead 200", "Bam") + "province: /declare E2")
    text = mail.kind("declaration").to("distant").text
    assert "from E1 to E2" in text
    assert "Dead or missing: 200 (was 20)" in text
    await world.play("chief: /resolve SIT-1")
    assert not (await world.play("wait 5h")).kind("escalation")


async def test_another_level_needs_a_reason_and_is_not_second_guessed(world):
    await world.play(assessment("dead 20"))
    assert not (await world.play("nation: /declare E3")).kind("declaration")
    mail = await world.play("nation taps Order from above\nnation: The minister's order")
    text = mail.kind("declaration").to("#ops").text
    assert "Order from above · The minister's order\nThe figures alone give E1." in text
    assert not (await world.play(assessment("dead 30", "Bam"))).kind("decision")


async def test_lowering_a_level_takes_the_authority_that_declared_it(world):
    await world.play(assessment("dead 20") + "nation: /declare INC-1 E3 special A dam may fail")
    assert (await world.play("chief: /declare E1")).kind("refusal")
    assert (await world.play("nation: /declare E1")).kind("declaration").to("distant")


async def test_a_presumed_level_ends_with_a_declaration(make_world):
    world = await make_world(CAST)
    await world.play(incident("Earthquake", "7.5") + assessment("dead 20"))
    await world.play("chief: /declare E1")
    text = (await world.play("chief: /incident")).text
    assert "🟡 E1" in text
    assert "E3" not in text


async def test_any_manager_can_have_a_special_incident_treated_as_national(world):
    mail = await world.play("chief: /special A reactor is near")
    assert "🔴 E3 (red, full activation) · presumed" in mail.kind("classification").text
    assert mail.kind("decision").recipients == ["nation"]


async def test_at_six_hours_even_a_declared_level_is_to_be_settled(world):
    await world.play(assessment("dead 20") + "chief: /declare E1")
    mail = (await world.play("wait 6h")).kind("decision")
    assert (mail.times, mail.recipients) == (["15:00"], ["chief"])
    await world.play("field taps No change")
    assert "stays the same" in (await world.play("chief taps Declare E1")).to("#ops").text
    assert "already declared" in (await world.play("chief: /declare E1")).text


async def test_at_six_hours_a_waiting_proposal_goes_up_at_once(world):
    mail = await world.play("wait 5h\n" + assessment("dead 20") + "wait 1h")
    assert mail.kind("escalation").to("#ops").times == ["15:00"]


async def test_command_passes_up_once_it_is_accepted(world):
    assert (await world.play("chief: /command up")).kind("decision").recipients == ["province"]
    assert (await world.play("nation: /command INC-1 accept")).kind("refusal")
    assert (await stored(world)).tier == "county"
    mail = await world.play("province taps Take command")
    assert "province now commands INC-1" in mail.to("chief").text
    assert (await world.play("chief: /end")).kind("refusal")
    assert (await world.play(assessment("dead 20"))).kind("report_draft").recipients == ["province"]


async def test_declined_command_stays_where_it_was(world):
    mail = await world.play("chief: /command up\nprovince taps Decline\nwait 4h")
    assert "Commander: chief · County" in mail.new.to("chief").text
    assert not mail.kind("escalation")


async def test_an_unanswered_request_escalates(world):
    assert (
        "take command" in (await world.play("chief: /command up\nwait 4h")).kind("escalation").text
    )


async def test_only_a_higher_tier_takes_command_unasked(world):
    assert (await world.play("person peer manager en\npeer: /command take")).kind("refusal")
    await world.play("nation: /command take")
    assert (await world.play("province: /command take")).kind("refusal")
    assert (await stored(world)).tier == "nation"


async def test_a_removed_commander_leaves_no_incident_without_one(world):
    await world.play("person peer manager en\nnation: /remove chief yes")
    assert (await world.play(assessment("dead 20"))).kind("report_draft").to("peer")
    assert "peer now commands" in (await world.play("peer: /command take")).text


@pytest.mark.parametrize(
    "command", ["/role chief +nation", "/invite manager province", "/remove nation"]
)
async def test_a_manager_cannot_grant_or_remove_a_higher_tier(world, command):
    assert "more authority" in (await world.play(f"chief: {command}")).text


async def test_a_lower_tier_cannot_overrule_what_is_proposed_to_a_higher(world):
    await world.play(
        assessment("dead 20") + "chief: /declare E1\nnation: /special A dam is failing"
    )
    assert "is for: nation" in (await world.play("chief: /declare E1")).text
    assert "from E3 to E1" in (await world.play("nation: /declare E1")).to("#hospitals").text


async def test_managers_hear_at_once_that_an_incident_has_lost_its_commander(world):
    mail = await world.play("nation: /role chief liaison")
    assert "INC-1 has no commander" in mail.kind("decision").to("province").text


async def test_news_that_is_confirmed_late_still_has_its_level_settled(make_world):
    world = await make_world(CAST)
    await world.play(incident().replace("field taps Now", "field: 11 days ago"))
    text = (await world.play("wait 1h")).kind("decision").text
    assert "settle the level" in text
    assert "(DSS) 1 waits for approval" in text
