"""The main job from end to end, through the real SDKs, on each platform and across the two."""

import pytest

from domain.items import State

T, S = "telegram", "slack"


@pytest.mark.parametrize(("field_side", "office_side"), [(T, T), (S, S), (T, S), (S, T)])
async def test_from_news_to_an_acknowledged_escalation(rig, field_side, office_side):
    chief = await rig.join(office_side, "Chief", "manager")
    await chief.command("invite liaison hospitals")
    field = rig.user(field_side, "Field", "fa")
    await field.command(f"start {chief.last.splitlines()[-1]}")
    duty = await rig.join(field_side, "Duty", "oncall", "he")
    director = await rig.join(office_side, "Director", "participant hospital-forum", "ja")
    ops = await rig.room(chief, "ops he")
    forum = await rig.room(chief, "hospital-forum ja", director)

    await field.command("news")
    await field.tap("Earthquake")
    await field.tap("It has happened")
    for answer in ("بم", "۰۸:۵۰", "۶٫۶"):
        await field.say(answer)
    await field.tap("Review and send")
    await field.tap("✅ Send")
    await chief.tap("Confirm", ops)
    await chief.tap("University's centre (EOC)")

    await field.tap("Start the assessment")
    await field.say("۱۲۰")
    await field.send_photo(b"a photo", "500")
    await field.say("۸۰۰")
    await field.tap("Review and send")
    await field.tap("✅ Send")
    assert ops.having("E2 (כתום")
    assert forum.having("死亡")
    assert field.having("E2 (نارنجی")
    assert [each.file[1] for each in ops.messages if each.file] == [b"a photo"]

    await field.command("issue hospitals سوخت ژنراتور کم است")
    await rig.wait(hours=3, minutes=59)
    assert not duty.having("HOS-1")
    await rig.wait(minutes=1)
    [page], [post] = duty.having("HOS-1"), ops.having("HOS-1")
    assert page.at == post.at == (await rig.items())[-1].due_at.timestamp()
    assert "سوخت ژنراتور کم است" in page.text

    await duty.press(page)
    assert "Duty" in post.text
    assert (await rig.items())[-1].state is State.ACKNOWLEDGED
    await duty.tap("Resolve")

    await rig.wait(hours=3, minutes=45)
    assert director.having("17:00")
    assert forum.having("https://meet.example.org/h?a=1&b=2")
    await director.tap("Attending")
    assert chief.having("Attending (1): Director")
