"""What the table cannot show: authority over several steps."""

import pytest

from tests.alarms.test_alarms import CAST as CITY
from tests.alarms.test_alarms import COUNTY
from tests.hospital.test_callout import DECLARED, HOSPITAL, STAFF
from tests.support.world import CAST, assessment, incident


@pytest.fixture
async def city(make_world):
    others = "person clerk participant en media\nperson nurse participant en community"
    return await make_world(CITY + others, COUNTY)


@pytest.fixture
async def commanded(make_world):
    cast = f"{STAFF}person chief manager en\n{DECLARED}surgeon: /card commander"
    return await make_world(cast, HOSPITAL)


async def test_confirming_a_receipt_that_was_not_asked_puts_nobody_on_scene(city):
    await city.play("unit U-1 calls\noperator: /alarm ALM-1 patrol")
    mail = await city.play("clerk: /received ALM-1 patrol\nclerk: /alarm ALM-1 report false")
    assert [each.page.kind for each in mail] == ["refusal", "refusal"]
    assert "Palm St" not in mail.text


async def test_a_desks_key_in_a_sites_name_gives_that_desk_no_sight(city):
    await city.play("site Harbour community centre; address=3 Quay; unit=U-2\nunit U-2 calls")
    mail = await city.play("nurse: /show ALM-1\nnurse: /open\nnurse: /search harbour")
    assert "Quay" not in mail.text
    assert "community centre" not in mail.text


async def test_two_people_with_one_name_raise_two_alarms(city):
    await city.play("clerk: /name Reception\nnurse: /name Reception\nclerk: /sos")
    assert (await city.play("nurse: /sos")).kind("alarm").about("ALM-2").to("operator")


async def test_a_list_in_a_room_holds_that_rooms_items_and_says_so(world):
    await world.play("field: /issue hospitals No oxygen\nfield: /issue media A rumour")
    shown = (await world.play("duty in #media: /open")).to("#media").text
    assert "A rumour" in shown
    assert "oxygen" not in shown
    assert "for this room alone" in shown
    mail = await world.play("duty in #media: /show HOS-1")
    assert mail.to("#media").text == "duty, I have answered in our private chat."
    assert "No oxygen" in mail.to("duty").text


async def test_the_hourly_report_has_alarms_only_for_those_who_may_see_them(make_world):
    plan = 'procedures.open_problems = true\nheadquarters.open_problems_to = ["media", "manager"]'
    world = await make_world(CITY + "person clerk participant en media", plan)
    mail = await world.play("unit U-1 calls\nchief: /issue blood Low stock\nwait 1h")
    report = mail.kind("open_problems")
    assert "Low stock" in report.to("clerk").text
    assert "North school" not in report.to("clerk").text
    assert "North school" in report.to("chief").text


async def test_a_neighbour_takes_no_card(make_world):
    world = await make_world(STAFF + DECLARED, HOSPITAL)
    mail = await world.play("locum: /card commander\nlocum: /standdown\nporter: /card commander")
    assert [each.page.kind for each in mail] == ["refusal"] * 3


@pytest.mark.parametrize("decider", ["surgeon", "chief"])
async def test_a_stand_down_by_somebody_else_is_a_request(commanded, decider):
    mail = await commanded.play("operator: /standdown")
    assert not mail.kind("stand_down")
    assert mail.kind("decision").recipients == ["chief", "surgeon"]
    assert "The call-out goes on" in mail.to("operator").text
    mail = await commanded.play(f"{decider} taps Stand-down\n{decider} taps Yes")
    assert mail.kind("stand_down").to("nurse")
    assert (await commanded.item("REQ-1")).state == "resolved"


async def test_a_request_to_stand_down_is_declined_or_goes_up(commanded):
    await commanded.play("operator: /standdown")
    assert "goes on" in (await commanded.play("surgeon taps Keep it going")).new.to("operator").text
    assert (
        (await commanded.play("operator: /standdown\nwait 15m")).kind("escalation").about("REQ-2")
    )


async def test_a_higher_tier_that_declares_is_offered_the_command_and_ends_it(make_world):
    world = await make_world(f"{CAST}person province manager en province")
    await world.play(incident() + assessment("dead 400"))
    assert "You can take command" in (await world.play("province: /declare E2")).to("province").text
    for ending in ("/end", "/retract INC-1 yes"):
        assert "ending it is for: province" in (await world.play(f"chief: {ending}")).text
    mail = await world.play(
        "province taps Take command\nprovince: /end\nprovince taps Approve and end"
    )
    assert "Ended: INC-1" in mail.text
