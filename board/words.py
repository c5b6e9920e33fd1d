"""What the templates say. It is here so that it reaches the catalogs."""

from datetime import datetime, timedelta

from domain.items import STATE_NAMES, URGENCY_NAMES, Item
from domain.limits import FILE_BYTES
from domain.plan.schema import Plan
from domain.text import Joined, Moment, Text, _, clock_time, dotted, typed
from handlers.items.item_cards import and_more

__all__ = ["STATE_NAMES", "and_more"]

DOT = Joined(parts=("", ""), separator=" · ")  # in the form that the reader's language gives it
CLOSE = timedelta(minutes=30)

BOARD = _("Situation board")
BOARD_BRIEFLY = _("Board")
CHAT = _("Chat")
MORE = _("More…")
MENU = _("Menu")
LANGUAGE = _("Language")
THEME = _("Light or dark")
PRINT = _("Print")
SIGN_IN = _("Sign in")
SIGN_OUT = _("Sign out")
SWITCH_ROLE = _("Switch role")
DEMO = _("This is a demo on made-up data. Choose whom to be.")
YOUR_NAME = _("Your name")
CODE = _("Invitation code")
HOW_TO_SIGN_IN = _(
    "Send {command} to the bot for a link, or ask your manager for an invitation.",
    command=typed("web"),
)
WORKS_ONCE = _("This link works once. Tap the button to use it on this device.")
CUT_OFF = _("⚠️ No connection. What you see may be out of date.")
SIGNED_OUT = _("You are signed out. Nothing here is being updated.")

PAGING = _("Waiting for somebody to acknowledge")
NOTHING_PAGING = _("✅ Nothing is paging.")
ACKNOWLEDGE = _("Acknowledge")
INCIDENTS = _("Incidents")
NO_INCIDENT = _("No incident is open.")
OPEN_ITEMS = _("Open items")
NO_ITEMS = _("No open items.")
ALL_PAGING = _("They are all paging, above.")
ITEM = _("Reference")
PROBLEM = _("Problem")
DESK = _("Desk")
TIME_LEFT = _("Time until it goes up")
OCCUPANCY = _("Hospital occupancy")
TIMELINE = _("Timeline")
REPORTS = _("Reports")
NONE = _("None")
ENDED = _("Ended")
RETRACTED = _("❌ Retracted: the news was false.")

PRIVATE_CHAT = _("You and the bot")
ROOMS = _("Rooms")
MESSAGE = _("Message")
SEND = _("Send the message")
REPLY = _("Reply")
CANCEL = _("✖️ Cancel")
ATTACH = _("Photo or file")
SPEAK = _("Speak")
RECORDING = _("Recording…")
SEND_VOICE = _("✅ Send")
NO_MICROPHONE = _("The browser did not give the microphone. Type, or attach a recording.")
LOCATE = _("My location")
NO_LOCATION = _("The browser did not give your location. Type the place.")
EARLIER = _("Earlier messages")
SOUND = _("🔔 Turn the sound on")
ALLOW_PUSH = _("🔔 Let pages ring when this is closed")
ONLY_AN_OPEN_PAGE = _("⚠️ On this device a page rings only while this is open.")
ACK_NOT_SENT = _("⚠️ Your answer was not sent. Open the chat.")
PAGES = _("Pages waiting for you")
UNREAD = _("Unread")
QUEUED = _("Not sent yet. It will go when the connection returns.")
FILE_NOT_SENT = _("The file could not be read, so it was not sent.")
TOO_LARGE = _("A file may have up to {megabytes} MB.", megabytes=FILE_BYTES // 1_000_000)
NOT_A_ROOM_YET = _("The bot does not post here yet.")
MAKE_ROOM = _("Make this chat a room")


def as_of(at: datetime) -> Text:
    return _("As of {time}", time=at)


def countdown(item: Item, now: datetime) -> Text:
    if item.due_at > now:
        return _("{duration} left", duration=item.due_at - now)
    return _("{duration} over", duration=now - item.due_at)


def is_close(item: Item, now: datetime) -> bool:
    return item.due_at - now <= CLOSE


def percent_gone(item: Item, now: datetime) -> int:
    allowed = max(item.due_at - item.logged_at, timedelta(seconds=1))
    return min(round(100 * ((now - item.logged_at) / allowed)), 100)


def why_paging(item: Item, plan: Plan, now: datetime) -> Text:
    reason = URGENCY_NAMES[item.urgency] if item.urgency else None
    duration = _("Paging for {duration}", duration=now - (item.escalated_at or now))
    return dotted(reason, plan.name_of(item.desk), duration)


def brief_time(at: datetime, now: datetime) -> Text:
    return clock_time(at) if now - at < timedelta(hours=12) else Moment(at=at)


def turnout_headings(is_declared: bool) -> list[Text]:
    return [_("Here"), _("Coming") if is_declared else _("Ready"), _("Cannot"), _("Silent")]
