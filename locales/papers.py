"""A report as an HTML file that needs nothing else, and prints."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

import jinja2

from domain.reports.papers import Paper
from domain.text import Language, dotted
from locales import maps
from locales.writer import Writer


@dataclass(frozen=True)
class Printable(Mapping[Language, str]):
    """Each language is written only if it is asked for, since a long report takes a while."""

    paper: Paper
    zone: ZoneInfo

    def __getitem__(self, language: Language) -> str:
        return _page(self.paper, Writer(language, self.zone, years=True))

    def __iter__(self) -> Iterator[Language]:
        return iter(Language)

    def __len__(self) -> int:
        return len(Language)


def as_html(paper: Paper, zone: ZoneInfo) -> dict[Language, str]:
    return dict(Printable(paper, zone))


def _page(paper: Paper, writer: Writer) -> str:
    return _template().render(
        paper=paper,
        map=maps.as_svg(paper.scene, writer) if paper.scene and not paper.scene.is_empty else None,
        language=writer.language,
        direction="rtl" if writer.right_to_left else "ltr",
        show=lambda text: writer.text(dotted(text)),  # which isolates somebody's own text
        plain=replace(writer, isolate=False).text,
    )


@cache
def _template() -> jinja2.Template:
    source = files("locales").joinpath("paper.html").read_text(encoding="utf-8")
    return jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
