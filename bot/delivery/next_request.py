"""The next request to make for a delivery: one page, sent or edited."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bot.channel import Channel, LockedOut, Rejected, Resender, Unreachable
from bot.delivery.pages import Page, paginate
from domain.events import Chat
from domain.messages import RINGING, Document, Kind, Message, Priority, RemoteFile
from domain.messaging.deliveries import Delivery, SentPage
from domain.messaging.platforms import platform_name
from domain.messaging.worded import Row
from domain.text import Language, _
from handlers.core.context import Turn
from handlers.messaging import bundles
from locales.writer import Writer

MOST_MENTIONS = 20
_THREADED = (Kind.ESCALATION, Kind.ALARM, Kind.NOTICE, Kind.ATTACHMENT)


@dataclass(frozen=True)
class Parcel:
    deliveries: list[Delivery]
    pages: list[Page]
    sent: tuple[SentPage, ...]
    file: RemoteFile | Document | None
    priority: Priority
    without_file: Page | None = None  # says where the file is, if it cannot be passed on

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
        elif index == 0 and isinstance(self.file, RemoteFile):
            remote_id = await self._pass_on(self.file, page, channel, sources)
        else:
            own = self.file if index == 0 and isinstance(self.file, Document) else None
            remote_id = await channel.send(self.chat, page, own)
        done = SentPage(remote_id=remote_id, digest=page.digest)
        return replace(self, sent=(*self.sent[:index], done, *self.sent[index + 1 :]))

    async def _pass_on(
        self, file: RemoteFile, page: Page, channel: Channel, sources: Mapping[str, Channel]
    ) -> str:
        try:
            if file.platform == channel.name and isinstance(channel, Resender):
                return await channel.resend(self.chat, page, file)
            return await channel.send(self.chat, page, await _copy(file, sources))
        except Rejected:
            return await channel.send(self.chat, self.without_file or page, None)


async def _copy(file: RemoteFile, sources: Mapping[str, Channel]) -> Document:
    if file.platform not in sources:
        raise Rejected(f"{file.platform} is not connected")
    try:
        content = await sources[file.platform].fetch(file)
    except (Unreachable, LockedOut) as error:  # of the source, and not of the chat that it goes to
        raise Rejected(error.reason) from None
    return Document(name=file.name, content=content, is_photo=file.is_photo, kind=file.kind)


class Packer:
    """For one turn, in which a call-out is the same message for hundreds of chats."""

    def __init__(self, turn: Turn, channel: Channel, hiding: set[int]) -> None:
        self._turn, self._layout, self._hiding = turn, channel.layout, hiding
        self._last: dict[Language, tuple[Message, list[Page]]] = {}

    def is_for_somebody_hiding(self, delivery: Delivery) -> bool:
        return not delivery.address.chat.shared and delivery.address.person_id in self._hiding

    def _pages(self, message: Message, language: Language) -> list[Page]:
        last = self._last.get(language)
        if last is None or last[0] != message:
            turn, layout = self._turn, self._layout
            writer = Writer(
                language, turn.plan.timezone, layout.command_prefix, layout.isolates, now=turn.now
            )
            last = self._last[language] = (message, paginate(message, writer, layout))
        return list(last[1])

    async def pack(self, delivery: Delivery) -> Parcel:
        turn, layout, language = self._turn, self._layout, delivery.address.language
        members, message = await bundles.gather(turn.store.outbox, delivery)
        sent = max((each.pages for each in members), key=len)
        if not sent:
            is_silent = message.is_silent or all(each.address.is_silent for each in members)
            is_silent = is_silent or self.is_for_somebody_hiding(delivery)
            message = message.but(kind=delivery.kind, is_silent=is_silent)
        pages = self._pages(message, language)
        if layout.has_threads and not sent and len(members) == 1:
            under = await _thread_of(turn, delivery)
            pages = [replace(each, under=under) for each in pages]
        if (
            layout.has_threads
            and not sent
            and delivery.address.chat.shared
            and delivery.kind in RINGING
        ):
            pages[0] = replace(pages[0], mentions=await _paged_with(turn, members))
        # A card that has shrunk cannot take its old pages back, so they are blanked.
        blanks = [Page(message.kind, message.ref, (Row("…"),))] * (len(sent) - len(pages))
        parcel = Parcel(members, pages + blanks, sent, message.file, delivery.post.priority)
        if isinstance(message.file, RemoteFile):
            where = _(
                "⚠️ This could not be copied here. Its sender has it on {platform}: {name}",
                platform=platform_name(message.file.platform),
                name=message.file.name,
            )
            [notice, *_more] = self._pages(message.but(lines=(*message.lines, where)), language)
            return replace(parcel, without_file=notice)
        return parcel


async def _thread_of(turn: Turn, delivery: Delivery) -> str | None:
    """An item's repeats, notes and files go under its first card. An answer stays in sight."""
    ref, post = delivery.post.message.ref, delivery.post
    if ref is None or post.priority is Priority.REPLY or delivery.kind not in _THREADED:
        return None
    is_an_item = await turn.store.items.get(ref) is not None
    return await turn.store.outbox.first_card_in(delivery.address.chat, ref) if is_an_item else None


async def _paged_with(turn: Turn, members: list[Delivery]) -> tuple[str, ...]:
    """A call-out goes to too many to name, and each has it in private."""
    platform = members[0].address.chat.platform
    accounts = await turn.store.outbox.private_chats_of([e.post.id for e in members], platform)
    return tuple(accounts) if len(accounts) <= MOST_MENTIONS else ()
