import gettext
import io

import pytest
from babel.messages.mofile import write_mo

from locales.catalogs import read_catalog, translations
from locales.extraction import TRANSLATED
from locales.po_files import PoTranslations

EDITED = r"""
#, fuzzy
msgid ""
msgstr ""
"Plural-Forms: nplurals=3; plural=(n == 1 ? 0 : "
"n == 2 ? 1 : 2);\n"

# A translator's note, which says fuzzy.
msgid ""
"wrapped "
"line"
msgstr ""
"one\n"
  "\"two\" \\n \d"
msgid "close"
msgstr  "near"

#, fuzzy, python-brace-format
#| msgid "sure"
msgid "unsure"
msgstr "guess"

#, fuzzy
#~ msgid "gone"
#~ msgstr "old"

msgid "kept"
msgstr "still"

msgctxt "elsewhere"
msgid "kept"
msgstr "other"

msgid "empty"
msgstr ""

msgid "day"
msgid_plural "days"
msgstr[0] "single"
msgstr[1] ""
msgstr[2] "many"
"""


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_catalog_reads_as_babel_compiles_it(language):
    catalog, compiled = read_catalog(language), io.BytesIO()
    write_mo(compiled, catalog)
    theirs, ours = gettext.GNUTranslations(io.BytesIO(compiled.getvalue())), translations(language)
    for entry in filter(lambda each: each.id, catalog):
        singular = entry.id[0] if entry.pluralizable else entry.id
        assert ours.gettext(singular) == theirs.gettext(singular)
        for count in (0, 1, 2, 3, 11, 100):
            asked = (singular, "plural", count)
            assert ours.ngettext(*asked) == theirs.ngettext(*asked)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_what_an_editor_may_save_is_read(ending):
    read = PoTranslations(line + ending for line in EDITED.splitlines())
    assert read.gettext("wrapped line") == 'one\n"two" \\n \\d'
    assert read.gettext("close") == "near"
    assert read.gettext("kept") == "still"
    for untranslated in ("unsure", "gone", "empty", "absent"):
        assert read.gettext(untranslated) == untranslated
    assert [read.ngettext("day", "days", n) for n in (1, 2, 3)] == ["single", "days", "many"]
