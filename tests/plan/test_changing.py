"""A plan that changes while work is under way."""

import pytest

from domain.forms import chosen
from domain.plan import documents
from domain.plan.parsing import amended
from domain.text import Language, Refusal
from handlers.plan import changing
from locales.writer import Writer
from tests.support.world import CAST, assessment, incident

ENGLISH = Writer(Language.ENGLISH, isolate=False)


def water(*options, more=""):
    taste = f'{{ key = "taste", name = "Taste", type = "choice", options = {list(options)} }}'
    return f'reports.water = {{ name = "Water", fields = [{taste}{more}] }}'


WATER = f'bodies.north = {{ name = "North", reports = ["water"] }}\n{water("Safe", "Unsafe")}'


async def preview(world, toml):
    async with (await world.drill.core()).workspace.turn() as turn:
        text = documents.as_toml(amended(turn.plan, toml).source)
        return [ENGLISH.text(each) for each in (await changing.propose(turn, text)).lines]


async def undo(world, number):
    async with (await world.drill.core()).workspace.turn() as turn:
        proposal = await changing.propose_undoing(turn, number)
        await changing.apply(turn, proposal, None, undoes=number)
    return proposal.plan


@pytest.fixture
async def waterworks(make_world):
    return await make_world(CAST + "person north liaison en north", WATER)


async def test_the_preview_says_what_changes_and_what_that_does_to_open_work(world):
    await world.play("field: /issue hospitals No fuel\n" * 3)
    toml = 'desks.hospitals.enabled = false\nforums.hospital-forum.times = ["08:30"]'
    assert await preview(world, toml) == [
        "➖ Desks: Hospitals",
        "✏️ Hospital forum · Times: 08:30 (was 08:00, 17:00)",
        "⚠️ 3 open items belong to Hospitals. They move to Operations, and keep their deadlines.",
        "⚠️ 1 person belongs to Hospitals, and gets nothing more through it.",
    ]


async def test_what_is_configured_and_switched_off_is_pointed_out(world):
    lines = await preview(world, 'procedures.forums = false\nforums.water.times = ["08:30"]')
    assert lines[-1] == "⚠️ Forums is switched off, so these do nothing: water"
    assert (await preview(world, water("A", "B")))[-1] == "⚠️ No institution sends Water yet."


async def test_the_items_of_a_removed_desk_move_and_page_on_time(world):
    await world.play("field: /issue hospitals No fuel\nwait 1h")
    mail = await world.play("plan desks.hospitals.enabled = false")
    assert "Hospitals, which has been closed" in mail.to("#operations").text
    assert (await world.play("wait 3h")).kind("escalation").to("duty").times == ["13:00"]


async def test_a_forum_is_called_at_its_new_time_and_its_members_are_told(make_world):
    world = await make_world(CAST + "person member participant en hospital-forum")
    await world.play("wait 1m")
    mail = await world.play('plan forums.hospital-forum.times = ["10:30"]\nwait 9h')
    assert "meets at: 10:30" in mail.to("member").text
    assert mail.kind("forum_reminder").to("member").times == ["10:15"]


async def test_a_procedure_comes_and_goes_and_the_plan_outlasts_a_restart(world):
    await world.play("plan procedures.lessons = false\ndown 1m")
    assert "no command" in (await world.play("field: /lesson Keep fuel")).text
    await undo(world, 2)
    assert "LES-1" in (await world.play("field: /lesson Keep fuel")).text


async def test_an_earlier_change_is_undone_alone_unless_it_was_changed_again(world):
    await world.play("plan escalation.after_minutes = 60\nplan escalation.repeat_minutes = 2")
    rules = (await undo(world, 2)).escalation
    assert (rules.after_minutes, rules.repeat_minutes) == (240, 2)
    await world.play("plan escalation.repeat_minutes = 3")
    with pytest.raises(Refusal) as refused:
        await undo(world, 3)
    assert "Minutes between pages" in ENGLISH.text(refused.value.reasons[0])
    [entry] = await world.read(lambda store: store.journal.about("PLAN-4"))
    assert (entry.action, entry.detail) == ("plan undone", "escalation.after_minutes")


