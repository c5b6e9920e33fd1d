"""Chooses the next step of a day, as a line of a drill script.

Pure chance would rarely finish a dialog or name a thing that exists, so people mostly answer what
they have just been asked, and references are drawn from those that have been seen.
"""

import re
from collections import defaultdict

from tests.policy.tables import COMMANDS
from tests.simulation.cast import PEOPLE, STAFF

EVERYONE = [*PEOPLE, "stranger"]
MANAGERS = ["chief", "chief", "governor", "root"]
ON_CALL = ["day", "night", "spare"]
HOSPITAL = ["nurse", "orderly", "surgeon", "locum", "switchboard", "chief"]
CONTROL = ["operator", "relief", "day"]
ROOMS = ["ops", "hospitals", "media", "hospital-forum"]
ANSWERS = ["3", "40", "400", "7.4", "now", "in 2 hours", "?", "Bam", "{word}", "{word}", "/send"]
FIGURES = "400; 500; 4; 10; 2; 1; 80; 5; 10; 20; 35; none"

# What people do on a real day, each with who usually does it. `;;` parts the steps of one story.
EVERYDAY = [
    (["field", "nurse", "north"], "/issue hospitals {word}"),
    (STAFF, "/issue {hospitals|blood} {word}"),
    (["field", "nurse", "day"], "/escalate {item} {life|impaired|forecast|}"),
    (ON_CALL, "/ack {item} {|||take|undo|30m}"),
    (ON_CALL, "/ack all"),
    (STAFF, "/{todo|todo|start|todo all|help}"),
    (["field", "nurse", "day"], "/move {item} {incident|none|{INC}}"),
    (["field", "chief"], "/incident {INC} {|at 29.1 58.4}"),
    (ON_CALL + MANAGERS, "/resolve {item}"),
    (["field"], "/news;;{Flood|Earthquake};;It {has happened|is a warning};;/send;;/send"),
    (["field"], "/news M{6.4|7.4} earthquake in Bam, {14|140|dozens} dead;;{/send|12};;/send"),
    (["field"], "/assess {INC} {3 more dead|40 injured, 3 of them died|80 dead or hurt}"),
    (ON_CALL, "/cover from {08:00|tomorrow 08:00} until {17:00|20 Jan 09:00}"),
    (MANAGERS, "/ring {oncall|control-room|}"),
    (MANAGERS, "/reports {INC} assessments"),
    (MANAGERS, "/confirm {NEWS} eoc"),
    (["field", "north"], "/assess {INC} {dead 2|dead 40|dead 400|magnitude 7.4};;/send;;/send"),
    (MANAGERS, "/{declare|end|announce|command|sitrep|total} {INC}"),
    (MANAGERS, "/step {INC} {5|6|7} {person}"),
    (MANAGERS, "/decide {word};;blood;;{person};;in 2 hours;;/send"),
    (["switchboard", "chief"], "/{callout|standby} {30% |exercise |}{Crash|Fire}; 40;;/send"),
    (HOSPITAL, "/reply {10|40|here|cannot|cannot}"),
    (HOSPITAL, "/card {commander|control|icu}"),
    (HOSPITAL, "/card {commander|control|icu} ask"),
    (["teacher", "head", "teacher", "operator"], "/sos {word}"),
    (CONTROL, "/ack {ALM}"),
    (CONTROL, "/alarm {ALM} patrol"),
    ([*CONTROL, "guard"], "/alarm {ALM} close;;False alarm;;/send"),
    (CONTROL, "/unit U-1 {test|failed|supplier|replaced|repaired|install 8 done|install 9 done}"),
    (["north"], f"/report hospital north {FIGURES}; {{none|Closed}}; none;;/send"),
    (MANAGERS, "/{distribute|daily|alert C|alert D|alert A}"),
    (ON_CALL, "/{handover|handover|swap} ops {day|night|spare}"),
    (STAFF, "{Bus crash, 3 dead|We need oxygen} {word}"),
    (ON_CALL, "/{cover|handover ops yes|handover ops yes}"),
]
CHANGES_OF_PLAN = [
    "desks.{blood|hospitals|logistics}.enabled = {true|false}",
    'rota.shifts = [{"08:00", "20:00"|"07:00", "15:00", "23:00"|"07:30", "19:30"|"09:00"}]',
    'forums.hospital-forum.{times = ["09:30"]|enabled = false|enabled = true}',
    "procedures.{rota|handover|reports|picture|decisions|callout|alarms|forums} = {true|false}",
    "{reports.hospital|bodies.north}.enabled = {true|false}",
    "levels.deaths = [{2, 30, 300|11, 100, 1000}]",
    'escalation.ladder = [{"managers"|"oncall", "deputies", "managers"}]',
]
STAFFING = [
    "/remove {person} yes",
    "/role {person} {+|-|-}{oncall|manager|liaison|hospitals|control-room|patrol|surgery}",
    "/role {person} participant",
    "/rota {set ops {person} {person} -|set hospitals {person} {person}|clear ops}",
    "/rota set ops {person}, {person} from {tomorrow|Friday}",
    "/cover {- |{person} |}{|until tomorrow 09:00}",
    "/cover cancel",
    "/deputy {person} {person}",
]
_CHOICE = re.compile(r"\{([^{}]*)\}")
_REF = re.compile(r"\b([A-Z]{3,4})-\d+\b")


