"""The centre's tasks for each level and phase.

A task that several levels share has one number, which is why its tick survives a change of level.
"""

from datetime import timedelta
from enum import StrEnum

from domain.checklists import Checklist, Step
from domain.incident.levels import Level
from domain.text import Text, _


class Phase(StrEnum):
    EARLY = "0-2"
    MIDDLE = "2-12"
    LATE = "12+"
    RETURN = "return"


OPENS_AFTER = {
    Phase.EARLY: timedelta(0),
    Phase.MIDDLE: timedelta(hours=2),
    Phase.LATE: timedelta(hours=12),
}
_TITLES = {
    Phase.EARLY: _("Hours 0 to 2"),
    Phase.MIDDLE: _("Hours 2 to 12"),
    Phase.LATE: _("After hour 12"),
    Phase.RETURN: _("Return to normal"),
}

# Those that the bot sees done, and ticks itself.
NEWS_CONFIRMED, LEVEL_SET, ALERT_ISSUED, FIRST_ASSESSMENT = 1, 2, 3, 4
INTERIM_REPORT, FINAL_REPORT = 41, 88

_ASSESSMENT = _("Receive the periodic assessment")
_NORMAL = _("Judge whether it is time to return to normal")
_HUB_CAPACITY = _("Find out what capacity the hub has")
_STANDBY = _("Put partner organisations on standby")
_INTERIM = _("Send the interim report")
_COMMUNICATIONS = _("Keep several means of communication open")
_PUBLIC = _("Have the spokesperson inform the public")
_ASSESSORS = _("Send rapid-assessment teams")

# Its number, the levels that have it, and the task.
_TASKS: dict[Phase, list[tuple[int, str, Text]]] = {
    Phase.EARLY: [
        (NEWS_CONFIRMED, "123", _("Receive and confirm the news")),
        (LEVEL_SET, "123", _("Set the level")),
        (ALERT_ISSUED, "123", _("Issue the alert, with the incident's code")),
        (FIRST_ASSESSMENT, "123", _("Get the first rapid assessment")),
        (5, "12", _("Tell the on-call manager")),
        (6, "1", _("Check that staff are being called up")),
        (7, "1", _("Keep watching the situation")),
        (8, "2", _("National centre proposes the level; policy council's secretary approves it")),
        (9, "3", _("Policy council's secretary proposes the level; the minister approves it")),
        (10, "23", _("Contact the hub's, the nation's and the partners' officials")),
        (11, "3", _("Get first assessments from the national relief centre and the partners")),
        (12, "23", _("Get the report of the actions taken so far")),
        (13, "23", _HUB_CAPACITY),
        (14, "23", _("Activate the national response framework and summon partners' delegates")),
        (15, "2", _("Call up 50–70% of the hub's staff")),
        (16, "2", _("Put 25% of national staff on standby")),
        (17, "3", _("Call up 100% at the stricken university, 50% at the hub and 25% nationally")),
        (18, "23", _("Send the hub's multi-specialty team")),
        (19, "23", _STANDBY),
        (20, "3", _("Summon the policy council")),
        (21, "123", _NORMAL),
        (22, "123", _("Collect the documents and write the report")),
    ],
    Phase.MIDDLE: [
        (30, "123", _ASSESSMENT),
        (31, "123", _("Policy council meets (E1 university, E2 hub, E3 ministry) to set policy")),
        (32, "123", _("If asked, send a liaison officer to the governor (at E3, to the partners)")),
        (33, "123", _ASSESSORS),
        (34, "123", _("Fully activate the centre and the incident management system")),
        (35, "123", _("Evacuate health facilities that are at risk")),
        (36, "123", _COMMUNICATIONS),
        (37, "123", _PUBLIC),
        (38, "123", _("Set up the command post and unified command")),
        (39, "123", _("Decide whether a mobile or field hospital is needed")),
        (INTERIM_REPORT, "123", _INTERIM),
        (42, "1", _("Activate the national guidance for priority hazards")),
        (43, "12", _("Call up as much as 100% of the university's staff")),
        (44, "2", _("Call up 50–70% of the hub's staff")),
        (45, "3", _("Call up as much as 100% of staff at every tier")),
        (46, "1", _("Have the hub watch the area's capacity")),
        (47, "12", _HUB_CAPACITY),
        (48, "12", _("Set up an advanced medical post")),
        (49, "12", _STANDBY),
        (50, "2", _("Receive the incident action plans")),
        (51, "2", _("Oversee the evacuation and distribution of casualties")),
        (52, "2", _("Set the priorities for public information")),
        (53, "3", _("Align the departments' operations centres with the policy")),
        (54, "3", _("Write the incident action plan")),
        (55, "3", _("Send damage-assessment teams and emergency medical teams")),
        (56, "3", _("Brief the unit commanders")),
        (57, "3", _("Help to evacuate and distribute casualties")),
        (58, "3", _("Send the health system's needs to the national crisis headquarters")),
        (59, "12", _NORMAL),
    ],
    Phase.LATE: [
        (70, "123", _ASSESSMENT),
        (71, "1", _("Recheck the council, liaison officer, policy, hazard guidance and call-up")),
        (72, "1", _("Keep checking the area's and the hub's capacity")),
        (73, "1", _ASSESSORS),
        (74, "1", _COMMUNICATIONS),
        (75, "3", _("Follow up the policy council's decisions")),
        (76, "2", _("Follow up the supplies that were requested")),
        (77, "3", _("Provide and distribute supplies")),
        (78, "23", _("Chase the reports on call-up, teams, evacuations and field hospitals")),
        (79, "3", _("Send needs to the national headquarters, and regional and foreign bodies")),
        (80, "3", _("Receive the partners' reports")),
        (81, "123", _PUBLIC),
        (82, "23", _("Track the casualties through their treatment")),
        (83, "23", _("Follow the public-health needs")),
        (84, "2", _("Keep a line to the ministry open")),
        (85, "3", _("Keep lines open among all the centres")),
        (86, "2", _("Keep reassessing the capacity and the level")),
        (87, "1", _NORMAL),
        (FINAL_REPORT, "23", _("Send the final report")),
        (89, "1", _INTERIM),
    ],
    Phase.RETURN: [
        (90, "1", _("The ministry's centre announces it, on the university's report")),
        (91, "2", _("Announce it with the national emergency chief, on the hub's report")),
        (92, "3", _("Write the recovery plan")),
        (93, "3", _("Deactivate the centre")),
        (94, "3", _("Announce it with the minister, on the hubs' reports")),
    ],
}


def checklist(phase: Phase, level: Level) -> Checklist:
    tasks = [
        Step(number, text) for number, levels, text in _TASKS[phase] if level.name[1] in levels
    ]
    return Checklist(phase, _TITLES[phase], tuple(tasks))
