"""Somebody who has arrived asks for an action card that another holds."""

from domain.hospital.action_cards import CARDS
from domain.hospital.callouts import Callout
from domain.messages import Button, Kind, button, compose
from domain.people.members import Person
from domain.tasks import Pressure, Task
from domain.text import Text, _
from handlers.core.context import Call, Turn
from handlers.core.hooks import Tasks
from handlers.hospital import current
from handlers.messaging import sending


def _request(callout: Callout, key: str, asker: Person) -> tuple[Text, Button]:
    card = CARDS[key].name
    asks = _("{name} has arrived, and asks to take over: {card}", name=asker.name, card=card)
    return asks, button(_("Hand it over"), f"card {callout.ref} {key} {asker.ref}")


async def _who_decides(turn: Turn, callout: Callout, key: str) -> list[Person]:
    holders = await turn.store.people.by_ids(each.person_id for each in callout.holders(key))
    return holders or await current.control_centre(turn, callout)


async def ask(call: Call, callout: Callout, key: str) -> None:
    await call.store.callouts.save(callout.but(relievers=callout.relievers | {key: call.person.id}))
    request, hand_over = _request(callout, key, call.person)
    message = compose(Kind.ACTION_CARD, request, ref=callout.ref, buttons=[hand_over])
    await sending.send(call, message, people=await _who_decides(call, callout, key))
    await call.say(_("Its holder has been asked. The control centre can also hand it to you."))


def settled(callout: Callout, key: str) -> Callout:
    return callout.but(relievers={k: each for k, each in callout.relievers.items() if k != key})


async def _find(turn: Turn, person: Person) -> list[Task]:
    callout, found = await current.under_way(turn), []
    if callout is None:
        return []
    for key, asker_id in callout.relievers.items():
        deciders = {each.id for each in await _who_decides(turn, callout, key)}
        if person.id in deciders and (asker := await turn.store.people.get(asker_id)):
            line, hand_over = _request(callout, key, asker)
            found.append(Task(key, Pressure.DECISION, turn.now, line, hand_over, callout.ref))
    return found


PARTS = (Tasks(_find),)
