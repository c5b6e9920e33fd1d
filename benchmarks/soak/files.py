"""Voice notes and photos, each of which must be kept with an item and passed on to its desk."""

from benchmarks.soak.kind import Kind
from benchmarks.soak.records import Records, exactly_once
from benchmarks.soak.traffic import AT_OPERATIONS, Traffic

SENDER = 251


class Files(Kind):
    cast = {SENDER: "participant"}
    seconds_between = 30

    def __init__(self, traffic: Traffic) -> None:
        super().__init__(traffic)
        self.contents: dict[str, str] = {}  # by Telegram's id for the file

    async def put_in(self) -> None:
        """A voice note has no words at all, so its bytes are its text."""
        spoken = self.traffic.new_text()
        voice = self.telegram.send_voice(SENDER, spoken.encode())
        self.contents[voice["message"]["voice"]["file_id"]] = spoken
        caption = self.traffic.item("captions of photos", "OPS")
        photo = self.telegram.send_photo(SENDER, caption.encode(), caption)
        self.contents[photo["message"]["photo"][-1]["file_id"]] = caption
        self.traffic.maybe_redeliver(self.chance.choice([voice, photo]))

    async def audit(self, records: Records) -> list[str]:
        refs = [each.ref for each in records.items if each.ref.startswith("OPS-")]
        kept = [each.file.id for ref in refs for each in await records.store.attachments.of(ref)]
        arrived = [
            each.file[1].decode()
            for each in self.telegram.messages
            if each.file and each.chat == str(AT_OPERATIONS) and not records.is_repeat(each)
        ]
        return [
            *exactly_once("voice notes and photos, kept", list(self.contents), kept),
            *exactly_once("voice notes and photos, passed on", self.contents.values(), arrived),
        ]
