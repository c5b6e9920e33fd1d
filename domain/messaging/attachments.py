"""A file that somebody added to an item or an incident. Its content stays on their platform."""

from datetime import datetime

from domain.messages import RemoteFile
from domain.value import Value


class Attached(Value):
    id: int
    ref: str
    sender: str
    file: RemoteFile
    at: datetime
