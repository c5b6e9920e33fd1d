"""Writes notices as CAP 1.2, and lists them as an Atom feed."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from domain.feed_alerts.notices import Notice, Occasion
from domain.incident.level_report import MAGNITUDE, level_name
from domain.incident.levels import Level
from domain.incident.news import HAZARD_NAMES, KIND_NAMES, Hazard, NewsKind
from domain.plan.names import as_text
from domain.plan.schema import Plan
from domain.text import Text, _, dotted, labelled
from feeds.markup import legal
from locales.writer import Writer

CAP_NAMESPACE, ATOM_NAMESPACE = (
    "urn:oasis:names:tc:emergency:cap:1.2",
    "http://www.w3.org/2005/Atom",
)
CAP_TYPE, ATOM_TYPE = "application/cap+xml", "application/atom+xml"
_SEVERITIES = {Level.E0: "Minor", Level.E1: "Moderate", Level.E2: "Severe", Level.E3: "Extreme"}
_CERTAINTIES = {NewsKind.LIKELY: "Likely", NewsKind.WARNING: "Possible"}
_CATEGORIES = {
    **dict.fromkeys((Hazard.EARTHQUAKE, Hazard.LANDSLIDE, Hazard.TSUNAMI), "Geo"),
    **dict.fromkeys((Hazard.FLOOD, Hazard.WEATHER), "Met"),
    Hazard.FIRE: "Fire",
    Hazard.CRASH: "Transport",
    Hazard.ATTACK: "Security",
    Hazard.HAZMAT: "CBRNE",
    Hazard.OUTBREAK: "Health",
}
_ENDINGS = {Occasion.ENDED: _("Ended"), Occasion.RETRACTED: _("❌ Retracted: the news was false.")}


def as_cap(notice: Notice, plan: Plan) -> bytes:
    return _document(_alert(notice, plan))


def as_atom(notices: Sequence[Notice], plan: Plan, address: str, now: datetime) -> bytes:
    """Each entry holds its whole alert, as well as a link to it."""
    writer = Writer(plan.language, plan.timezone, isolate=False)
    name = writer.text(as_text(plan.cap.name))
    feed = Element("feed", xmlns=ATOM_NAMESPACE)
    updated = _time(notices[0].sent if notices else now)
    _fill(feed, {"id": address, "title": name, "updated": updated})
    _fill(SubElement(feed, "author"), {"name": name})
    SubElement(feed, "link", rel="self", href=address)
    for notice in notices:
        entry, title = SubElement(feed, "entry"), writer.text(_headline(notice))
        _fill(entry, {"id": f"urn:cap:{notice.identifier}", "title": title})
        _fill(entry, {"updated": _time(notice.sent)})
        SubElement(entry, "link", type=CAP_TYPE, href=f"{address}/{notice.identifier}")
        SubElement(entry, "content", type=CAP_TYPE).append(_alert(notice, plan))
    return _document(feed)


def _document(root: Element) -> bytes:
    indent(root)
    written: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return written + b"\n"


def _fill(parent: Element, children: Mapping[str, str | None]) -> Element:
    """In the order given, which CAP's schema fixes."""
    for name, text in children.items():
        if text:
            SubElement(parent, name).text = legal(text)
    return parent


def _time(at: datetime) -> str:
    """Always in UTC, which CAP writes as -00:00, so that a reference repeats it exactly."""
    return at.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%S-00:00")


def _alert(notice: Notice, plan: Plan) -> Element:
    kind = "Update" if notice.earlier else "Alert"
    references = (f"{sender},{name},{_time(sent)}" for sender, name, sent in notice.earlier)
    head = {
        "identifier": notice.identifier,
        "sender": notice.sender,
        "sent": _time(notice.sent),
        "status": "Actual",
        "msgType": kind if notice.occasion is Occasion.ONGOING else "Cancel",
        "scope": "Restricted",
        "restriction": "For the agencies that hold a key to this feed",
        "references": " ".join(references),
        "incidents": notice.incident_ref,
    }
    alert = _fill(Element("alert", xmlns=CAP_NAMESPACE), head)
    for language in plan.languages:
        alert.append(
            _info(notice, plan, Writer(language, plan.timezone, isolate=False, years=True))
        )
    return alert


def _headline(notice: Notice) -> Text:
    level = None if notice.level is None else notice.level.name
    return dotted(_ENDINGS.get(notice.occasion), notice.report.title, level)


def _info(notice: Notice, plan: Plan, writer: Writer) -> Element:
    report, is_over = notice.report, notice.occasion is not Occasion.ONGOING
    facts: list[Text | None] = [
        None if notice.level is None else level_name(notice.level),
        KIND_NAMES[report.kind] if report.kind else None,
        labelled(_("Time"), report.time) if report.time else None,
        None if report.magnitude is None else labelled(MAGNITUDE, report.magnitude),
    ]
    certainty = _CERTAINTIES.get(report.kind or NewsKind.HAPPENED, "Observed")
    urgency = "Immediate" if certainty == "Observed" else "Expected"
    hazard = report.hazard or Hazard.OTHER
    fields = {
        "language": writer.language,
        "category": _CATEGORIES.get(hazard, "Other"),
        "event": writer.text(HAZARD_NAMES[hazard]),
        "responseType": "AllClear" if is_over else None,
        "urgency": "Past" if is_over else urgency,
        "severity": "Unknown" if notice.level is None else _SEVERITIES[notice.level],
        "certainty": "Unlikely" if notice.occasion is Occasion.RETRACTED else certainty,
        "onset": _time(report.time.at) if report.time else None,
        "senderName": writer.text(as_text(plan.cap.name)),
        "headline": writer.text(_headline(notice)),
        "description": "\n".join(writer.text(each) for each in facts if each),
    }
    info = _fill(Element("info"), fields)
    level = None if notice.level is None else notice.level.name
    for name, value in (("Level", level), ("Magnitude", report.magnitude)):
        if value is not None:
            _fill(SubElement(info, "parameter"), {"valueName": name, "value": str(value)})
    place = writer.text(report.local_place or report.place or _("Unknown"))
    point = report.location
    circle = f"{point.latitude:.5f},{point.longitude:.5f} 0" if point else None
    _fill(SubElement(info, "area"), {"areaDesc": place, "circle": circle})
    return info
