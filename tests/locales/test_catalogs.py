import pytest
from babel.messages.catalog import Catalog

from domain.text import Language, _, dotted, spaced
from locales.catalogs import language_of, read_catalog
from locales.extraction import TRANSLATED, problems, source_messages
from locales.writer import Writer
from tests.support.world import PROCEDURES


@pytest.fixture(scope="module")
def template():
    return source_messages()


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_catalog_is_complete(language, template):
    assert list(problems(read_catalog(language), template)) == []


@pytest.mark.parametrize(
    ("translation", "flags", "problem"),
    [
        ("", (), "missing"),
        ("{ref} です", ("fuzzy",), "fuzzy"),
        ("{name} です", (), "placeholders differ"),
        ("{ref です", (), "placeholders differ"),
        ("です", (), "placeholders differ"),
    ],
)
def test_the_check_finds_a_bad_entry(translation, flags, problem):
    source, catalog = Catalog(), Catalog(locale="ja")
    source.add("It is {ref}")
    catalog.add("It is {ref}", translation, flags=flags)
    assert [each.partition(":")[0] for each in problems(catalog, source)] == [problem]


@pytest.mark.parametrize("language", Language)
def test_the_command_menu_fits_telegram(language):
    for command in PROCEDURES.commands.values():
        assert command.name.isalpha()
        assert 0 < len(Writer(language).text(command.summary or "-")) <= 256


@pytest.mark.parametrize(
    ("locale", "language"),
    [
        ("he-IL", "he"),
        ("iw", "he"),
        ("ja_JP.UTF-8", "ja"),
        ("FA", "fa"),
        ("de", None),
        (None, None),
    ],
)
def test_a_platforms_locale_is_understood(locale, language):
    assert language_of(locale) == language


def test_no_dot_stands_beside_a_persian_number():
    line = dotted("خون", 200)
    assert Writer(Language.PERSIAN, isolate=False).text(line) == "خون؛ ۲۰۰"
    assert Writer(Language.ENGLISH, isolate=False).text(line) == "خون · 200"


def test_a_steps_number_does_not_run_into_a_figure():
    assert Writer(Language.PERSIAN, isolate=False).text(spaced(4, "۵۰ تخت")) == "۴) ۵۰ تخت"
    assert Writer(Language.ENGLISH).text(spaced(4, "Count the beds")) == "4 Count the beds"


def test_hebrew_does_not_call_an_alarm_a_request():
    writer = Writer(Language.HEBREW, isolate=False)
    assert writer.text(_("{ref} is still open.", ref="ALM-1")) == "קריאה ALM-1 עדיין פתוחה."
    assert writer.text(_("{ref} is still open.", ref="HOS-1")) == "פנייה HOS-1 עדיין פתוחה."


@pytest.mark.parametrize("label", ["בלי תשובה", "דילוג על השאלה"])
async def test_a_reworded_button_still_answers_to_its_old_label(world, label):
    mail = await world.play(f"field: /sos\nfield taps {label}")
    assert not mail.kind("refusal")
    assert not await world.read(lambda store: store.drafts.everyones())
