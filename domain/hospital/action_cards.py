"""The action card of each key role. Ticks are stored by position, so add steps only at the end."""

from dataclasses import dataclass

from domain.checklists import Checklist, Step
from domain.text import Text, _

BY_ARRIVAL = ("control", "information", "press")  # for the first three administrators

_CALL_IN = _("Call in your staff")
_DETAILS = _("Get the details of the incident")
_READY = _("Report that you are ready")
_CHECK_CALL_IN = _("Check that the call-in has begun")
_STAY = _("Stay with your patient")
_CHART = _("Chart all drugs and fluids")
_STAFFING = _("Report what staff you need")
_STAND_DOWN = _("Stay at your post until you receive the stand-down")


@dataclass(frozen=True)
class Card:
    name: Text
    place: str
    steps: tuple[Text, ...]
    successor: Text | None = None  # to whom its first holder hands over
    for_many: bool = False  # each who takes it has a copy of their own
    burns_only: bool = False

    def checklist(self, key: str) -> Checklist:
        steps = enumerate((*self.steps, _STAND_DOWN), start=1)
        return Checklist(key, self.name, tuple(Step(number, text) for number, text in steps))


_CONSULTANT = _("The consultant")

CARDS: dict[str, Card] = {
    "commander": Card(_("Medical commander"), "control-centre", (
        _("Take overall charge"),
        _("Get the details from the ambulance service"),
        _("Get the number of free beds from nursing"),
        _("Brief the clinical leads"),
        _("Check staffing in emergency, minor injuries, intensive care, theatres and wards"),
        _("Cancel planned surgery and clinics"),
        _("Call the health service's press officer"),
        _("Agree the end with nursing, administration and the leads, then declare it"),
    )),
    "scene": Card(_("Scene medical officer"), "scene", (
        _("Lead the medical teams, keeping a doctor and a nurse at the aid post"),
        _("Set the order of rescue and the destinations with the ambulance commander"),
        _("Keep the patients moving"),
        _("Check resources, and call for specialists"),
        _("Keep the hospitals informed"),
        _("Work with the other services"),
        _("Treat nobody yourself"),
    )),
    "mobile": Card(_("Mobile team"), "scene", (
        _("Go only if the scene asks for you"),
        _("Take your equipment from the hospital"),
        _("Travel with the ambulance service, which has its own escort doctors"),
    ), for_many=True),
    "triage": Card(_("Triage officer"), "entrance", (
        _("Clear the department"),
        _("Sort each arrival into one of the four categories"),
        _("Send each one on to their area"),
        _("Keep in touch with the department's lead"),
        _("When arrivals stop, advise on cases"),
    )),
    "emergency": Card(_("Emergency department lead"), "emergency", (
        _CALL_IN,
        _("Clear the department"),
        _("Assign helpers to immediate, urgent and minor"),
        _("Direct the care together with triage"),
        _("Keep in touch with the commander, intensive care, theatres and wards"),
    ), _CONSULTANT),
    "icu": Card(_("Intensive care lead"), "icu", (
        _("Get the details and the number of free beds"),
        _CHECK_CALL_IN,
        _("Pick the patients who can leave the unit"),
        _("Estimate the cases, and spread the anaesthetists"),
        _("Find ward beds"),
        _("Find intensive-care beds at the neighbours"),
        _("Arrange the transfers"),
        _("Manage the admissions"),
    ), _CONSULTANT),
    "theatres": Card(_("Theatre lead"), "theatres", (
        _DETAILS,
        _("Stop all surgery that is not life-saving"),
        _("Unlock the doors for arriving staff"),
        _("Clear the recovery room"),
        _("Place the anaesthetists, with the intensive care lead"),
        _("Call in more as needed"),
        _("Report to the commander"),
    ), _CONSULTANT),
    "wards": Card(_("Ward lead"), "wards", (
        _READY,
        _("Place the trauma staff"),
        _("Check the discharges and moves"),
        _("Keep in touch with emergency, intensive care and theatres"),
        _("Manage the beds with the control centre"),
    ), _CONSULTANT),
    "anaesthetist": Card(_("Third-call anaesthetist"), "emergency", (
        _("Help with resuscitation"),
        _("Support intensive care or theatres when told to"),
        _STAY,
        _CHART,
    )),
    "residents": Card(_("Residents and students"), "emergency", (
        _("Report to the emergency department's lead"),
        _("Go to the area that you are given"),
        _STAY,
        _CHART,
        _("Tell the lead before you leave"),
    ), for_many=True),
    "consultants": Card(_("Consultants"), "as-sent", (
        _("Contact the control centre"),
        _("Go where sent: admissions, theatres, second triage, radiology, wards or other units"),
        _("Relieve your colleagues"),
    ), for_many=True),
    "radiologist": Card(_("Radiologist"), "radiology", (
        _CHECK_CALL_IN,
        _("Stay to read the images"),
        _("Set the order of imaging"),
        _("Open main radiology, and cover it with the chief resident"),
        _("Keep in touch with the commander"),
    )),
    "trauma": Card(_("Trauma resident"), "emergency", (
        _READY,
        _CALL_IN,
        _("Get the emergency theatre ready"),
        _("Help with resuscitation until surgery starts"),
    )),
    "burns-resident": Card(_("Burns resident"), "burns-unit", (
        _READY,
        _CALL_IN,
        _("Clear the unit"),
        _("Stay until you are relieved"),
        _("Report to the emergency department's lead"),
    ), _CONSULTANT),
    "burns": Card(_("Burns consultant"), "burns-unit", (
        _READY,
        _CALL_IN,
        _("Move inpatients, with the ward lead"),
        _("Help to size up the incident"),
    ), burns_only=True),
    "nursing": Card(_("Nursing commander"), "control-centre", (
        _("Find out the scale of the incident"),
        _("Agree the emergency department's staffing"),
        _("Call in nurses"),
        _("Borrow senior nurses from the neighbouring hospital"),
        _("Keep track of the beds"),
        _("Clear outpatients, reception and the receiving ward"),
        _("Send senior nurses to check each area"),
        _("Supply nurses to the wards"),
        _("Keep in touch with personnel, the neighbour and administration"),
    ), _("The director of nursing")),
    "emergency-nurse": Card(_("Emergency senior nurse"), "emergency", (
        _CALL_IN,
        _("Clear the department"),
        _("Prepare resuscitation, fluids, dressings and trolleys"),
        _("Lock the door from the walking-wounded area"),
        _("Clear the fracture clinic"),
        _("Post a senior nurse to each area"),
        _("Ask for more staff and bedding"),
        _("Pair a nurse with each patient"),
        _("Nurse nobody yourself"),
    ), _("The nurse in charge")),
    "discharge": Card(_("Discharge nurse"), "reception", (
        _("Care for those who are leaving"),
        _("Arrange their medicines"),
        _("Contact their families"),
        _("Arrange porters"),
        _STAFFING,
    )),
    "control": Card(_("Control centre manager"), "control-centre", (
        _("Call in the administration"),
        _("Find out what kind of incident it is"),
        _("Name the press officer and the information officer"),
        _("Check the clerks, forms, cards and the log of roles"),
        _("Check that every call-in has begun"),
        _("Open the temporary mortuary"),
        _("Staff the information centre and the press room"),
        _("Handle calls from the public"),
        _("Keep in touch with the police"),
        _("Call in support staff"),
        _("Manage the beds with the medical and nursing commanders"),
    ), _("Administrative director")),
    "director": Card(_("Administrative director"), "control-centre", (
        _("Notify the chair of the board"),
        _("Notify the city's and the region's health authorities"),
        _("Notify the other bodies concerned"),
    )),
    "clerks": Card(_("Emergency clerks"), "emergency", (
        _CALL_IN,
        _("Prepare the forms and numbered wristbands"),
        _("Report the flow of patients"),
        _("Get more clerks from medical records"),
        _("Log where those who leave have gone"),
        _("Record the casualties, in the hospital's own records"),
        _("Pass all enquiries to the information centre"),
    )),
    "information": Card(_("Information officer"), "information-centre", (
        _("Open the information centre"),
        _("Staff it from medical records"),
        _("Assign the phones"),
        _("Send a clerk to gather information from relatives"),
        _("Keep the patient board"),
        _("Keep in touch with the control centre"),
    ), _("The head of medical records")),
    "press": Card(_("Press officer"), "press-room", (
        _("Steer reporters to the press room"),
        _("Check that the discharge area is guarded"),
        _("Cross-check every source, the police too"),
        _("Keep in touch with the health service's press office"),
        _("Draft the statements"),
        _("Take patient information only from the control and information centres"),
    ), _("Public relations")),
    "beds": Card(_("Bed coordinator"), "wards", (
        _("Count the free beds, and warn the wards"),
        _("Find out the expected transfers and discharges"),
        _("Count the neighbours' free beds"),
        _("Tell the nursing commander"),
        _("Keep freeing beds"),
    )),
    "volunteers": Card(_("Volunteer coordinator"), "canteen", (
        _CALL_IN,
        _("Open a reception point"),
        _("Take requests for escorts, meals, runners and clinical help"),
        _("Assign the volunteers"),
        _("Issue temporary badges"),
        _("Sign each volunteer out"),
        _("Ask the departments what more they need"),
    )),
    "facilities": Card(_("Facilities manager"), "control-centre", (
        _CALL_IN,
        _("Unlock the control centre and the priority areas, and keep them secure"),
        _("Send porters, trolleys and wheelchairs"),
        _("Staff admissions and discharge"),
        _("Cordon off the entrance"),
        _("Keep a map of who is where"),
        _("Keep the roads and parking clear"),
        _("Post runners who know the building, in case communications fail"),
    ), _("The department's manager")),
    "catering": Card(_("Catering"), "kitchen", (
        _CALL_IN,
        _("Prepare the canteen as an assembly point"),
        _("Send drinks to the clinical areas, relatives, the press and the control centre"),
        _("Ask for volunteers"),
    ), _("The department's manager")),
    "social-work": Card(_("Social work lead"), "discharge", (
        _CALL_IN,
        _("Post social workers at discharge and with the relatives"),
        _("Help the information centre with hard cases"),
        _STAFFING,
    )),
    "pharmacy": Card(_("Pharmacist"), "pharmacy", (
        _("Have at least two pharmacists present"),
        _DETAILS,
        _("Check the stock"),
        _("Restock from the neighbours, with the help of the police"),
        _STAFFING,
        _("Post a pharmacist in the emergency department"),
        _("Check every area's supply"),
    )),
    "support": Card(_("Rehabilitation and medical illustration"), "own-department", (
        _("Come in, and ask whether you are needed"),
    ), for_many=True),
    "switchboard": Card(_("Switchboard"), "switchboard", (
        _("Take the ambulance control's message"),
        _("Start the standby or the call-out"),
        _("Phone whoever the bot could not reach"),
        _("Direct the callers"),
    ), _("The supervisor")),
}  # fmt: skip
