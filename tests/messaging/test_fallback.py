"""A page that fails or goes unanswered goes on by SMS, voice and e-mail, through Apprise."""

from datetime import timedelta

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.fallback import AppriseChannel
from domain.messaging.fallback import Route
from domain.people.members import Contact
from domain.text import Refusal
from handlers.messaging import fallback
from tests.support.rig import Rig

CONTACT = Contact(mobile="050-123 4567", email="duty@example.org")


class Provider:
    """Stands in for all three, behind Apprise's JSON service."""

    def __init__(self):
        self.sent, self.failures = [], 0

    async def take(self, request):
        if self.failures:
            self.failures -= 1
            return web.Response(status=500)
        minutes = (self.rig.clock.now - self.started) // timedelta(minutes=1)
        text = (await request.json())["message"]
        self.sent.append((minutes, request.match_info["route"], request.query["to"], text))
        return web.Response()

    @property
    def steps(self):
        return [each[:2] for each in self.sent]

    async def join(self, name, standing, language="en"):
        user = await self.rig.join("telegram", name, standing, language)
        async with self.rig.core.workspace.turn() as turn:
            [*_others, person] = await turn.store.people.everyone()
            await turn.store.people.save(person.but(contact=CONTACT))
        self.started = self.rig.clock.now
        return user


@pytest.fixture
async def provider(tmp_path):
    provider, app = Provider(), web.Application()
    app.router.add_post("/{route}", provider.take)
    rig = provider.rig = Rig(tmp_path, 'fallback.country_code = "972"')
    async with TestServer(app) as server, rig.telegram, rig.slack:
        address = f"json://127.0.0.1:{server.port}"
        await rig.start(*(AppriseChannel(each, f"{address}/{each}?-to={{to}}") for each in Route))
        await rig.read(lambda store: store.settings.put(fallback.ROUTES, " ".join(Route)))
        provider.chief = await rig.join("slack", "Chief", "manager")
        yield provider
        await rig.stop()


async def page(provider):
    await provider.chief.command("issue hospitals No <fuel>")
    await provider.chief.command("escalate HOS-1")


async def test_an_unanswered_page_goes_by_each_route_in_turn(provider):
    await provider.join("Duty", "oncall", "he")
    await page(provider)
    await provider.rig.wait(minutes=30)
    assert provider.steps == [(3, "sms"), (6, "voice"), (9, "email")]
    sms, voice, email = provider.sent
    assert (sms[2], email[2]) == ("+972501234567", "duty@example.org")
    assert ("No <fuel>" in sms[3], "HOS-1" in sms[3], 'חמ"ל' in sms[3]) == (True, True, True)
    assert "fuel" not in voice[3]


async def test_an_acknowledgement_ends_it(provider):
    duty = await provider.join("Duty", "oncall")
    await page(provider)
    await provider.rig.wait(minutes=4)
    await duty.tap("Acknowledge")
    await provider.rig.wait(minutes=30)
    assert provider.steps == [(3, "sms")]


async def test_a_page_that_bounces_goes_by_sms_at_once_and_a_failed_sms_is_tried_again(provider):
    duty = await provider.join("Duty", "oncall")
    provider.rig.telegram.block(duty.id)
    provider.failures = 2
    await page(provider)
    await provider.rig.wait(seconds=30)
    assert provider.steps == [(0, "sms")]


async def test_a_page_that_cannot_leave_goes_by_sms_after_a_minute(provider):
    await provider.join("Duty", "oncall")
    provider.rig.telegram.fail_next("sendMessage", 502, times=100)
    await page(provider)
    await provider.rig.wait(minutes=2)
    assert provider.steps == [(1, "sms")]


async def test_somebody_called_in_by_sms_hears_of_the_stand_down_by_sms(provider):
    await provider.join("Nurse", "participant emergency")
    await provider.chief.command("callout exercise Bus crash")
    await provider.chief.command("send")
    await provider.rig.wait(minutes=4)
    await provider.chief.command("standdown")
    await provider.rig.wait(minutes=10)
    called, stood_down = (each[3] for each in provider.sent)
    assert ("Come to the hospital" in called, "Stand-down" in stood_down) == (True, True)
    assert "EXERCISE" in called


@pytest.mark.parametrize(
    ("typed", "country", "dialled"),
    [
        ("۰۹۱۲ ۳۴۵ ۶۷۸۹", "98", "+989123456789"),
        ("+81 (0)90-1234-5678", "972", "+819012345678"),
        ("00972501234567", "", "+972501234567"),
        ("03-5550100 ext. 12", "972", "+97235550100"),
        ("972501234567", "972", "+972501234567"),
        ("9812345678", "98", "+989812345678"),
        ("02 1234 5678", "39", "+390212345678"),
        ("1 (202) 555-0100", "1", "+12025550100"),
        ("+972 050-1234567", "", "+972501234567"),
        ("090ー1234ー5678", "81", "+819012345678"),
        ("050-1234567 052-7654321", "972", None),
        ("050-1234567", "", None),
        ("4321", "972", None),
    ],
)
def test_a_number_is_dialled_only_where_it_is_certain(typed, country, dialled):
    assert Route.SMS.address_of(Contact(mobile=typed), country) == dialled


@pytest.mark.parametrize("url", ["json://127.0.0.1/", "no-such-service://{to}"])
def test_a_wrong_address_is_refused_at_the_start(url):
    with pytest.raises(Refusal, match="OPSROOM_SMS_URL"):
        AppriseChannel(Route.SMS, url)


async def test_a_text_that_is_refused_names_the_person_and_the_number(provider):
    admin = await provider.rig.join("telegram", "Admin", "admin")
    await provider.join("Duty", "oncall")
    provider.failures = 4
    await admin.say("/issue hospitals No fuel")
    await admin.say("/escalate HOS-1 life")
    await provider.rig.wait(minutes=4)
    [warning] = admin.having("has not taken a page about HOS-1")
    assert "Duty · +972501234567" in warning.text
    assert provider.sent


async def test_a_test_page_goes_by_every_route_and_its_code_says_which_was_heard(provider):
    duty = await provider.join("Duty", "oncall")
    await duty.say("/ring")
    texts = {route: text for _minutes, route, _to, text in provider.sent}
    assert texts.keys() == {"sms", "voice", "email"}
    await duty.say(f"/ring {texts['voice'].rpartition(':')[2]}")
    [tally] = duty.having("1 of 1 answered")
    assert "✅ Voice call" in tally.text
    assert "⬜ SMS" in tally.text
