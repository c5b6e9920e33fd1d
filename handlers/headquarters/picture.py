"""The situation picture. Each figure has its age, and a missing report is never a zero."""

from dataclasses import dataclass
from datetime import timedelta

from domain.figures import Figure, total_of_known
from domain.messages import Kind, compose
from domain.people.members import Permission
from domain.plan.names import TERMS
from domain.reports.papers import Paper, Section
from domain.reports.submissions import Return, Standing
from domain.text import Moment, Text, _, dotted, listed
from handlers.core.context import Call, Turn
from handlers.core.hooks import Briefer, Command, Scope
from handlers.reports import approval, report_forms, report_rounds
from locales.arguments import Arguments

MOST_NAMED = 5
CROWDED = 90  # percent
STALE = _("⚠️ stale")

Standings = list[Standing]


async def everything(turn: Turn) -> Standings:
    """A form with no due time counts for those that have it in the plan and have sent it."""
    found = []
    for key, form in turn.plan.reports.items():
        senders = {name for name, body in turn.plan.bodies.items() if key in body.reports}
        standings = await report_rounds.standings(turn, key) if form.due or senders else []
        found += [each for each in standings if form.due or (each.last and each.body in senders)]
    return found


def having(turn: Turn, standings: Standings, key: str) -> Standings:
    """Those whose form asks for that field, whichever form it is."""
    forms = {
        name for name, form in turn.plan.reports.items() if any(f.key == key for f in form.fields)
    }
    return [each for each in standings if each.form in forms]


def age(turn: Turn, standing: Standing) -> Text:
    if standing.last is None:
        return _("no report")
    since = _("{duration} ago", duration=turn.now - standing.last.at)
    return dotted(since, STALE if standing.is_stale else None)


def coverage(turn: Turn, expected: Standings, giving: Standings) -> Text:
    """How many are behind a sum, and the age of the oldest."""
    oldest = min(giving, key=lambda each: each.last.at if each.last else turn.now)
    if len(expected) == 1:
        return age(turn, oldest)
    stale = sum(each.is_stale for each in giving)
    elapsed = turn.now - oldest.last.at if oldest.last else timedelta(0)
    return dotted(
        _("{number} of {total} reported", number=len(giving), total=len(expected)),
        _("oldest {duration} ago", duration=elapsed),
        _("⚠️ {number} stale", number=stale) if stale else None,
    )


def sum_of(turn: Turn, standings: Standings, key: str) -> tuple[Figure | None, Text]:
    expected = having(turn, standings, key)
    figures = [(each, each.last.figure(key) if each.last else None) for each in expected]
    whole = total_of_known([figure for _each, figure in figures])
    if whole is None:
        return None, _("Unknown")
    given = [each for each, figure in figures if figure]
    return whole, dotted(whole.text, coverage(turn, expected, given))


def percent(part: int, whole: int) -> Text:
    return _("{number}%", number=round(100 * part / whole))


def _beds(report: Return | None) -> tuple[int, int] | None:
    occupied, beds = (report.figure("occupied"), report.figure("beds")) if report else (None, None)
    return (occupied.value, beds.value) if occupied and beds and beds.value else None


@dataclass(frozen=True)
class Occupancy:
    name: Text
    percent: int | None
    basis: Text | None = None  # how old it is, and how many have reported
    body: str | None = None

    @property
    def share(self) -> Text:
        return _("Unknown") if self.percent is None else _("{number}%", number=self.percent)

    @property
    def is_nearly_full(self) -> bool:
        return (self.percent or 0) >= CROWDED


def occupancies(turn: Turn, standings: Standings) -> list[Occupancy]:
    """Overall first, then the fullest."""
    hospitals = having(turn, standings, "occupied")
    known = [(each, beds) for each in hospitals if (beds := _beds(each.last))]
    if not known:
        return [Occupancy(_("All hospitals"), None)]
    occupied, size = (sum(each[part] for _standing, each in known) for part in (0, 1))
    basis = coverage(turn, hospitals, [standing for standing, _each in known])
    known.sort(key=lambda each: -each[1][0] / each[1][1])
    return [Occupancy(_("All hospitals"), round(100 * occupied / size), basis)] + [
        Occupancy(
            turn.plan.name_of(each.body),
            round(100 * taken / beds_there),
            age(turn, each),
            each.body,
        )
        for each, (taken, beds_there) in known
    ]


