"""What the templates of these pages say. It is here so that it reaches the catalogs."""

from domain.people.members import Permission, Person
from domain.plan.schema import Plan
from domain.plan.sections import Feature
from domain.terms import MOVED_ON
from domain.text import Text, _, clock_time, typed
from handlers.people import roster
from handlers.plan import changing
from handlers.rota import importing

__all__ = ["MOVED_ON", "clock_time"]

PEOPLE, ROTA = _("People"), _("Rota")
PAGES: dict[str, Text] = {
    "": _("Settings"),
    "organisation": _("Organisation"),
    "procedures": _("Procedures"),
    "desks": _("Desks, teams and rooms"),
    "forums": _("Forums and meetings"),
    "people": PEOPLE,
    "rota": ROTA,
    "ladder": _("Paging and shifts"),
    "reports": _("Reports from institutions"),
    "feeds": _("Hazard feeds"),
    "health": _("Health check"),
}
DONE: dict[str, Text] = {
    "applied": changing.APPLIED,
    "nothing": changing.NO_CHANGE,
    "saved": _("Saved."),
    "removed": _("They have been removed. Also take them out of your group chats."),
    "roster": roster.IMPORTED,
    "rota": importing.IMPORTED,
}

FIRST_STEPS = _("First steps")
STEP_DONE, STEP_OPEN = _("Completed"), _("To do")
SECRETS = _(
    "Tokens and passwords are never entered here. Telegram, Slack, SMS and the address of this "
    "site are set in the file .env on the server."
)
HISTORY = _("Recent changes")
UNDO = _("Undo this change")
PREVIEW = _("Preview the change")
NOT_YET = _("Nothing has changed yet.")
GO_BACK = _("↩️ Back")
SAVE = _("Save")
REMOVE = _("Remove")
RESTORE = _("Bring back")
KEY = _("In commands and in the file")
SWITCHED_OFF = _(
    "This is switched off. Adding one switches it on, unless you switched it off yourself."
)
OTHER_LANGUAGES = _("In other languages")
PLACE_IN_ORDER = _("Place in the order")
ANSWER_TYPE = _("Kind of answer")
QUESTION = _("What is asked")
OPTIONS = _("Options")
ALL_IS_WELL = _("In order")

NAME, ROLES, MOBILE = _("Name"), _("Roles"), _("Mobile")
DEPUTIES = [_("First deputy"), _("Second deputy")]
JOINED = _("Joined by")
NOT_JOINED = _("Has not joined yet.")
UNREACHABLE = _("Unreachable")
STATES = {"": _("All"), "waiting": _("Not joined"), "unreachable": UNREACHABLE}
ADD_A_PERSON = _("Add a person")
REMOVE_PERSON = _("Remove this person")
IMPORT = _("Import")
IMPORT_PEOPLE = _("Add many people at once")
FILE = _("A spreadsheet")
PASTE = _("Or write or paste one person on each line, below these headings")
CHOOSE_ENCODING = _("Choose one, then check the names.")
INVITATIONS = _("Invitations")
INVITE_THE_REST = _("Invitations for those who have not joined")
INVITE_ONE = _("A new invitation")
SHOWN_ONCE = _("These codes are shown only this once. Print the page, and give each person theirs.")
ONLY_HERE = _(
    "⚠️ These browser links open only on the server itself. For phones, set {names} in .env, "
    "restart, and make the invitations again.",
    names="OPSROOM_LISTEN, OPSROOM_URL",
)

POST = _("Rota of")
SHOW = _("Show")
EARLIER, LATER = _("Previous month"), _("Next month")
NOBODY = _("Nobody")
OTHERS = _("Everyone else")
TAP_SHIFTS = _("Tap the shifts first, then choose who takes them.")
GIVE_TO = _("Give the chosen shifts to")
ROTATION = _("A rotation")
ABOUT_ROTATION = _("These people take one shift each in turn, round and round.")
FIRST_SHIFT = _("First shift")
IMPORT_ROTA = _("Import the ward's spreadsheet")
ABOUT_IMPORT = _(
    "People by days, with D or N in the cells, or days by shifts, with names in the cells. "
    "Days that are only numbered are taken to be in the month that is shown."
)
OWN_CALENDAR = _(
    "For your own shifts in a calendar app, send {command} in the chat.",
    command=typed("rota calendar link"),
)


def address_of(page: str) -> str:
    return f"/{page}" if page in ("people", "rota") else f"/settings/{page}".rstrip("/")


def pages_for(person: Person, plan: Plan) -> list[tuple[str, Text]]:
    keys = list(PAGES) if person.may(Permission.ADMINISTER) else []
    running = (each for each in keys if each != "rota" or plan.runs(Feature.ROTA))
    return [(address_of(each), PAGES[each]) for each in running]


def tally(everyone: int, joined: int, reachable: int) -> Text:
    return _(
        "In all: {all}. Joined: {joined}. Can be reached now: {reachable}.",
        all=everyone,
        joined=joined,
        reachable=reachable,
    )
