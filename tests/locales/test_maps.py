"""A map is true to scale, holds all its pins, and keeps people's text as text."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from lxml import etree, html

from domain.events import Location
from domain.feed_alerts.geography import Area, Circle, km_between
from domain.maps import Pin, Scene, Symbol, Zone
from domain.text import Language
from locales import map_layout, maps
from locales.writer import Writer

WRITER = Writer(Language.ENGLISH)
PLACES = some.builds(Location, latitude=some.floats(-90, 90), longitude=some.floats(-180, 180))


def scene(*places, label="INC-1"):
    return Scene((), tuple(Pin(Symbol.INCIDENT, each, label) for each in places))


@pytest.mark.parametrize(("latitude", "longitude"), [(29, 58), (69, 18), (-17, 179.9)])
def test_the_scale_is_true_also_across_the_date_line(latitude, longitude):
    west = Location(latitude=latitude, longitude=longitude)
    east = Location(latitude=latitude, longitude=(longitude + 0.4 + 180) % 360 - 180)

    view = map_layout.lay_out(scene(west, east), WRITER).view

    km, pixels = view.scale()
    drawn = (view.of(east)[0] - view.of(west)[0]) * km / pixels
    assert drawn == pytest.approx(km_between(west, east), rel=0.01)


@settings(max_examples=60)
@given(some.lists(PLACES, min_size=1, max_size=5))
def test_every_pin_is_on_the_sheet(places):
    assert len(map_layout.lay_out(scene(*places), WRITER).pins) == len(places)


def test_an_alerts_area_is_drawn_and_fills_the_sheet_when_alone():
    area = Area(circles=(Circle(latitude=29, longitude=58, km=50),))

    [(_zone, outline)] = map_layout.lay_out(
        Scene((), zones=(Zone(area, "NEWS-1"),)), WRITER
    ).outlines

    ys = [float(each.split(",")[1]) for each in outline.split()]
    assert (min(ys), max(ys)) == pytest.approx((44, 296), abs=1)


def test_a_label_stays_text():
    markup = '"><script>x</script>'
    svg = maps.as_svg(scene(Location(latitude=29, longitude=58), label=markup), WRITER)

    drawn = html.fromstring(str(svg))
    assert not drawn.xpath("//script")
    assert markup in etree.tostring(drawn, method="text", encoding="unicode")
