"""What must hold after every step. Apart from the watchdog, none of it asks the policy."""

import re
import zlib
from dataclasses import dataclass, field

from board.api import reading
from board.api.endpoints import Asking
from domain.people.access_keys import Grant, Pass
from domain.plan.parsing import parse_plan
from domain.status.breaches import Promise
from domain.status.vitals import Vitals
from domain.text import Language
from handlers.conversation import todo
from handlers.core import on_call
from handlers.core.policy import sight
from handlers.status import overview, watchdog
from locales.writer import Writer
from tests.simulation.cast import ADDRESS, OUTSIDERS
from tests.support.rehearsal import attempt

WATCHERS, MANAGERS = {"oncall", "manager", "admin"}, {"manager", "admin"}
NEEDS_A_ROLE = {
    **dict.fromkeys(("moved",), WATCHERS),
    **dict.fromkeys(("confirmed", "announced", "ended", "retracted", "corrected"), MANAGERS),
    **dict.fromkeys(("removed", "standing", "rota set", "alert", "command taken"), MANAGERS),
    **dict.fromkeys(("assessed",), WATCHERS | {"liaison"}),
}
READ_KEY = Pass(id=1, code_hash="", grants=(Grant.READ,), name="", person_id=None, expires_at=None)
FORUM_DESKS = {key: set(forum.desks) for key, forum in parse_plan().forums.items()}
WORD = re.compile(r"w\d+w")


class Broken(Exception):
    """Its first argument names the promise, so that shrinking keeps to one fault."""


def require(condition, promise, *details):
    if not condition:
        raise Broken(promise, *details)


@dataclass
class State:
    people: dict = field(default_factory=dict)  # by handle, without the removed
    items: dict = field(default_factory=dict)
    hiding: set = field(default_factory=set)
    reachable: set = field(default_factory=set)  # as far as the bot knows
    on_shift: str | None = None
    in_a_dialog: set = field(default_factory=set)


async def read_state(turn):
    people = await turn.store.people.everyone()
    names = {each.id: each.name for each in people}
    handles = {each.person_id: each.user_id for each in await turn.store.people.accounts(people)}
    callers = {each for alarm in await turn.store.sites.open_alarms() for each in alarm.caller_ids}
    return State(
        people={handles[each.id]: each for each in people},
        items={each.ref: each for each in await turn.store.items.everything()},
        hiding={handles[each] for each in callers & names.keys()},
        reachable={handles[each.id] for each in await turn.store.people.reachable(people)},
        in_a_dialog={handles.get(each.person_id) for each in await turn.store.drafts.everyones()},
        on_shift=next((handles[each.id] for each in await on_call.holder(turn, "ops")), None),
    )


