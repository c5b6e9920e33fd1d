"""What comes from the environment or from .env. Secrets come from nowhere else."""

import base64
import contextlib
import os
import re
from pathlib import Path
from typing import NamedTuple

from pydantic import SecretStr
from pydantic_settings import BaseSettings, InitSettingsSource, SettingsConfigDict
from pydantic_settings import PydanticBaseSettingsSource as Source

from bot.env_file import read_env_file
from domain.messaging.fallback import Route
from domain.text import Refusal, _

SHORTEST_SECRET = 24
TOKENS = {"telegram": "TELEGRAM_BOT_TOKEN", "slack": "SLACK_BOT_TOKEN"}
_PROXY = re.compile(
    r"(?:(?:https?|socks5h?)://)?(?:[^\s@/]+@)?(?:[\w.-]+|\[[\da-f:]+\])(?::(\d{1,5}))?/?"
)
_EXAMPLE_URL = "https://ops.example.org"


class SlackTokens(NamedTuple):
    bot: str
    app: str


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_ignore_empty=True, extra="ignore", str_strip_whitespace=True
    )

    telegram_bot_token: SecretStr | None = None
    telegram_api_url: str = "https://api.telegram.org"
    slack_bot_token: SecretStr | None = None
    slack_app_token: SecretStr | None = None
    slack_api_url: str = "https://slack.com/api/"
    slack_command: str = "/ops"
    https_proxy: SecretStr | None = None  # these may hold a password
    all_proxy: SecretStr | None = None
    no_proxy: str | None = None
    opsroom_data: Path = Path("opsroom-data")
    opsroom_database_url: SecretStr | None = None
    opsroom_listen: str | None = None
    opsroom_url: str | None = None  # at which people reach it, where that is through a proxy
    opsroom_webhook_secret: SecretStr | None = None
    opsroom_sms_url: SecretStr | None = None
    opsroom_voice_url: SecretStr | None = None
    opsroom_email_url: SecretStr | None = None
    opsroom_heartbeat_url: SecretStr | None = None
    opsroom_pacing: str = "on"  # off only where the platform's stand-in has no rates
    opsroom_lang: str | None = None  # of the command line's own messages

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: Source,
        env_settings: Source,
        dotenv_settings: Source,
        file_secret_settings: Source,
    ) -> tuple[Source, ...]:
        """The library reads .env in one encoding only."""
        saved = InitSettingsSource(cls, read_env_file(Path(".env"), cls.model_fields))
        return init_settings, env_settings, dotenv_settings, saved

    @property
    def plan_path(self) -> Path:
        return self.opsroom_data / "plan.toml"

    @property
    def database_path(self) -> Path:
        return self.opsroom_data / "opsroom.db"

    @property
    def moved_mark(self) -> Path:
        """While this file exists, the SQLite database is only what was left behind."""
        return self.opsroom_data / "moved-to-postgres"

    @property
    def secrets(self) -> list[str]:
        return [
            each.get_secret_value().strip() for _name, each in self if isinstance(each, SecretStr)
        ]

    @property
    def heartbeat_url(self) -> str | None:
        url = self.opsroom_heartbeat_url
        return url.get_secret_value() if url else None

    def fallback_urls(self) -> dict[Route, str]:
        given = (self.opsroom_sms_url, self.opsroom_voice_url, self.opsroom_email_url)
        return {
            route: url.get_secret_value() for route, url in zip(Route, given, strict=True) if url
        }

    def export_proxies(self) -> None:
        """Every library looks for them in the environment, which .env is no part of."""
        if self.no_proxy:
            os.environ.setdefault("NO_PROXY", self.no_proxy)
        for name, given in (("HTTPS_PROXY", self.https_proxy), ("ALL_PROXY", self.all_proxy)):
            address = given.get_secret_value().strip() if given else ""
            found = _PROXY.fullmatch(address)
            if address and (found is None or int(found[1] or 0) > 65535):
                remedy = _(
                    "give only a scheme and a host, such as {example}", example="http://proxy:3128"
                )
                raise Refusal(_("{key} is wrong: {remedy}", key=name, remedy=remedy))
            if address:
                os.environ.setdefault(name, address if "://" in address else f"http://{address}")

    def platforms_without_a_token(self) -> frozenset[str]:
        given = {
            "telegram": self.telegram_bot_token,
            "slack": self.slack_bot_token and self.slack_app_token,
        }
        return frozenset(name for name, token in given.items() if not token)

    def public_url(self) -> str | None:
        url = (self.opsroom_url or "").rstrip("/")
        if url and not re.fullmatch(r"https?://[^\s/?#@]+", url):
            remedy = _("give only a scheme and a host, such as {example}", example=_EXAMPLE_URL)
            raise Refusal(_("{key} is wrong: {remedy}", key="OPSROOM_URL", remedy=remedy))
        return url or None

    @property
    def has_a_webhook_secret(self) -> bool:
        with contextlib.suppress(Refusal):
            return bool(self.webhook_secret())
        return False

    def webhook_secret(self) -> bytes:
        """Base64 after the specification's `whsec_`, and otherwise the text itself."""
        given = self.opsroom_webhook_secret
        secret = given.get_secret_value() if given else ""
        with contextlib.suppress(ValueError):
            encoded = secret.removeprefix("whsec_")
            key = secret.encode() if encoded == secret else base64.b64decode(encoded, validate=True)
            if len(key) >= SHORTEST_SECRET:
                return key
        raise Refusal(
            _(
                "The plan has webhooks, so set {name} to a secret of at least {number} bytes.",
                name="OPSROOM_WEBHOOK_SECRET",
                number=SHORTEST_SECRET,
            )
        )

    def telegram_token(self) -> str | None:
        token = self.telegram_bot_token
        return _checked("TELEGRAM_BOT_TOKEN", token) if token else None

    def slack_tokens(self) -> SlackTokens | None:
        bot, app = self.slack_bot_token, self.slack_app_token
        if bot and app:
            return SlackTokens(_checked("SLACK_BOT_TOKEN", bot), _checked("SLACK_APP_TOKEN", app))
        if bot or app:
            missing = "SLACK_APP_TOKEN" if bot else "SLACK_BOT_TOKEN"
            raise Refusal(_("Slack needs two tokens, and {name} is not set.", name=missing))
        return None


def _checked(name: str, secret: SecretStr) -> str:
    token = secret.get_secret_value().strip()
    if not re.fullmatch(r"[A-Za-z0-9:_.-]+", token):
        raise Refusal(_("{name} holds a character that no token has; copy it again.", name=name))
    return token
