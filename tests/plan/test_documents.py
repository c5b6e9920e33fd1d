"""Editing and merging the text of a plan."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.plan.documents import Edit, edited, merged, with_table

TEXTS = [
    "",
    '# ours\ntimezone = "UTC" # since May\n\n[desks.water] # new\nprefix = "WAT"\n',
    'desks.water.prefix = "WAT" # dotted\ntimezone = "UTC"\ndesks.fuel.prefix = "FUE"\n',
    '[desks] # inline\nwater = { prefix = "WAT", name = { en = "Water #1" } }\n',
    '[desks.water]\nprefix = "WAT"\n[rota] # between\nshifts = [\n"07:00", # early\n]\n'
    '[desks.fuel]\nprefix = "FUE"',
]
PATHS = [
    *("timezone", "name", "rota.shifts", "procedures.forums", "desks.gas.prefix"),
    *("desks.water.prefix", "desks.water.name", "desks.fuel.enabled", "desks.water"),
]
VALUES = [None, False, 'a "b"\n# c', ["08:00"], {"en": "Water", "fa": "آب"}, [{"key": "taste"}]]


@given(
    st.sampled_from(TEXTS),
    st.lists(st.tuples(st.sampled_from(PATHS), st.sampled_from(VALUES)), max_size=4),
)
def test_an_edit_sets_its_key_and_no_comment_is_lost(text, edits):
    comments = [each for each in ("# ours", "# since May", "# new", "# early") if each in text]
    for path, value in edits:
        text = edited(text, [Edit(path=path.split("."), value=value)])
        found = tomllib.loads(text)
        for key in path.split("."):
            found = found.get(key) if isinstance(found, dict) else None
        assert found == value
    assert all(each in text for each in comments)


def test_a_comment_stays_beside_its_key():
    after = edited(TEXTS[1], [Edit(path=["timezone"], value="Asia/Tokyo")])
    assert after == TEXTS[1].replace("UTC", "Asia/Tokyo")


@pytest.mark.parametrize("text", TEXTS)
@pytest.mark.parametrize("other", TEXTS)
def test_a_text_can_be_made_to_say_what_another_says(text, other):
    assert tomllib.loads(with_table(text, tomllib.loads(other))) == tomllib.loads(other)


def test_two_sides_are_merged_key_by_key_and_a_clash_is_named():
    base = "[escalation]\nafter_minutes = 240\nrepeat_minutes = 5\n"
    own = "# why\n[escalation]\nafter_minutes = 120\nrepeat_minutes = 5\n"
    other = "[escalation]\nafter_minutes = 60\n[teams.divers]\n"
    result = merged(base, own, other)
    assert tomllib.loads(result.text) == {
        "escalation": {"after_minutes": 120},
        "teams": {"divers": {}},
    }
    assert result.clashes == (("escalation", "after_minutes"),)
    assert result.text.startswith("# why")
