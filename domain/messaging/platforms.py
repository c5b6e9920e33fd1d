"""What the platforms are called in a message."""

from domain.events import BROWSER
from domain.messaging.fallback import Route
from domain.messaging.push import PUSH
from domain.text import Text, _

_NAMES: dict[str, Text] = {
    BROWSER: _("Browser"),
    PUSH: _("Notification"),
    Route.SMS: "SMS",
    Route.VOICE: _("Voice call"),
    Route.EMAIL: _("E-mail"),
}


def platform_name(platform: str) -> Text:
    return _NAMES.get(platform, platform.title())
