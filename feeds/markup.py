"""XML as agencies write it: any encoding, any prefix, any order. Entities are refused."""

import codecs
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from domain.text import Refusal, _

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_ENCODING = re.compile(rb"""\A\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    b"<\x00": "utf-16-le",
    b"\x00<": "utf-16-be",
    b"{\x00": "utf-16-le",
    b"\x00{": "utf-16-be",
}
# What those who name the first of each pair really write.
_SUPERSETS = {"shift_jis": "cp932", "gb2312": "gbk", "ascii": "utf-8", "utf-16": "utf-8"}


def decoded(content: bytes) -> str:
    """By its mark, then by what it declares, and otherwise as UTF-8."""
    declared = _ENCODING.match(content)
    name = declared[1].decode() if declared else "utf-8"
    try:
        marked = next((each for mark, each in _MARKS.items() if content.startswith(mark)), None)
        name = marked or _SUPERSETS.get(codecs.lookup(name).name, name)
        return content.decode(name)
    except (LookupError, UnicodeError):
        raise Refusal(_("It is not written in {encoding}.", encoding=name)) from None


def legal(text: str) -> str:
    return _ILLEGAL.sub(" ", text)


def parse(text: str) -> Element:
    try:
        root: Element = ElementTree.fromstring(legal(_DECLARATION.sub("", text)))
    except DefusedXmlException:
        raise Refusal(_("It declares XML entities, which are refused.")) from None
    except (ParseError, UnicodeError) as error:
        raise Refusal(_("It is not well-formed: {why}", why=str(error))) from None
    return root


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def find_all(parent: Element, path: str) -> Iterator[Element]:
    """By local names with slashes between, in any letter case."""
    first, _slash, rest = path.lower().partition("/")
    for child in parent:
        if name_of(child) == first:
            yield from find_all(child, rest) if rest else [child]


def texts(parent: Element, path: str) -> list[str]:
    found = ("".join(each.itertext()).strip() for each in find_all(parent, path))
    return [each for each in found if each]


def text(parent: Element, *paths: str) -> str:
    """The first that any of the paths gives."""
    return next((each for path in paths for each in texts(parent, path)), "")
