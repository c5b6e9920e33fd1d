import pytest

from domain.people.members import Contact
from tests.support.world import CAST, assessment, incident, news

PEOPLE = (
    CAST
    + """
person clinic participant en health-units
person first participant en
person second participant en
person press participant en media
deputy clinic first second
chief: /forum pause
"""
)
ANNOUNCE = "chief taps Announce\n"


@pytest.fixture
async def world(make_world):
    world = await make_world(PEOPLE)
    await world.play(incident())
    return world


async def test_nothing_is_announced_without_the_commander(world):
    await world.play("person other manager en")
    mail = await world.play("other: /announce INC-1\nwait 3h59m")
    assert "Only the commander of INC-1, chief" in mail.kind("refusal").text
    assert not mail.kind("announcement")
    assert "announce it to 2 people?" in (await world.play("wait 1m")).kind("escalation").text


async def test_the_commanders_deputy_can_approve_if_they_are_a_manager(world):
    await world.play("person other manager en\ndeputy chief other clinic")
    assert (await world.play("clinic: /announce")).kind("refusal")
    assert (await world.play("other: /announce")).kind("announcement")


async def test_it_goes_once_to_those_whom_the_plan_lists_for_the_hazard(make_world):
    plan = '[incidents.announce]\nflood = ["media", "liaison", "hospitals"]'
    world = await make_world(PEOPLE, plan)
    mail = await world.play(incident() + ANNOUNCE + "chief: /announce")
    assert mail.kind("announcement").recipients == ["field", "press"]
    assert mail.kind("attachment")[0].file.name == "INC-1-notice-en.html"


async def test_declining_to_announce_stops_its_clock(world):
    mail = await world.play("chief taps Do not announce\nwait 5h")
    assert not mail.kind("escalation", "announcement")


async def test_the_silent_are_chased_then_each_deputy_and_then_the_sender_is_told(world):
    mail = await world.play(ANNOUNCE + "duty taps Confirm receipt\nwait 2h")
    asked = [(each.to, f"{each.at:%H:%M}") for each in mail.kind("announcement")]
    assert asked[2:] == [("clinic", "09:10"), ("first", "09:20"), ("second", "09:30")]
    assert "clinic has not answered, so this comes to you" in mail.to("first").text
    assert mail.kind("receipts").times == ["09:00", "09:40"]
    assert "Please phone them" in mail.kind("receipts")[-1].page.text


async def test_a_deputys_receipt_counts_and_ends_the_chase(world):
    await world.play(ANNOUNCE + "duty taps 1\nwait 20m")
    mail = await world.play("first taps Confirm receipt\nwait 1h")
    assert mail.edits.to("chief").text.endswith("Received (2): duty, first for clinic")
    assert not mail.kind("announcement", "receipts")


async def test_the_chase_survives_a_restart(world):
    mail = await world.play(ANNOUNCE + "duty taps 1\ndown 3h\nwait 10m")
    assert mail.kind("announcement").to("clinic", "first").times == ["09:00", "12:00", "12:10"]


async def test_the_sender_sees_the_silent_and_the_unreachable_with_their_phones(world):
    async def give_phones(store):
        for person in await store.people.everyone():
            await store.people.save(person.but(contact=Contact(mobile=f"050-000000{person.id}")))
        await store.people.set_unreachable("drill", "clinic", True)
        await store.sql.run("DELETE FROM accounts WHERE user_id = 'clinic'")

    await world.read(give_phones)
    mail = await world.play(ANNOUNCE)
    assert mail.kind("receipts").text.splitlines()[1:] == [
        "No answer yet (1): duty",
        "📞 duty · 050-0000003",
        "Unreachable (1): clinic",
        "📞 clinic · 050-0000004 · deputy first 050-0000005 · deputy second 050-0000006",
    ]
    assert mail.kind("announcement").to("first").times == ["09:00"]


async def test_an_announcement_that_bounces_goes_to_the_deputy_at_once(rig, platform):
    chief = await rig.join(platform, "Chief", "manager")
    duty = await rig.join(platform, "Duty", "oncall")
    deputy = await rig.join(platform, "Deputy", "participant", "ja")
    await chief.command("deputy Duty Deputy")
    for step in ("news", "Flood", "send", "send", "confirm NEWS-1 eoc"):
        await chief.say(step)
    (rig.telegram.block if platform == "telegram" else rig.slack.deactivate)(duty.id)
    await chief.tap("Announce")
    assert chief.having("Unreachable (1): Duty")
    await deputy.tap("Confirm receipt")
    assert chief.having("Received (1): Deputy for Duty")
    assert b"<!doctype html>" in next(each.file[1] for each in chief.messages if each.file)


