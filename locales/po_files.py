"""Reads the translations out of a .po file, and nothing else.

Babel also keeps each entry's comments and locations, and takes many times as long.
"""

import gettext
import re
from collections.abc import Iterable, Iterator

Entry = dict[str, str]  # by keyword: msgid, msgstr, msgstr[0] and so on

_ESCAPE = re.compile(r'\\([\\"nrt])')
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t"}
_PLURAL_RULE = re.compile(r"\bplural=([^;\n]+)")


class PoTranslations(gettext.NullTranslations):
    """What is fuzzy or not translated stays in English."""

    def __init__(self, lines: Iterable[str]) -> None:
        super().__init__()
        self._texts: dict[str, str] = {}
        self._forms: dict[str, list[str]] = {}
        for entry in _entries(lines):
            self._add(entry)
        rule = _PLURAL_RULE.search(self._texts.pop("", ""))  # the header has no msgid
        self._form_for = gettext.c2py(rule[1] if rule else "n != 1")

    def _add(self, entry: Entry) -> None:
        message = entry.get("msgid")
        if message is None or "msgctxt" in entry or (message and "fuzzy" in entry):
            return
        forms = [text for keyword, text in entry.items() if keyword.startswith("msgstr")]
        if "msgid_plural" in entry:
            self._forms[message] = forms
        elif forms:
            self._texts[message] = forms[0]

    def gettext(self, message: str) -> str:
        return self._texts.get(message) or self.ngettext(message, message, 1)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        forms, at = self._forms.get(msgid1, []), self._form_for(n)
        if at < len(forms) and forms[at]:
            return forms[at]
        return super().ngettext(msgid1, msgid2, n)


def _entries(lines: Iterable[str]) -> Iterator[Entry]:
    entry: Entry = {}
    keyword = ""
    for line in map(str.strip, lines):
        is_translated = keyword.startswith("msgstr")
        if is_translated and line.startswith(("#", "msgctxt", "msgid")):
            yield entry
            entry, keyword = {}, ""
        if line.startswith("msg"):
            keyword, _space, quoted = line.partition(" ")
            entry[keyword] = _unquoted(quoted.lstrip())
        elif line.startswith('"') and keyword:
            entry[keyword] += _unquoted(line)
        elif line.startswith("#,") and "fuzzy" in line:
            entry["fuzzy"] = ""
        elif line.startswith("#~"):
            entry = {}  # an obsolete entry's flag is not the next one's
    yield entry


def _unquoted(quoted: str) -> str:
    text = quoted[1:-1]
    if "\\" not in text:
        return text
    return _ESCAPE.sub(lambda escape: _CONTROLS.get(escape[1], escape[1]), text)
