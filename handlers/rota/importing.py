"""What a ward's rota would change, and putting exactly that in place."""

from dataclasses import dataclass

from domain.messages import Line, strong
from domain.people.members import Person
from domain.rota import Duty, Rota, joined
from domain.terms import digest
from domain.text import Refusal, Text, _, dotted, labelled, listed, spaced
from handlers.core import on_call
from handlers.core.context import Turn
from handlers.rota import planning
from handlers.rota.rota_file import Reading
from handlers.rota.wording import stretch, stretches

IMPORTED = _("The rota has been imported.")


@dataclass(frozen=True)
class Change:
    duty: Duty
    name: str
    before: tuple[str, ...]  # who had it


@dataclass(frozen=True)
class Found:
    post: str
    duties: list[Duty]  # also where the rotation happens to agree, since that may change
    changes: list[Change]
    warnings: list[Text]

    @property
    def digest(self) -> str:
        return digest(self.duties, self.changes)


async def compare(turn: Turn, post: str, reading: Reading) -> Found:
    """A shift that the file leaves blank stays as it is, and one that is over is left out."""
    rota, duties, changes = await on_call.rota_of(turn, post), [], []
    for shift, person in sorted(reading.holders.items(), key=lambda each: each[0].number):
        held = [each.person_id for each in rota.within(shift) if each.end > turn.now]
        if held:
            duties.append(Duty(post, person.id, shift.start, shift.end))
        if held and held != [person.id]:
            before = tuple(each.name for each in await turn.store.people.by_ids(held))
            changes.append(Change(duties[-1], person.name, before))
    if not duties:
        raise Refusal(_("Every shift in the file is over. Check its month."))
    warnings = [*reading.notes, *await _unreachable(turn, reading), *_gaps(turn, rota, reading)]
    return Found(post, duties, changes, warnings)


async def _unreachable(turn: Turn, reading: Reading) -> list[Text]:
    people = list({each.id: each for each in reading.holders.values()}.values())
    reachable = await turn.store.people.reachable(people)
    names = [each.name for each in people if each not in reachable]
    return [labelled(spaced("⚠️", _("Unreachable")), listed(names))] if names else []


def _gaps(turn: Turn, rota: Rota, reading: Reading) -> list[Text]:
    shifts = (each for day in sorted(reading.days) for each in rota.shifts.on(day))
    blank = (each for each in shifts if each not in reading.holders and each.end > turn.now)
    gaps = joined(each for shift in blank for each in rota.within(shift) if not each.person_id)
    return [_("⚠️ Nobody would be on:"), *stretches(gaps)] if gaps else []


def preview(turn: Turn, found: Found) -> list[Line]:
    counts = _(
        "Shifts changed: {changed}. Unchanged: {same}.",
        changed=len(found.changes),
        same=len(found.duties) - len(found.changes),
    )
    whole = Duty(found.post, None, found.duties[0].start, found.duties[-1].end)
    heading = strong(dotted(turn.plan.name_of(found.post), stretch(whole), counts))
    return [heading, *found.warnings, *map(_describe, found.changes)]


def _describe(change: Change) -> Text:
    when = stretch(change.duty)
    if not change.before:
        return labelled(when, change.name)
    return _("{label}: {new} (was {old})", label=when, new=change.name, old=listed(change.before))


async def apply(turn: Turn, found: Found, actor: Person) -> None:
    await planning.assign(turn, found.post, found.duties, actor)
