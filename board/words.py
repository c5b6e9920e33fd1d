"""What the templates say. It is here so that it reaches the catalogs."""

from datetime import datetime, timedelta

from board.filters import ANY_STATE
from domain.incident.records import Incident
from domain.items import STATE_NAMES, URGENCY_NAMES, State
from domain.limits import FILE_BYTES
from domain.people.members import Permission, Person
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.text import Joined, Moment, Text, _, clock_time, dotted, labelled, typed
from handlers.conversation.todo import NEEDS_YOU, NOTHING
from handlers.items.item_cards import SYMBOLS, and_more
from handlers.messaging.files import describe
from handlers.status.item_views import Row
from locales.maps import TITLE as MAP

__all__ = [
    "MAP",
    "NEEDS_YOU",
    "NOTHING",
    "STATE_NAMES",
    "SYMBOLS",
    "URGENCY_NAMES",
    "and_more",
    "describe",
]

DOT = Joined(parts=("", ""), separator=" · ")  # in the form that the reader's language gives it
CLOSE = timedelta(minutes=30)

BOARD = _("Situation board")
BOARD_BRIEFLY = _("Board")
CHAT = _("Chat")
SET_UP = _("Set up your organisation")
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
NEXT_PAGE = _("Next page")
HOLDER = _("With")
LEFT_OUT = _("Not shown here")
ALL_ITEMS = _("All items")
ONLY_THE_NEWEST = _("Only the newest are listed. Narrow the search to see others.")
NOTHING_FOUND = _("No item matches.")
SEARCH = _("Search")
STATE = _("Status")
INCIDENT = _("Incident")
ANY = _("All")
BACK = _("Back to the board")
CLOSE_IT = _("Close")
ANSWER = _("The bot's answer")
NOTES = _("Notes")
FILES = _("Photos and recordings")
CONTRIBUTIONS = _("Actions and needs")
NEED = _("Need")
NEED_MET = _("It has been met")
REPORTER = _("Reported by")
NOT_ON_THE_MAP = _("Not on the map")
ZOOM_IN = _("Zoom in")
ZOOM_OUT = _("Zoom out")
COMMANDS = _("Commands")
NEWER = _("New messages")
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
STATE_OPTIONS = [
    ("", STATE_NAMES[State.OPEN]),
    *((key, name) for key, name in STATE_NAMES.items() if key is not State.OPEN),
    (ANY_STATE, ANY),
]


def as_of(at: datetime) -> Text:
    return _("As of {time}", time=at)


def countdown(at: datetime, now: datetime) -> Text:
    if at > now:
        return _("{duration} left", duration=at - now)
    return _("{duration} over", duration=now - at)


def is_close(row: Row, now: datetime) -> bool:
    return row.next_page is not None and row.next_page - now <= CLOSE


def why_paging(row: Row, plan: Plan, now: datetime) -> Text:
    item = row.item
    reason = URGENCY_NAMES[item.urgency] if item.urgency else None
    since = _("Paging since {time}", time=brief_time(item.escalated_at or now, now))
    again = labelled(NEXT_PAGE, brief_time(row.next_page, now)) if row.next_page else None
    return dotted(reason, plan.name_of(item.desk), since, again)


def desk_options(plan: Plan) -> list[tuple[str, Text]]:
    return [("", ANY), *((key, plan.name_of(key)) for key in plan.desks)]


def incident_options(ongoing: list[Incident], chosen: str) -> list[tuple[str, Text]]:
    """One that has ended stays on offer while it is chosen."""
    return [
        *({"": ANY, chosen: chosen or ANY} | {each.ref: each.title for each in ongoing}).items()
    ]


def brief_time(at: datetime, now: datetime) -> Text:
    return clock_time(at) if abs(now - at) < timedelta(hours=12) else Moment(at=at)


def turnout_headings(is_declared: bool) -> list[Text]:
    return [_("Here"), _("Coming") if is_declared else _("Ready"), _("Cannot"), _("Silent")]


def places_for(person: Person | None, plan: Plan) -> list[tuple[str, Text]]:
    rota = [("/rota", _("Rota"))] if person and plan.runs(Feature.ROTA) else []
    is_admin = person and person.may(Permission.ADMINISTER)
    return [*rota, *([("/settings", _("Settings"))] if is_admin else [])]


def is_to_set_up(person: Person | None, plan: Plan) -> bool:
    return bool(person and person.may(Permission.ADMINISTER) and not plan.source)
