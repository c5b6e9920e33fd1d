"""SMS, voice and e-mail as platforms, through Apprise. They only send."""

import asyncio
from urllib.parse import quote

import apprise

from bot.channel import Rejected
from bot.delivery.pages import Layout, Page
from domain.events import Chat
from domain.messages import Document, RemoteFile
from domain.messaging.fallback import Route
from domain.text import Refusal, _

_SAMPLES = {Route.SMS: "+15555550100", Route.VOICE: "+15555550100", Route.EMAIL: "a@example.org"}


class AppriseChannel:
    layout = Layout(command_prefix="/", page_size=100_000, isolates=False, can_be_silent=False)
    pace = None

    def __init__(self, route: Route, template: str) -> None:
        self.name = str(route)
        self._route = route
        self._template = template
        if "{to}" not in template or self._service(_SAMPLES[route]) is None:
            name = f"OPSROOM_{route.upper()}_URL"
            raise Refusal(
                _("{name} must be an Apprise address with {to} in it.", name=name, to="{to}")
            )

    def _service(self, to: str) -> apprise.Apprise | None:
        service = apprise.Apprise()
        return service if service.add(self._template.replace("{to}", quote(to, safe=""))) else None

    async def send(self, chat: Chat, page: Page, file: Document | None) -> str:
        service = self._service(chat.id)
        if service is None:
            raise Rejected("not an address")
        title = page.rows[0].text if self._route is Route.EMAIL else ""
        is_sent = await asyncio.to_thread(
            service.notify, page.text, title, body_format=apprise.NotifyFormat.TEXT
        )
        if not is_sent:
            raise ConnectionError(f"the {self.name} provider did not take it")
        return ""

    async def edit(self, chat: Chat, remote_id: str, page: Page) -> None:
        raise Rejected(f"{self.name} cannot be edited")

    async def fetch(self, file: RemoteFile) -> bytes:
        raise Rejected(f"{self.name} has no files")
