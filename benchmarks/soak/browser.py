"""Messages in the browser chat, repeated under one id until they are answered, as the page does."""

import asyncio
from contextlib import suppress
from http import HTTPStatus
from uuid import uuid4

import aiohttp

from benchmarks.service import add_person, stored
from benchmarks.soak.kind import Kind
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import PLAN, Traffic
from domain.events import BROWSER, Sender
from domain.people.codes import hash_code
from handlers.people import access_keys
from handlers.people.invitations import WEB_ADDRESS
from storage.sql import StorageFailure, Unavailable

SENDER = Sender(platform=BROWSER, id="soak-browser")
PATIENCE_SECONDS = 180


class BrowserMessages(Kind):
    seconds_between = 2

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.texts: list[str] = []
        self.faults: list[str] = []
        self._headers: dict[str, str] = {}

    async def prepare(self) -> None:
        async with stored(PLAN) as workspace, workspace.turn() as turn:
            await add_person(turn, BROWSER, SENDER.id, "participant")
            code = await access_keys.open_session(turn, await turn.store.people.by_account(SENDER))
        self._headers = {"Cookie": f"opsroom={code}", "X-CSRF-Token": hash_code(f"csrf {code}")}

    async def put_in(self) -> None:
        self.texts.append(f"/issue hospitals {self.traffic.item('browser messages', 'HOS')}")
        message = {"id": uuid4().hex, "text": self.texts[-1]}
        await self._until_answered(message)
        if self.chance.random() < 0.3:  # as if the answer had been lost on its way to the page
            self.traffic.faults["browser repeat"] += 1
            await self.traffic.pause(self.chance.uniform(0, 2))
            await self._until_answered(message)

    async def _until_answered(self, message: dict[str, str]) -> None:
        status = None
        with suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE_SECONDS):
                while (status := await self._post(message)) is None:  # noqa: ASYNC110
                    await asyncio.sleep(0.1)
        if status != HTTPStatus.OK:
            self.faults.append(f"the browser's {message['text']} got {status or 'no answer'}")

    async def _post(self, message: dict[str, str]) -> int | None:
        """None where the page would try again."""
        if (address := await self._address()) is None:
            return None
        try:
            async with (
                asyncio.timeout(10),
                aiohttp.ClientSession(address, headers=self._headers) as session,
                session.post("/chat/send", json=message) as response,
            ):
                if response.status != HTTPStatus.SERVICE_UNAVAILABLE:
                    return response.status
        except (aiohttp.ClientError, TimeoutError):
            pass
        self.traffic.faults["browser cut off"] += 1
        return None

    async def _address(self) -> str | None:
        """Only of a node that serves, since a dead one's port may be another program's by now."""
        if (serving := self.traffic.serving()) is None:
            return None
        try:
            async with stored(PLAN) as workspace, workspace.turn(reading=True) as turn:
                address = await turn.store.settings.get(WEB_ADDRESS)
        except (StorageFailure, Unavailable):  # the database is being restarted
            return None
        return address if self.traffic.serving() == serving else None

    async def audit(self, records: Records) -> list[str]:
        said = await records.store.transcripts.changed_since(SENDER.private_chat.id, 0)
        shown = [row.text for each in said if each.author_id for row in each.content.rows]
        return self.faults + exactly_once("browser messages, in the chat", self.texts, shown)
