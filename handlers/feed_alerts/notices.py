"""Issues a notice when an incident is announced or declared, and each time that it changes."""

from domain.feed_alerts.notices import Notice, Occasion
from domain.incident.news import Report
from domain.incident.records import Incident
from domain.people.codes import new_code
from handlers.core.context import Turn

INSTALLATION = "installation"


async def issue(turn: Turn, incident: Incident) -> None:
    await _issue(turn, incident, await turn.store.alerts.notices_of(incident.ref))


async def follow(turn: Turn, incident: Incident) -> None:
    """Nothing goes out about an incident that was never announced or declared."""
    if earlier := await turn.store.alerts.notices_of(incident.ref):
        await _issue(turn, incident, earlier)


async def _issue(turn: Turn, incident: Incident, earlier: list[Notice]) -> None:
    occasion = Occasion.ENDED if incident.ended_at else Occasion.ONGOING
    shared = {"kind", "hazard", "place", "local_place", "time", "magnitude", "location"}
    content = {
        "occasion": Occasion.RETRACTED if incident.retracted else occasion,
        "level": incident.declaration.level if incident.declaration else None,
        "report": Report.model_validate(incident.report.model_dump(include=shared)),
    }
    if earlier and earlier[-1] == earlier[-1].but(**content):
        return
    installation = await _installation(turn)
    notice = Notice.model_validate(
        {
            **content,
            "identifier": f"{installation}.{incident.ref}.{len(earlier) + 1}",
            "incident_ref": incident.ref,
            "sender": turn.plan.cap.sender or installation,
            "sent": turn.now,
            "earlier": [(each.sender, each.identifier, each.sent) for each in earlier],
        }
    )
    await turn.store.alerts.save_notice(notice)


async def _installation(turn: Turn) -> str:
    """Every opsroom has an INC-1, so identifiers need a part that is ours alone."""
    name = await turn.store.settings.get(INSTALLATION)
    if name is None:
        name = f"opsroom-{new_code()[:10]}"
        await turn.store.settings.put(INSTALLATION, name)
    return name
