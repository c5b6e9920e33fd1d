"""The chat as an installed app in a real Chromium: offline, pushed to, and sending photos."""

import asyncio
import json

import pytest
from playwright.async_api import expect

from domain.people.codes import code_in
from tests.board.test_in_a_browser import new_phone, pytestmark

__all__ = ["new_phone", "pytestmark"]

# Chromium can drop a notification if it is asked for its list while that changes, so the list is
# read once, and what the worker shows and closes is noted on its way to Chromium.
WATCH = """() => {
    self.seen = [];
    const show = registration.showNotification.bind(registration);
    self.shown = new Promise((done) => {
        registration.showNotification = (title, options) => {
            seen.push([title, options.tag, options.data?.button.command]);
            return show(title, options).then(done);
        };
    });
    const { close } = Notification.prototype;
    Notification.prototype.close = function () {
        seen.push(["closed", this.tag, null]);
        close.call(this);
    };
}"""
PAGE_SHOWN = """async () => {
    await shown;
    [self.notification] = await registration.getNotifications();
    return [notification.title, ...notification.actions.map((each) => each.title)];
}"""
# No protocol can tap a notification, so its handler is given the event that a tap would make.
TAP = """async () => {
    self.seen = [];
    const done = [];
    const tap = new NotificationEvent("notificationclick", { notification, action: "press" });
    tap.waitUntil = (work) => done.push(work);
    dispatchEvent(tap);
    await Promise.all(done);
    return seen;
}"""
NOISY_PHOTO = """async () => {
    const canvas = new OffscreenCanvas(3200, 800);
    const pixels = new ImageData(3200, 800);
    pixels.data.forEach((_each, at) => (pixels.data[at] = at % 4 === 3 ? 255 : (at * at) % 251));
    canvas.getContext("2d").putImageData(pixels, 0, 0);
    const chosen = new DataTransfer();
    const blob = await canvas.convertToBlob({ type: "image/jpeg", quality: 1 });
    chosen.items.add(new File([blob], "scene.jpg", { type: blob.type }));
    const input = Object.assign(document.getElementById("file"), { files: chosen.files });
    input.dispatchEvent(new Event("change"));
}"""


@pytest.fixture
async def installed(make_web, new_phone):
    """With no push service in the plan, so that Chromium asks none for a subscription."""
    web = await make_web("push.hosts = []")
    web.deliver_by_itself()
    phone = await new_phone()
    await phone.page.context.grant_permissions(["notifications"])
    async with phone.page.context.expect_event("serviceworker") as started:
        await phone.sign_in(await web.invitation("admin oncall"), "Duty")
    await phone.page.evaluate("navigator.serviceWorker.ready")
    worker = await started.value
    await worker.evaluate("fetchChat()")
    return web, phone, worker


async def test_it_opens_with_no_service_and_shows_its_recent_messages_and_its_queue(installed):
    _web, phone, worker = installed
    page = phone.page
    await expect(page.locator("#no-push")).to_be_visible()
    await phone.say("/issue hospitals No fuel", "/link")
    assert code_in(await phone.log.inner_text())
    await worker.evaluate("fetch = () => Promise.reject(); 0")  # it does not share the page's line
    await page.context.set_offline(True)
    await page.fill("#text", "/issue hospitals No water")
    await page.press("#text", "Enter")
    await page.reload()
    await expect(phone.log).to_contain_text("Logged as HOS-1")
    await expect(page.locator(".queue .message")).to_contain_text("No water")
    await expect(page.locator("#cut-off")).to_be_visible()
    assert not code_in(await phone.log.inner_text())


async def test_a_push_is_shown_and_its_button_acknowledges_or_says_that_it_could_not(installed):
    web, phone, worker = installed
    await phone.say("/issue hospitals No fuel", "/escalate HOS-1 life")
    protocol = await phone.page.context.new_cdp_session(phone.page)
    found = asyncio.get_running_loop().create_future()
    protocol.once("ServiceWorker.workerRegistrationUpdated", found.set_result)
    await protocol.send("ServiceWorker.enable")
    registration = (await found)["registrations"][0]["registrationId"]
    button = {"label": "Acknowledge", "command": "ack HOS-1"}
    push = json.dumps({"title": "HOS-1 needs you", "body": "", "tag": "HOS-1", "button": button})
    delivery = {"origin": web.url, "registrationId": registration, "data": push}
    await worker.evaluate(WATCH)
    await protocol.send("ServiceWorker.deliverPushMessage", delivery)
    assert await worker.evaluate(PAGE_SHOWN) == ["HOS-1 needs you", "Acknowledge"]

    await worker.evaluate("self.realFetch = fetch; fetch = () => Promise.reject(); 0")
    [(warning, tag, command)] = await worker.evaluate(TAP)
    assert "was not sent" in warning
    assert (tag, command) == ("HOS-1", "ack HOS-1")
    await worker.evaluate("fetch = realFetch; 0")
    [(_outcome, tag, command)] = await worker.evaluate(TAP)
    assert (tag, command) == ("HOS-1", None)
    async with web.turn() as turn:
        assert (await turn.store.items.get("HOS-1")).state == "acknowledged"


async def test_a_photo_is_scaled_and_keeps_its_place_and_only_a_call_for_help_passes_it(installed):
    _web, phone, _worker = installed
    page = phone.page
    await page.route("**/chat/files?*", lambda route: route.abort())
    await page.evaluate(NOISY_PHOTO)
    for text in ("That is the bridge", "/sos"):
        await page.fill("#text", text)
        await page.press("#text", "Enter")
    await expect(phone.log).to_contain_text("ALM-1")
    await expect(page.locator(".queue .message")).to_have_count(2)
    await page.unroute("**/chat/files?*")
    await expect(phone.log.locator(".own")).to_contain_text(["/sos", "", "bridge"], timeout=15_000)
    await expect(phone.log.locator(".own img")).to_have_js_property("naturalWidth", 1600)


async def test_a_file_that_a_proxy_refuses_holds_up_nothing(installed):
    _web, phone, _worker = installed
    await phone.page.route(
        "**/chat/files?*", lambda route: route.fulfill(status=413, body="<html>")
    )
    await phone.page.set_input_files(
        "#file", {"name": "a.txt", "mimeType": "text/plain", "buffer": b"a"}
    )
    await phone.say("/issue hospitals No fuel")
    await expect(phone.page.locator("#toast")).to_contain_text("A file may have up to")


async def test_the_board_rings_for_whoever_is_signed_in(installed):
    web, phone, _worker = installed
    board = await phone.page.context.new_page()
    await board.goto(web.url)
    await phone.page.bring_to_front()
    await phone.say("/issue hospitals No fuel", "/escalate HOS-1 life")
    await expect(board.locator("#pages")).to_be_visible(timeout=15_000)
    await phone.say("/ack HOS-1")
    await expect(board.locator("#pages")).to_be_hidden(timeout=15_000)
