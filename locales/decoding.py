"""Turns a saved file's bytes into text. It goes by what the file shows, and otherwise asks."""

import codecs
import re
from collections.abc import Callable
from pathlib import Path

from domain.limits import FILE_BYTES
from domain.text import Refusal, _, listed

_MARKS = (  # UTF-32's begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 100_000
_WORD = re.compile(r"[^\x00-@\[-`{-\x7f\s“”‘’«»–—…•€£¥₪°×\u200c-\u200f،؛؟]+")
_HEBREW = re.compile("[אבגדהוזחטיכלמנסעפצקרשת\u05b0-\u05c2׳״־]*[א-ת][\u05b0-\u05c2׳״]*")
_ARABIC = re.compile("[\u0621-\u06d2]+")
_LATIN = re.compile("(?:[A-Za-z]|[À-ÿŠŽšžŒœ](?![À-ÿ]{2}))+")


class AmbiguousEncoding(Refusal):
    def __init__(self, candidates: list[str]) -> None:
        problem = _(
            "The file does not show its encoding, which may be {names}.", names=listed(candidates)
        )
        super().__init__(
            problem, _("Save it as UTF-8, or name it: {flag}", flag=f"--encoding {candidates[0]}")
        )
        self.candidates = candidates


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(FILE_BYTES + 1)
    except FileNotFoundError:
        raise Refusal(_("There is no file {path}.", path=str(path))) from None
    except OSError as error:
        why = str(error.strerror)
        raise Refusal(_("Cannot read {path}: {why}", path=str(path), why=why)) from None
    require_size(len(content))
    return content


def require_size(size: int) -> None:
    if size > FILE_BYTES:
        raise Refusal(_("The file is larger than {most} MB.", most=FILE_BYTES // 1_000_000))


def read_text(path: Path, encoding: str | None = None) -> str:
    return re.sub("\r\n?", "\n", decode(read_bytes(path), encoding))


def decode(content: bytes, encoding: str | None = None) -> str:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    name = marked or encoding or _unmarked(content)
    try:
        # Windows writes Shift-JIS with additions of its own, such as 髙.
        is_shift_jis = codecs.lookup(name).name == "shift_jis"
        text = content.decode("cp932" if is_shift_jis else name)
    except LookupError:
        raise Refusal(_("There is no encoding named {name}.", name=name)) from None
    except UnicodeError:
        raise Refusal(_("The file is not valid {name}. Save it as UTF-8.", name=name)) from None
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    if "\x00" in text:
        raise _not_text()
    return text


def _unmarked(content: bytes) -> str:
    if b"\x00" in content.rstrip(b"\x00"):
        even, odd = content[0::2].count(0), content[1::2].count(0)
        few, many = sorted((even, odd))
        if few * 4 > many or many * 50 < len(content) or len(content) % 2:
            raise _not_text()
        return "utf-16-le" if odd > even else "utf-16-be"
    if _decoded(content, "utf-8") is not None:
        return "utf-8"
    readings = {name: _decoded(content, name) for name in _CODE_PAGES}
    texts = {name: text for name, text in readings.items() if text is not None}
    shares = {name: _plausible_share(text, _CODE_PAGES[name]) for name, text in texts.items()}
    best = max(shares.values())
    likely = [name for name, share in shares.items() if share >= best - 0.15]
    if best < 0.7:
        raise AmbiguousEncoding(list(texts))
    if len({texts[name] for name in likely}) > 1:
        raise AmbiguousEncoding(likely)
    return likely[0]


def _decoded(content: bytes, name: str) -> str | None:
    try:
        return content.decode("cp932" if name == "shift-jis" else name)
    except UnicodeDecodeError:
        return None


def _plausible_share(text: str, is_plausible: Callable[[str], object]) -> float:
    """Of the words that are not plain ASCII. A wrong code page mixes scripts within a word."""
    words = [word for word in _WORD.findall(text[:_SAMPLE]) if not word.isascii()]
    return sum(bool(is_plausible(word)) for word in words) / len(words) if words else 1.0


def _is_japanese(word: str) -> bool:
    """Kana and everyday kanji lead with a byte up to 0x98; other scripts turn into rare ones."""
    leads = [letter.encode("cp932", "replace")[0] for letter in word if not letter.isascii()]
    return 2 * sum(0x81 <= lead <= 0x98 for lead in leads) >= len(leads) and not re.search(
        "[a-z][一-龥]|[一-龥][a-z]", word
    )


def _is_western(word: str) -> bool:
    return bool(_LATIN.fullmatch(word) and re.search("[A-Za-z]", word))


def _not_text() -> Refusal:
    return Refusal(_("That is not a text file. Save tables as CSV or xlsx."))


_CODE_PAGES: dict[str, Callable[[str], object]] = {
    "windows-1255": _HEBREW.fullmatch,
    "windows-1256": _ARABIC.fullmatch,
    "shift-jis": _is_japanese,
    "windows-1252": _is_western,
}
