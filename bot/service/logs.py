"""The log: JSON lines, or text at a terminal. It holds no secret, and nothing that people wrote.

An exception's own text may quote a message, and so may a library's line. So of an exception it
keeps the type and the frames, and of a library's line only where it came from.
"""

import json
import logging
import sys
import traceback
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import quote

_OURS = ("board", "bot", "feeds", "handlers", "scheduler", "storage", "main", "__main__")


class Discreet(logging.Formatter):
    def __init__(self, secrets: list[str], as_json: bool) -> None:
        super().__init__()
        self._secrets = [form for secret in secrets for form in (secret, quote(secret))]
        self._as_json = as_json

    def format(self, record: logging.LogRecord) -> str:
        is_ours = record.name.partition(".")[0] in _OURS
        message = record.getMessage() if is_ours else f"in {record.funcName}, line {record.lineno}"
        for secret in self._secrets:
            message = message.replace(secret, "[secret]")
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": message,
        }
        if record.exc_info and record.exc_info[1]:
            frames = traceback.extract_tb(record.exc_info[2])[-8:]
            fields["error"] = type(record.exc_info[1]).__name__
            fields["trace"] = " > ".join(f"{Path(e.filename).name}:{e.lineno}" for e in frames)
        return json.dumps(fields) if self._as_json else " ".join(fields.values())


def configure(secrets: list[str]) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Discreet(secrets, as_json=not sys.stderr.isatty()))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _OURS:
        logging.getLogger(name).setLevel(logging.INFO)
