"""Tells a file's format by its content, and reads each entry alone, so one cannot hide the rest."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from xml.etree.ElementTree import Element

from domain.feed_alerts.alerts import Alert
from domain.text import Refusal, Text, _, excerpt, labelled, spaced
from feeds import cap, gdacs, jma, markup, usgs, values
from feeds.markup import find_all, name_of, text
from locales.decoding import require_size


@dataclass(frozen=True)
class Pointer:
    """An index's entry whose alert is behind a link."""

    id: str
    title: str
    link: str
    updated: datetime | None
    summary: Alert | None = None  # where the entry carries enough of the alert itself

    @property
    def version(self) -> str:
        return f"{self.link} {self.updated}"


@dataclass
class Reading:
    alerts: list[Alert] = field(default_factory=list)
    pointers: list[Pointer] = field(default_factory=list)
    problems: list[Text] = field(default_factory=list)

    def why_an_index_gave_nothing(self) -> list[Text]:
        """For where its links are not followed."""
        bare = [each for each in self.pointers if each.summary is None]
        if not bare:
            return []
        why = _(
            "This is an index. Entries that are only a link to a report: {links}, of which "
            "{unread} are of kinds that are not read. Only a feed in the plan follows links.",
            links=len(bare),
            unread=sum(jma.is_unwanted(each.link) for each in bare),
        )
        return [why]

    def add(self, name: str, read: Callable[[], Alert | Pointer]) -> None:
        try:
            found = read()
        except Refusal as refusal:
            self.problems.append(labelled(excerpt(name) or "—", spaced(*refusal.reasons)))
        except (ValueError, ArithmeticError, RecursionError) as error:
            self.problems.append(labelled(excerpt(name) or "—", type(error).__name__))
        else:
            if isinstance(found, Alert):
                self.alerts.append(found)
            else:
                self.pointers.append(found)


def read(content: bytes) -> Reading:
    """Raises a Refusal only where nothing of the file can be read."""
    require_size(len(content))
    whole = markup.decoded(content).lstrip("\ufeff \t\r\n")
    return _read_json(whole) if whole.startswith("{") else _read_xml(markup.parse(whole))


def _unknown_format() -> Refusal:
    return Refusal(_("It is none of these formats: {names}", names="CAP, Atom, RSS, GeoJSON, JMA"))


def _read_json(whole: str) -> Reading:
    try:
        document = json.loads(whole)
    except (ValueError, RecursionError) as error:
        raise Refusal(_("It is not well-formed: {why}", why=str(error))) from None
    features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list):
        raise _unknown_format()
    reading = Reading()
    for number, feature in enumerate(features, start=1):
        name = feature.get("id") if isinstance(feature, dict) else None
        reading.add(ascii(name or number).strip("'"), partial(usgs.read, feature))
    return reading


def _read_xml(root: Element) -> Reading:
    reading = Reading()
    if name_of(root) == "report" and "kishou.go.jp" in root.tag:
        reading.add(text(root, "Head/EventID"), partial(jma.read, root))
    elif name_of(root) in ("feed", "rss", "rdf"):
        entries = [each for each in root.iter() if name_of(each) in ("entry", "item")]
        for entry in entries:
            reading.add(text(entry, "id", "guid", "title"), partial(_read_entry, entry))
    elif alerts := _alerts_in(root):  # alone, or in an envelope
        for alert in alerts:
            reading.add(text(alert, "identifier"), partial(cap.read, alert))
    else:
        raise _unknown_format()
    return reading


def _alerts_in(parent: Element) -> list[Element]:
    return [each for each in parent.iter() if name_of(each) == "alert" and len(each)]


def _read_entry(entry: Element) -> Alert | Pointer:
    if embedded := _alerts_in(entry):
        return cap.read(embedded[0])
    if gdacs.is_item(entry):
        return gdacs.read(entry)
    link, title = _link(entry), values.line(text(entry, "title"))
    identifier = values.required(text(entry, "identifier", "id", "guid") or link, "id")
    stamp = text(entry, "sent", "updated", "pubDate", "published", "date")
    summary = None
    if text(entry, "status") and text(entry, "event"):
        summary = cap.read_entry(entry, identifier, values.required_moment(stamp, "updated"))
    if summary and not link:
        return summary
    values.required(link, "link")
    return Pointer(identifier, title, link, values.moment(stamp), summary)


def _link(entry: Element) -> str:
    """The one that says it is CAP, or XML, before one to a page for people."""
    links = [*find_all(entry, "link"), *find_all(entry, "enclosure")]
    links.sort(key=lambda each: [word not in each.get("type", "") for word in ("cap", "xml")])
    addresses = (each.get("href") or each.get("url") or each.text or "" for each in links)
    return next(filter(None, map(str.strip, addresses)), "")
