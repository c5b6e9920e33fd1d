"""What the bot can say to somebody whom it does not know."""

from domain.events import Sender
from domain.text import Language, _
from handlers.core.context import Turn
from locales.catalogs import language_of

NEEDS_INVITATION = _("This bot is by invitation only. Ask your manager for one.")


def language_for(turn: Turn, sender: Sender) -> Language:
    own = language_of(sender.locale)
    return own if own and own in turn.plan.languages else turn.plan.language
