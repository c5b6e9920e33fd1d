"""Logging that cannot leak a token, whichever library writes it and however deep in a trace."""

import logging
from urllib.parse import quote

_CHATTY = ("httpx", "httpcore", "apscheduler", "slack_bolt", "slack_sdk", "telegram")


class Redacting(logging.Formatter):
    def __init__(self, secrets: list[str]) -> None:
        super().__init__("%(asctime)s %(levelname)s %(message)s")
        self._secrets = [form for secret in secrets for form in (secret, quote(secret))]

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in self._secrets:
            text = text.replace(secret, "[token]")
        return text


def configure(secrets: list[str]) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Redacting(secrets))
    logging.basicConfig(level=logging.INFO, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _CHATTY:
        logging.getLogger(name).setLevel(logging.WARNING)
