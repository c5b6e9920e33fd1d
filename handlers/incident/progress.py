"""Brings everything that follows from an incident's figures and level up to date."""

from domain.incident.situation import Situation
from handlers.core.context import Turn
from handlers.feed_alerts import notices
from handlers.incident import card, levels, reports, tasks


async def follow(turn: Turn, situation: Situation) -> None:
    situation = await tasks.follow(turn, situation)
    await reports.follow(turn, situation)
    await levels.follow(turn, situation)
    await card.refresh(turn, situation)
    await notices.follow(turn, situation.incident)