def occupancy(turn: Turn, standings: Standings) -> list[tuple[Text, Text]]:
    return [(each.name, dotted(each.share, each.basis)) for each in occupancies(turn, standings)]


def _sums(turn: Turn, standings: Standings, title: Text, *keys: str) -> Section:
    return Section(
        title=title, rows=tuple((TERMS[key], sum_of(turn, standings, key)[1]) for key in keys)
    )


def _remarks(turn: Turn, standings: Standings, title: Text, *keys: str) -> Section:
    asked = [each for each in standings if any(having(turn, [each], key) for key in keys)]
    rows = [
        (turn.plan.name_of(each.body), dotted(text, age(turn, each)))
        for each in asked
        for key in keys
        if each.last and (text := each.last.text(key))
    ]
    answering = [
        e for e in asked if e.last and any(isinstance(e.last.answers.get(k), str) for k in keys)
    ]
    none = (
        dotted(_("None reported."), coverage(turn, asked, answering)) if answering else _("Unknown")
    )
    return Section(title=title, rows=tuple(rows), lines=() if rows else (none,))


def elements(turn: Turn, standings: Standings) -> list[Section]:
    occupied = occupancy(turn, standings)
    silent = [turn.plan.name_of(each.body) for each in standings if each.is_stale]
    sections = [
        Section(title=_("Hospital occupancy"), rows=tuple(occupied[: MOST_NAMED + 1])),
        _sums(turn, standings, _("Casualties in the last 24 hours"), "severe", "moderate", "minor"),
        _sums(turn, standings, _("Casualties since the start"), "since-start"),
        _sums(
            turn,
            standings,
            _("Free capacity in special units"),
            "free-theatres",
            "free-icu",
            "free-burns",
            "free-spinal",
        ),
        _sums(
            turn,
            standings,
            _("Community services"),
            "clinics-open",
            "clinics-closed",
            "seeking-care",
        ),
        _remarks(turn, standings, TERMS["gaps"], "gaps", "staff-gaps"),
        _remarks(turn, standings, TERMS["limits"], "limits"),
    ]
    if (unusual := _remarks(turn, standings, TERMS["unusual"], "unusual")).rows:
        sections.append(unusual)
    if silent:
        sections.append(Section(title=_("Missing or stale reports"), lines=(listed(silent),)))
    return sections + [_in_full(turn, each) for each in standings if each.last]


def _in_full(turn: Turn, standing: Standing) -> Section:
    answers = standing.last.answers if standing.last else {}
    heading = dotted(report_rounds.title(turn, standing.form, standing.body), age(turn, standing))
    return Section(
        title=heading, rows=tuple(report_forms.rows(turn, standing.form, answers)), in_chat=False
    )


async def show(call: Call, args: Arguments) -> None:
    standings = await everything(call)
    if body := args.key({key: call.plan.name_of(key) for key in call.plan.bodies}):
        sections = [_in_full(call, each) for each in standings if each.body == body]
        await call.say(
            *(line for each in sections for line in each.as_lines())
            if sections
            else [_("no report")]
        )
        return
    paper = Paper(
        title=_("Situation picture"),
        subtitle=Moment(at=call.now),
        sections=tuple(elements(call, standings)),
    )
    await call.reply(compose(Kind.PICTURE, *paper.as_lines()))
    await call.reply(approval.printed(call, "picture", paper).in_language(call.person.language))


async def _briefing(turn: Turn, scope: Scope) -> Section | None:
    """The headlines. The daily report has the whole picture instead."""
    is_wanted = scope.meeting and (scope.is_general or "hospitals" in scope.desks)
    standings = await everything(turn) if is_wanted else []
    if not any(each.last for each in standings):
        return None
    rows = [
        (TERMS[key], sum_of(turn, standings, key)[1])
        for key in ("severe", "since-start", "free-icu")
    ]
    limits = _remarks(turn, standings, "", "limits").rows
    overall = (_("Hospital occupancy"), occupancy(turn, standings)[0][1])
    return Section(title=_("Situation picture"), rows=(overall, *rows, *limits[:MOST_NAMED]))


PARTS = (
    Command("picture", show, _("Show the situation picture"), Permission.WATCH),
    Briefer(_briefing, order=20),
)
