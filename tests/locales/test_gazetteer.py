"""Towns are named and found in the four scripts."""

import pytest

from domain.events import Location
from domain.plan.parsing import parse_plan
from domain.text import Language
from locales import gazetteer
from locales.writer import Writer


def said(text, language="en"):
    return Writer(Language(language), isolate=False).text(text)


@pytest.mark.parametrize(
    ("country", "point", "language", "expected"),
    [
        ("IR", (29.133, 58.357), "en", "3 km north of Bam"),
        ("IR", (29.133, 58.357), "fa", "۳ کیلومتری شمال بم"),
        ("IR", (36.298, 59.606), "fa", "مشهد"),
        ("IR", (32.652, 51.675), "fa", "اصفهان"),
        ("IL", (31.252, 34.791), "he", "באר שבע"),
        ("IL", (30.555, 34.801), "he", '6 ק"מ מדרום למצפה רמון'),
        ("JP", (37.404, 136.95), "ja", "輪島市の東4 km"),
    ],
)
def test_a_point_is_named_by_a_town(country, point, language, expected):
    place = Location(latitude=point[0], longitude=point[1])
    assert said(gazetteer.near((country,), place), language) == expected


def test_a_point_far_from_any_town_gets_no_name():
    assert gazetteer.near(("IR",), Location(latitude=20, longitude=62)) is None


@pytest.mark.parametrize(
    ("country", "typed", "expected"),
    [
        ("IR", "north of BAM", "Bam"),
        ("IR", "بيمارستان كرمان", "Kerman"),
        ("IL", "שריפה בחיפה", "Haifa"),
        ("IL", "באר שבע, שכונה ד", "Beersheba"),
        ("JP", "石川県輪島市河井町", "Wajima"),
        ("JP", "Kobe", "Kobe"),
        ("IR", "Fuel depot", None),
    ],
)
def test_a_typed_place_suggests_a_town(country, typed, expected):
    found = [said(each.name) for each in gazetteer.named_in((country,), typed)]
    assert next(iter(found), None) == expected


@pytest.mark.parametrize(
    ("plan", "expected"),
    [
        ('timezone = "Asia/Tehran"', ("IR",)),
        ('timezone = "UTC"', ()),
        ('timezone = "Asia/Jerusalem"\nmap.countries = ["IL", "PS"]', ("IL", "PS")),
    ],
)
def test_only_the_plans_region_is_loaded(plan, expected):
    countries = gazetteer.countries_of(parse_plan(plan))
    assert countries == expected
    assert {each.country for each in gazetteer.towns(countries)} == set(expected)


def test_the_files_first_and_last_countries_are_read_too():
    names = {said(each.name) for each in gazetteer.towns(("AD", "ZW"))}
    assert {"Vila", "Harare", "Chitungwiza"} <= names