@pytest.mark.parametrize(
    ("story", "procedure", "ref"),
    [
        ("field: /sos", "alarms", "ALM-1"),
        ("chief: /callout Crash; 40\nchief: /send", "callout", "CALL-1"),
    ],
)
async def test_a_procedure_is_not_switched_off_under_work_in_progress(world, story, procedure, ref):
    await world.play(story)
    with pytest.raises(Refusal) as refused:
        await world.play(f"plan procedures.{procedure} = false")
    assert ref in ENGLISH.text(refused.value.reasons[0])


async def test_new_thresholds_reach_an_open_incident(world):
    await world.play(incident() + assessment("dead 12") + "chief: /declare INC-1 E1")
    change = "levels.deaths = [2, 10, 1000]"
    assert "INC-1 will give E2, not E1" in (await preview(world, change))[-1]
    assert "E2" in (await world.play(f"plan {change}")).ringing.to("chief").text


async def test_a_rate_that_an_incident_rests_on_is_kept(world):
    await world.play("plan rates.yen = 150\n" + incident() + assessment("loss 5000000 yen"))
    with pytest.raises(Refusal) as refused:
        await undo(world, 2)
    assert "INC-1: Its loss" in ENGLISH.text(refused.value.reasons[0])


async def stored_taste(world):
    await world.play("north: /report\nnorth taps Taste")
    return world.mail.to("north").buttons


@pytest.mark.parametrize("options", [("Unsafe", "Safe"), ("Brown", "Safe", "Unsafe")])
async def test_a_stored_choice_keeps_its_meaning(waterworks, options):
    await waterworks.play("north: /report\nnorth taps Unsafe\nnorth: /send")
    await waterworks.play(f"plan {water(*options)}")
    assert "No change: Unsafe" in await stored_taste(waterworks)


async def test_an_option_that_has_gone_is_still_shown_but_not_offered_again(waterworks):
    await waterworks.play("north: /report\nnorth taps Unsafe\nnorth: /send")
    mail = await waterworks.play(f"plan {water('Safe', 'Brown')}\nchief: /picture north")
    assert "Taste: Unsafe" in mail.text
    assert "Unsafe" not in str((await waterworks.play("north: /report")).buttons)


async def test_an_open_forms_button_records_what_it_says(waterworks):
    await waterworks.play(f"north: /report\nplan {water('Unsafe', 'Safe')}")
    assert "Taste: Unsafe" in (await waterworks.play("north taps 2")).text


@pytest.mark.parametrize("tap", ["taps 2", "presses form 1 taste pick o1"])
async def test_a_button_whose_option_is_not_known_for_sure_records_nothing(waterworks, tap):
    await waterworks.play(f"north: /report\nplan {water('Safe', 'Brown')}")
    mail = await waterworks.play(f"north {tap}")
    assert "nothing changed" in mail.text
    assert mail.buttons[:2] == ["Safe", "Brown"]


async def test_a_choice_that_was_stored_by_its_place_is_migrated(waterworks):
    async def as_released(store):
        [given] = await store.returns.with_a_choice("water")
        await store.returns.save(given.but(answers={"taste": chosen("o1")}))

    await waterworks.play("north: /report\nnorth taps Unsafe\nnorth: /send")
    await waterworks.read(as_released)
    await waterworks.play(f"plan {water('Unsafe', 'Safe')}")
    assert "No change: Unsafe" in await stored_taste(waterworks)


async def test_an_answer_that_no_longer_fits_is_given_back_and_asked_again(waterworks):
    await waterworks.play("north: /report\nnorth taps Unsafe")
    mail = await waterworks.play(f"plan {water('Safe', 'Brown')}\nnorth taps Continue")
    assert "no longer fit it:\nTaste: Unsafe" in mail.text
    assert mail.buttons[:2] == ["Safe", "Brown"]


async def test_a_half_filled_report_reaches_a_person_when_its_institution_goes(waterworks):
    await waterworks.play("north: /report\nnorth taps Unsafe")
    mail = await waterworks.play("plan bodies.north.enabled = false")
    assert "Taste: Unsafe" in mail.to("chief").text
    assert "Closed before you sent it" in mail.to("north").text


async def test_a_dialog_asks_again_for_a_desk_that_has_gone(world):
    await world.play("chief: /issue blood\nplan desks.blood.enabled = false")
    mail = await world.play("chief taps Continue\nchief: No bags")
    assert ("Logistics" in mail.buttons, "Blood" in mail.buttons) == (True, False)
