"""Alerts in each format, written for the tests. The places are real and the events are not."""

import json
from datetime import datetime

NOW = "2026-12-20T09:00:00+00:00"
SENDER = "duty@weather.example"


def info(event="Flood", language="en-GB", area="<areaDesc>Arava</areaDesc>", **elements):
    elements = {"severity": "Severe", "headline": f"{event} warning", **elements}
    elements |= {"language": language, "event": event}
    more = "".join(f"<{name}>{text}</{name}>" for name, text in elements.items())
    return f"<info>{more}<area>{area}</area></info>"


def cap(identifier="A1", *infos, kind="Alert", status="Actual", sent=NOW, refers_to=()):
    references = " ".join(f"{SENDER},{each},{NOW}" for each in refers_to)
    blocks = "".join(infos or ([] if kind == "Cancel" else [info()]))
    return (
        f'<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2"><identifier>{identifier}</identifier>'
        f"<sender>{SENDER}</sender><sent>{sent}</sent><status>{status}</status>"
        f"<msgType>{kind}</msgType><references>{references}</references>{blocks}</alert>"
    )


def quake(name="us1", magnitude=6.1, at=NOW, place=(29.1, 58.4), later=0, **properties):
    time = int(datetime.fromisoformat(at).timestamp() * 1000)
    given = {"mag": magnitude, "place": "Bam", "time": time, "updated": time + later * 1000}
    geometry = {"type": "Point", "coordinates": [place[1], place[0], 10]}
    return {"type": "Feature", "id": name, "properties": given | properties, "geometry": geometry}


def usgs(*quakes):
    return json.dumps({"type": "FeatureCollection", "features": quakes})


def gdacs(magnitude=6.3, point="29.3 58.2", country="Iran"):
    return f"""<rss xmlns:gdacs="http://www.gdacs.org" xmlns:georss="http://www.georss.org/georss">
    <channel><item><title>Orange earthquake alert</title><guid>EQ1</guid>
    <pubDate>Sun, 20 Dec 2026 09:00:20 GMT</pubDate><georss:point>{point}</georss:point>
    <gdacs:fromdate>Sun, 20 Dec 2026 09:00:20 GMT</gdacs:fromdate>
    <gdacs:country>{country}</gdacs:country>
    <gdacs:eventtype>EQ</gdacs:eventtype><gdacs:severity unit="M" value="{magnitude}"/>
    </item></channel></rss>"""


def jma(body, title="震源・震度に関する情報", status="通常", kind="発表", minute=2):
    return f"""<Report xmlns="http://xml.kishou.go.jp/jmaxml1/"><Control><Title>{title}</Title>
    <DateTime>2026-12-20T09:0{minute}:00Z</DateTime><Status>{status}</Status>
    <PublishingOffice>気象庁</PublishingOffice></Control><Head><Title>{title}</Title>
    <TargetDateTime>2026-12-20T18:00:00+09:00</TargetDateTime><EventID>20261220180000</EventID>
    <InfoType>{kind}</InfoType></Head><Body>{body}</Body></Report>"""


def hypocentre(magnitude):
    return f"""<Earthquake><OriginTime>2026-12-20T18:00:00+09:00</OriginTime><Hypocenter><Area>
    <Name>宮城県沖</Name><Coordinate>+38.3+142.0-40000/</Coordinate></Area></Hypocenter>
    <Magnitude>{magnitude}</Magnitude></Earthquake>"""


def coast(now, before="津波なし"):
    return f"""<Tsunami><Forecast><Item><Area><Name>宮城県</Name><Code>220</Code></Area><Category>
    <Kind><Name>{now}</Name></Kind><LastKind><Name>{before}</Name></LastKind>
    </Category></Item></Forecast></Tsunami>"""


def coasts(*items):
    """Each is a name, its code, its grade, and its grade before."""
    item = """<Item><Area><Name>{}</Name><Code>{}</Code></Area><Category>
    <Kind><Name>{}</Name></Kind><LastKind><Name>{}</Name></LastKind></Category></Item>"""
    return f"<Tsunami><Forecast>{''.join(item.format(*e) for e in items)}</Forecast></Tsunami>"


def shaking(**prefectures):
    town = "<City><Name>{0}市</Name><MaxInt>{1}</MaxInt></City>"
    area = f"<Area><Name>{{0}}県北部</Name><MaxInt>{{1}}</MaxInt>{town}</Area>"
    each = f"<Pref><Name>{{0}}県</Name><MaxInt>{{1}}</MaxInt>{area}</Pref>"
    found = "".join(each.format(*pair) for pair in prefectures.items())
    most = next(iter(prefectures.values()))
    return f"<Intensity><Observation><MaxInt>{most}</MaxInt>{found}</Observation></Intensity>"


def atom(*links):
    entries = (f'<entry><id>{e}</id><title>{e}</title><link href="{e}"/></entry>' for e in links)
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{"".join(entries)}</feed>'