class Mover:
    def __init__(self, random):
        self._random = random
        self._refs = defaultdict(list)
        self._buttons = defaultdict(list)  # by chat: the commands of each message, oldest first
        self._cards = []  # (chat, reference), oldest first
        self._asked = None  # who has just been given buttons
        self._story, self._words = [], 0

    def watch(self, line, mail):
        actor, self._asked = re.match(r"\w*", line)[0], None
        for each in mail:
            prefix = (each.page.ref or "").partition("-")[0]
            if _REF.fullmatch(each.page.ref or "") and each.page.ref not in self._refs[prefix]:
                self._refs[prefix].append(each.page.ref)
            if each.page.ref and not each.edit and each.to not in ("clerk", "#media"):
                self._cards.append((each.to, each.page.ref))
            if commands := [key.command for key in each.page.keys if _is_fair(key.command)]:
                self._buttons[each.to].append(commands)
                self._asked = (actor, each.page) if each.to == actor else self._asked

    def next(self):
        if self._story:
            return self._story.pop(0)
        if self._asked and self._random.random() < (
            0.8 if self._asked[1].kind == "question" else 0.3
        ):
            return self._answer(*self._asked)
        moves = {
            self._everyday: 42,
            self._any_command: 18,
            self._any_button: 20,
            self._staffing: 4,
            self._off_the_path: 6,
            self._time: 10,
            self._mishap: 3,
            self._unit: 1,
            self._change_of_plan: 1.5,
            self._change_of_shift: 1,
        }
        return self._random.choices(list(moves), list(moves.values()))[0]()

    def _answer(self, actor, page):
        """A dialog's buttons are typed, since their commands would not survive shrinking."""
        if page.kind != "question":
            return f"{actor} presses {self._early(self._buttons[actor][-1])}"
        if self._random.random() < 0.45:
            return f"{actor}: {self._fill(self._pick(ANSWERS))}"
        return f"{actor}: {self._early([key.label for key in page.keys if key.label != 'clerk'])}"

    def _everyday(self):
        usual, story = self._pick(EVERYDAY)
        actor = self._pick(usual if self._random.random() < 0.9 else STAFF)
        first, *self._story = [f"{actor}: {each}" for each in self._fill(story).split(";;")]
        return first

    def _any_command(self):
        text = self._pick([text for text, _who, _place in COMMANDS if "P-1" not in text])
        text = _REF.sub(lambda found: self._ref(found[1]), text)
        actor = self._pick(EVERYONE if self._random.random() < 0.6 else MANAGERS)
        place = f" in #{self._pick(ROOMS)}" if self._random.random() < 0.25 else ""
        is_unfair = text.startswith("/bind") or (actor == "clerk" and text.startswith("/sos"))
        return f"{actor}{'' if is_unfair else place}: {'/bind' if is_unfair else text}"

    def _any_button(self):
        """Mostly a recent one of their own, and sometimes an old one, or somebody else's."""
        chats = list(self._buttons)
        if not chats:
            return self._everyday()
        chat = self._pick(chats)
        is_own = chat in PEOPLE and self._random.random() < 0.85
        shown = self._buttons[chat]
        commands = self._pick(shown[-3:] if self._random.random() < 0.7 else shown)
        return f"{chat if is_own else self._pick(EVERYONE)} presses {self._early(commands)}"

    def _off_the_path(self):
        """Somebody writes instead of tapping."""
        actor, (chat, ref) = self._pick(STAFF), self._pick(self._cards[-20:] or [("day", "HOS-1")])
        replier = f"{actor} in {chat}" if chat.startswith("#") else chat
        story = self._pick(
            [
                f"{actor}{{| forwards City News| 10h ago}}: Please send help {{word}};;wait 4m",
                f"{actor}: The roof is leaking;;{actor} edits: Please send help {{word}};;wait 4m",
                f"{actor} edits: {{40|Flood|{{word}}|/sos|/ack {{item}}}}",
                f"{actor} forwards Depot: /{{sos|resolve {{item}}}}",
                f"{actor} {{shares|moves}} 32.{{1|2|3}} 34.8",
                *[f"{replier} replies {ref}: {{1|I have it|ok|/resolve|on my way {{word}}}}"] * 3,
            ]
        )
        first, *self._story = self._fill(story).split(";;")
        return first

    def _staffing(self):
        return f"{self._pick(MANAGERS)}: {self._fill(self._pick(STAFFING))}"

    def _change_of_plan(self):
        return f"plan {self._fill(self._pick(CHANGES_OF_PLAN))}"

    def _change_of_shift(self):
        """It takes two people in step, which chance seldom brings about."""
        giver, taker = self._random.sample(ON_CALL, 2)
        self._story = [self._staffing()] if self._random.random() < 0.2 else []
        self._story.append(f"{taker}: /handover ops yes")
        return f"{giver}: /handover ops {taker}"

    def _time(self):
        steps = {"wait 20s": 15, "wait 1m": 30, "wait 4m": 25, "wait 11m": 14, "wait 35m": 4}
        steps |= {"wait 4h": 0.5, "down 2m": 4, "down 4h": 4, "down 13h": 3, "down 3d": 1}
        return self._random.choices(list(steps), list(steps.values()))[0]

    def _mishap(self):
        story = self._pick(
            [
                *["{person} blocks", "{person} unblocks", "#{ops|hospitals} {blocks|unblocks}"],
                "chats fail;;field: /escalate {item} life;;wait {10s|3m};;chats work;;wait 1m",
                *["jump -{2h|10m|2d}", "jump +{2h|3d}", "jump +365d;;wait 1m;;jump -365d"],
            ]
        )
        first, *self._story = self._fill(story).split(";;")
        return first

    def _unit(self):
        return self._fill("unit U-1 {calls|beats}")

    def _fill(self, template):
        while _CHOICE.search(template):
            template = _CHOICE.sub(lambda found: self._slot(found[1]), template)
        return template.strip()

    def _slot(self, name):
        if name == "word":
            self._words += 1
            return f"w{self._words}w"  # by which a check can follow these words
        if name == "person":
            return self._pick(STAFF[1:])
        if name == "item":
            return self._ref(self._pick(["HOS", "HOS", "HOS", "BLD", "OPS", "NEWS", "DEC", "REQ"]))
        return (
            self._ref(name) if name.isupper() and "|" not in name else self._pick(name.split("|"))
        )

    def _ref(self, prefix):
        seen = self._refs[prefix] or [f"{prefix}-1"]
        return self._pick(seen[-2:] if self._random.random() < 0.75 else seen)

    def _early(self, commands):
        """The first buttons are the likely ones, and Cancel is last."""
        return commands[int(self._random.random() ** 1.7 * len(commands))]

    def _pick(self, options):
        return self._random.choice(options)


def _is_fair(command):
    """Not one that would give the outsider something to see."""
    clerk = f"P-{len(PEOPLE)}"
    return not re.search(rf"\b({clerk}|media|all)$|\b{clerk} ", command, re.I) or "ack" in command
