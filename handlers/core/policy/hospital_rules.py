"""Who runs a call-out, who may hold its cards, and who may end it."""

from dataclasses import dataclass

from domain.hospital.action_cards import CARDS
from domain.hospital.callouts import Callout
from domain.people.members import Permission, Person
from domain.text import Refusal, _
from handlers.core.context import Turn
from handlers.core.policy.rule import MANAGER, Right, Rule, both, listed_on, named, saying, team

COMMANDER, CONTROL = "commander", "control"  # the cards whose holders run it
ADMINISTRATORS = ("administration", "oncall-administrator")


@dataclass(frozen=True)
class CardOf:
    callout: Callout
    key: str


def _holder_ids(callout: Callout | None, *cards: str) -> list[int]:
    holdings = callout.holdings if callout else ()
    return [each.person_id for each in holdings if each.card in cards]


async def _is_on_the_staff(turn: Turn, person: Person, _thing: object) -> bool:
    return not person.groups & set(turn.plan.callout.neighbours)


async def _deputises_for_the_director(turn: Turn, person: Person, _thing: object) -> bool:
    directors = await turn.store.people.in_group("hospital-director")
    return any(person.id in each.deputy_ids for each in directors)


async def _is_meant_for_them(turn: Turn, person: Person, card: CardOf) -> bool:
    rule = {COMMANDER: _COMMAND, CONTROL: _CONTROL}.get(card.key, TAKE_PART)
    return await rule.allows(turn, person)


async def _is_theirs_to_give(turn: Turn, person: Person, card: CardOf) -> bool:
    """Or whoever may only ask for a stand-down could first take the commander's card away."""
    if card.key == COMMANDER and card.callout.holders(COMMANDER):
        return person.may(Permission.MANAGE)
    return await RUN.allows(turn, person, card.callout)


async def _has_no_commander(turn: Turn, person: Person, callout: Callout) -> bool:
    return not callout.holders(COMMANDER)


async def _is_for_others(turn: Turn, card: CardOf) -> Refusal:
    name = CARDS[card.key].name
    return Refusal(
        _("You cannot take this card yourself: {card}. Ask the control centre.", card=name)
    )


_STARTER = named(lambda plan: plan.callout.started_by)
_COMMANDERS = Rule(named(lambda plan: plan.callout.commanded_by), _deputises_for_the_director)
_COMMAND = Right(both(_is_on_the_staff, _COMMANDERS.allows))
_CONTROL = Right(_STARTER, both(_is_on_the_staff, team(*ADMINISTRATORS, "admin-director")))

TAKE_PART = Right(
    _is_on_the_staff, _STARTER, otherwise=saying(_("That is for this hospital's own staff."))
)
RUN = Rule[Callout | None](_STARTER, listed_on(lambda each: _holder_ids(each, COMMANDER, CONTROL)))
TAKE_CARD = Rule(_is_meant_for_them, otherwise=_is_for_others)
HAND_OVER = Rule[CardOf](
    listed_on(lambda card: _holder_ids(card.callout, card.key)), _is_theirs_to_give
)
# Anybody else who runs it can only ask.
STAND_DOWN = Rule[Callout](
    listed_on(lambda callout: _holder_ids(callout, COMMANDER)),
    both(RUN.allows, Rule(MANAGER, _has_no_commander).allows),
)