async def test_a_public_statement_goes_nowhere_without_approval(world):
    mail = await world.play(ANNOUNCE + "press: /statement INC-1 Boil your water.")
    assert mail.kind("report_draft").recipients == ["press", "press"]
    assert (await world.play("press taps Approve for release")).kind("refusal")
    assert (await world.play("clinic: /statement INC-1 Anything")).kind("refusal")
    assert not (await world.play("press taps Ask the commander to approve")).kind("report")
    mail = await world.play("chief taps Read the draft\nchief taps Approve for release")
    assert "Boil your water.\n\nApproved by chief" in mail.kind("report").to("press").text


async def test_false_news_is_retracted_to_everyone_who_got_any_of_it(world):
    await world.play(ANNOUNCE + assessment("dead 20") + "wait 20m")
    told = {each.to for each in world.mail if each.page.ref in ("INC-1", "NEWS-1")}
    assert not (await world.play("chief: /false NEWS-1 A hoax")).kind("retraction")
    mail = await world.play("chief taps Yes, it is false")
    assert sorted(told - {"chief"}) == mail.kind("retraction").recipients
    assert {"first", "press", "#hospitals"} <= told
    assert "A hoax" in mail.kind("retraction").text
    assert "Retracted" in mail.edits.to("clinic").text


async def test_after_a_retraction_only_its_own_receipts_are_chased(world):
    await world.play(ANNOUNCE + assessment("dead 20") + "chief: /retract INC-1 yes")
    mail = await world.play("wait 12d")
    assert {each.page.kind for each in mail.new} == {"retraction", "receipts"}
    assert "has ended" in (await world.play("field: /assess INC-1")).text
    assert (await world.play("chief: /confirm NEWS-1 eoc")).kind("refusal")


async def test_the_old_receipt_button_shows_the_retraction_instead(world):
    await world.play(ANNOUNCE + "chief: /retract INC-1 yes")
    mail = await world.play("clinic: /received INC-1 announcement yes")
    assert "the news was false" in mail.to("clinic").text
    assert not mail.edits


async def test_unconfirmed_news_that_is_false_is_taken_back_from_those_who_saw_it(world):
    mail = await world.play("person other manager en\n" + news("Fire") + "chief: /false NEWS-2")
    assert mail.kind("retraction").recipients == ["#ops", "field", "other"]


async def test_duplicate_news_is_pointed_out_and_joins_the_incident(world):
    mail = await world.play("person other manager en\n" + news())
    assert "It may be a duplicate of: INC-1" in mail.kind("news").text
    mail = await world.play("other: /duplicate NEWS-2 INC-1")
    assert "More news of INC-1" in mail.new.to("chief").text
    assert "News: NEWS-1, NEWS-2" in mail.edits.to("#ops").text


async def test_new_wording_is_never_edited_into_a_draft_that_was_read(world):
    await world.play(ANNOUNCE + "press: /statement Stay indoors.\nchief: /statement")
    mail = await world.play("press: /statement 500 are dead.\nchief taps Approve for release")
    assert "The record has changed" in mail.kind("refusal").text
    assert not mail.kind("report")


async def test_a_new_commander_takes_over_the_chase(world):
    await world.play(ANNOUNCE + "person root admin en\nroot: /command take")
    assert "Please phone them" in (await world.play("wait 40m")).new.to("root").text


async def test_a_warning_that_comes_true_is_announced_as_having_happened(make_world):
    world = await make_world(PEOPLE)
    warning = news().replace("It has happened", "It is a warning").replace("field taps Now", "")
    await world.play(warning + "chief: /confirm NEWS-1 eoc\nwait 3h\n" + news())
    mail = await world.play("chief: /duplicate NEWS-2 INC-1\nchief: /announce\nwait 6h")
    assert "Status: It has happened" in mail.kind("announcement").text
    assert mail.kind("assessment_request").times == ["12:00", "18:00"]