class Checker:
    def __init__(self):
        self.reached = set()
        self._before = self._after = State()
        self._last_entry = self._last_message = self._steps = 0
        self._authors, self._desks = {}, {}  # of each word; that each item has been at
        self._given = set()  # (handle, reference): it was sent to them unasked
        self._paged = {}  # by reference: the step at which a page last reached a person
        self._unseen = None  # the words of a plain message, until they are on their way to another
        self._blocked, self._outage = set(), 0

    async def check(self, turn, line, mail):
        self._before, self._after = self._after, await read_state(turn)
        self._note(line, mail)
        actor = re.match(
            r"(\w+)(:| (in|presses|edits|replies|forwards|shares|moves|\w+ ago)\b)|", line
        )[1]
        sql = turn.store.sql
        entries = await sql.all("SELECT * FROM journal WHERE id > ?", self._last_entry)
        queued = await sql.all("SELECT * FROM outbox WHERE id > ?", self._last_message)
        self._last_entry = max([self._last_entry, *(each["id"] for each in entries)])
        self._last_message = await sql.value("SELECT MAX(id) FROM outbox") or 0
        # Whoever covers a shift is briefed on it by their own command.
        unasked = (e for e in queued if e["chat"] != actor or e["card"] or e["kind"] == "handover")
        self._given |= {(e["chat"], e["ref"]) for e in unasked if e["chat"] not in OUTSIDERS}
        self.reached |= {f"journal: {each['action']}" for each in entries}

        failed = await turn.store.inputs.failed()
        require(not failed, "no handler raises", failed and failed[0].error[-900:])
        await self._the_watchdog_is_content(turn)
        self._nobody_sees_what_is_not_theirs(actor, mail)
        self._nobody_does_what_is_not_theirs(actor, entries)
        self._what_is_said_is_true(queued, mail)
        self._plain_words_reach_a_person(actor, line, queued)
        done = {each["action"] for each in entries if each["actor_id"]}
        require(" forwards " not in line or done <= {"noted"}, "a forward is no command", done)
        self._worse_news_rings(mail)
        await self._the_patrol_hears(turn, line, mail)
        self._the_pages_follow_a_handover(actor, entries)
        await self._the_lists_agree(turn, line)

    def _note(self, line, mail):
        self._steps += 1
        self._outage = 2 if line == "chats fail" else 1 if line == "chats work" else self._outage
        self._outage = 0 if self._outage == 1 and line.startswith("wait 1m") else self._outage
        if found := re.fullmatch(r"(\S+) (un)?blocks", line):
            (self._blocked.discard if found[2] else self._blocked.add)(found[1])
        for word in WORD.findall(line):
            self._authors[word] = re.match(r"\w+", line)[0]
        for item in self._after.items.values():
            self._desks.setdefault(item.ref, set()).add(item.desk)
            self.reached.add(f"item: {item.ref.partition('-')[0]} {item.state}")
        for each in mail:
            self.reached.add(f"message: {each.page.kind}")
            if each.page.kind in ("escalation", "alarm") and each.to[0] != "#" and not each.edit:
                self._paged[each.page.ref] = self._steps
                self._paged |= dict.fromkeys(_bundled(each), self._steps)

    async def _the_watchdog_is_content(self, turn):
        for breach in await watchdog.breaches(turn):
            self.reached.add(f"breach: {breach.promise}")
            is_excused = breach.promise is Promise.DELIVERY and self._outage
            if breach.promise is Promise.REACH:
                is_excused = not self._can_be_rung(MANAGERS)
            require(is_excused, f"the watchdog: {breach.promise}", breach.subjects)

    def _can_be_rung(self, roles):
        state = self._after
        return [e for e in state.reachable - state.hiding if state.people[e].roles & roles]

    def _is_concerned(self, handle, item):
        """With the roles from before or after the step, since it may have changed them."""
        people = [s.people[handle] for s in (self._before, self._after) if handle in s.people]
        desks = self._desks[item.ref]
        teams = desks | {forum for forum, its_desks in FORUM_DESKS.items() if desks & its_desks}
        teams = {"control-room"} if item.is_alarm else teams
        if item.is_alarm and handle == "head":  # the site's manager
            return True
        return (handle, item.ref) in self._given or any(
            each.roles & WATCHERS
            or each.groups & teams
            or each.id in (item.reporter_id, item.owner_id)
            for each in people
        )

    def _has_just_taken(self, actor, message):
        """At a handover, by their own tap."""
        item, person = self._after.items.get(message.page.ref), self._after.people.get(actor)
        is_held = item and person and item.state == "acknowledged" and item.handler_id == person.id
        return message.to == actor and is_held

    def _nobody_sees_what_is_not_theirs(self, actor, mail):
        logged = (e for e in self._after.items.values() if e.ref.startswith(("HOS", "BLD", "ALM")))
        secrets = {word: item for item in logged for word in WORD.findall(item.text)}
        hiding = self._before.hiding & self._after.hiding
        for each in mail:
            to, text = each.to, each.page.text
            require(not (each.rings and to in hiding), "a caller's phone is silent", to, text)
            is_a_page = each.page.kind in ("escalation", "alarm") and not each.edit
            may_hide = to in self._before.hiding | self._after.hiding
            is_a_page = is_a_page and not self._has_just_taken(actor, each)
            require(each.rings or may_hide or not is_a_page, "a page rings", to, text)
            if to in OUTSIDERS or to in ("#media", "#hospitals"):
                require(ADDRESS not in text, "a site's address is kept", to, text)
            if to[0] != "#" and to not in {*self._before.people, *self._after.people}:
                require(each.page.kind == "refusal", "only members are told", to, text)
            for word in secrets.keys() & WORD.findall(text):
                item = secrets[word]
                if to[0] == "#":
                    rooms = () if item.is_alarm else (*self._desks[item.ref], "hospital-forum")
                    require(to[1:] in ("ops", *rooms), "a room sees only its own", to, text)
                elif each.page.kind == "handover" and (to, each.page.ref) in self._given:
                    continue  # whoever takes a post is briefed on it
                elif to in (actor, *OUTSIDERS) and to != self._authors[word]:
                    require(self._is_concerned(to, item), "people see only their own", to, text)

    def _nobody_does_what_is_not_theirs(self, actor, entries):
        person = self._before.people.get(actor)
        for entry in entries:
            action, item = entry["action"], self._before.items.get(entry["ref"])
            if person is None or entry["actor_id"] != person.id:
                continue
            needed = NEEDS_A_ROLE.get(action, person.roles)
            require(person.roles & needed, "it takes the role", actor, action)
            is_problem = item and item.ref.startswith(("HOS", "BLD", "ALM"))
            if is_problem and action in ("acknowledged", "resolved", "reopened"):
                is_theirs = self._is_concerned(actor, item)
                require(is_theirs, "people act only on their own", actor, action, item.ref)

    def _what_is_said_is_true(self, queued, mail):
        """Whoever cannot be reached is found out only by trying, so a correction will do."""
        if self._outage:
            return
        corrected = {each["ref"] for each in queued if "nobody can be paged" in each["body"]}
        for row in (each for each in queued if each["ref"] not in corrected):
            ref, body = row["ref"], row["body"]
            item = self._after.items.get(ref)
            if "on-call staff are paged" in body or "is with the control room" in body:
                is_held = item.state == "acknowledged"
                was_paged = ref in self._paged or not self._can_be_rung(WATCHERS)
                require(is_held or (item.state == "escalated" and was_paged), "paged is true", ref)
            elif re.search('"(Logged as|Sent as|Sent to the control centre as) {ref}', body):
                ref = re.search(r'"ref":"(\w+-\d+)"', body)[1]
                readers = [
                    each for each in mail if each.page.kind != "reply" and ref in each.page.text
                ]
                require(readers or self._blocked, "sent is true", ref)

    def _plain_words_reach_a_person(self, actor, line, queued):
        said, state = re.search(r"Please send help (w\d+w)", line), self._before
        if said:
            is_plain = actor in state.people.keys() - state.in_a_dialog
            self._unseen = (actor, said[1]) if is_plain else None
        if self._unseen:
            sender, word = self._unseen
            is_seen = any(word in each["body"] for each in queued if each["chat"] != sender)
            require(is_seen or line != "wait 4m", "plain words reach a person", word)
            self._unseen = None if is_seen or not said else self._unseen

    def _worse_news_rings(self, mail):
        for ref, before in self._before.items.items():
            after = self._after.items.get(ref)
            is_worse = after and after.state == "escalated" and after.urgency != before.urgency
            if is_worse and not self._outage and self._can_be_rung(MANAGERS):
                require(self._paged.get(ref) == self._steps, "worse news rings", ref)

    async def _the_patrol_hears(self, turn, line, mail):
        said = re.fullmatch(r"(\w+): /sos (w\d+w)", line)
        alarms = [e for e in self._after.items.values() if said and e.note == said[2]]
        able = self._after.people.keys() - self._blocked - self._after.hiding
        for item in alarms if not self._outage else ():
            sent = {e.person_id for e in await turn.store.roll_calls.entries(f"{item.ref} patrol")}
            patrol = {each for each in able if self._after.people[each].id in sent}
            rung = {each.to for each in mail if each.rings and said[2] in each.page.text}
            require(patrol <= rung, "the patrol hears the caller", patrol)

    def _the_pages_follow_a_handover(self, actor, entries):
        giver = self._before.people.get(self._before.on_shift)
        for entry in (each for each in entries if giver and each["action"] == "resolved"):
            item = self._after.items[entry["ref"]]
            about = {(each.kind, each.key) for each in item.relations}
            terms = {
                ("handover", "ops"),
                ("giver", str(giver.id)),
                ("taker", str(entry["actor_id"])),
            }
            if terms <= about and any(each["action"] == "took over" for each in entries):
                require(self._after.on_shift == actor, "the pages follow a handover", actor)

    async def _the_lists_agree(self, turn, line):
        """For one viewer, whom the step chooses, so that shrinking keeps to the same one."""
        handles = sorted(self._after.people)
        handle = handles[zlib.crc32(line.encode()) % len(handles)]
        person = self._after.people[handle]
        board = await overview.overview(turn, sight.of_person(turn.plan, person), Vitals(), 999)
        on_board = {each.ref for each in (*board.paging, *board.waiting)}
        sent, _has_acted = await attempt(turn, handle, "/open")
        in_chat = set(re.findall(r'"(?:🔵|🔴|👀)","(\w+-\d+)"', sent[0]["body"]))
        require(in_chat == on_board or len(in_chat) == 60, "the lists agree", in_chat ^ on_board)
        for ref in on_board:
            item = self._after.items[ref]
            is_decision = ref.startswith("DEC")
            require(
                is_decision or self._is_concerned(handle, item), "the board is theirs", handle, ref
            )
        await self._needs_you_is_true(turn, handle, board)
        if person.roles & WATCHERS:
            asking = Asking(turn, READ_KEY, Writer(Language.ENGLISH), "")
            listed = await reading.list_items(asking, reading.ItemQuery(state="open", limit=500))
            unresolved = {e.ref for e in self._after.items.values() if e.state != "resolved"}
            require({e.ref for e in listed.items} == on_board == unresolved, "the lists agree")

    async def _needs_you_is_true(self, turn, handle, board):
        person = self._after.people[handle]
        listed = {each.item_ref for each in await todo.tasks_of(turn, person)} - {None}
        for item in (self._after.items[ref] for ref in listed):
            is_asked = item.awaits_decision or item.ref.startswith("DEC")
            require(item.state != "resolved", "needs you lists only what waits", item.ref)
            is_theirs = is_asked or self._is_concerned(handle, item)
            require(is_theirs, "needs you is theirs", handle, item.ref)
        held = {
            e.ref for e in board.waiting if e.state == "acknowledged" and e.handler_id == person.id
        }
        require(held <= listed, "needs you lists what they hold", handle, held - listed)


def _bundled(delivered):
    return [] if delivered.page.ref else re.findall(r"[A-Z]+-\d+", delivered.page.text)
