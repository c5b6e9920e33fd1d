"""The next request to make for a delivery: one page, sent or edited."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bot.channel import Channel, Rejected
from bot.delivery.pages import Page, paginate
from domain.events import Chat
from domain.messages import Document, Priority, RemoteFile
from domain.messaging.deliveries import Delivery, SentPage
from domain.messaging.worded import Row
from handlers.core import availability
from handlers.core.context import Turn
from handlers.messaging import bundles
from locales.writer import Writer


@dataclass(frozen=True)
class Parcel:
    deliveries: list[Delivery]
    pages: list[Page]
    sent: tuple[SentPage, ...]
    file: RemoteFile | Document | None
    priority: Priority

    @property
    def chat(self) -> Chat:
        return self.deliveries[0].address.chat

    @property
    def next_page(self) -> int | None:
        """The first page that the chat does not show as it should. None when all is done."""
        for index, page in enumerate(self.pages):
            if index >= len(self.sent) or self.sent[index].digest != page.digest:
                return index
        return None

    async def advance(self, channel: Channel, sources: Mapping[str, Channel]) -> "Parcel":
        index = self.next_page
        if index is None:
            return self
        page = self.pages[index]
        if index < len(self.sent):
            remote_id = self.sent[index].remote_id
            await channel.edit(self.chat, remote_id, page)
        else:
            file = await self._document(sources) if index == 0 else None
            remote_id = await channel.send(self.chat, page, file)
        done = SentPage(remote_id=remote_id, digest=page.digest)
        return replace(self, sent=(*self.sent[:index], done, *self.sent[index + 1 :]))

    async def _document(self, sources: Mapping[str, Channel]) -> Document | None:
        file = self.file
        if not isinstance(file, RemoteFile):
            return file
        if file.platform not in sources:
            raise Rejected(f"{file.platform} is not connected")
        content = await sources[file.platform].fetch(file)
        return Document(name=file.name, content=content, is_photo=file.is_photo)


async def is_for_somebody_hiding(turn: Turn, delivery: Delivery) -> bool:
    address = delivery.address
    return not address.chat.shared and address.person_id in await availability.hiding(turn)


async def pack(turn: Turn, delivery: Delivery, channel: Channel) -> Parcel:
    members, message = await bundles.gather(turn.store.outbox, delivery)
    layout = channel.layout
    language = delivery.address.language
    writer = Writer(language, turn.plan.timezone, layout.command_prefix, layout.isolates)
    sent = max((each.pages for each in members), key=len)
    if not sent:
        is_silent = message.is_silent or await is_for_somebody_hiding(turn, delivery)
        message = message.but(kind=delivery.kind, is_silent=is_silent)
    pages = paginate(message, writer, layout)
    # A card that has shrunk cannot take its old pages back, so they are blanked.
    blanks = [Page(message.kind, message.ref, (Row("…"),))] * (len(sent) - len(pages))
    return Parcel(members, pages + blanks, sent, message.file, delivery.post.priority)
