"""A report as an HTML file that needs nothing else, and prints."""

from dataclasses import replace
from functools import cache
from importlib.resources import files
from zoneinfo import ZoneInfo

import jinja2

from domain.reports.papers import Paper
from domain.text import Language, dotted
from locales import maps
from locales.writer import Writer


def as_html(paper: Paper, zone: ZoneInfo) -> dict[Language, str]:
    return {language: _page(paper, Writer(language, zone, years=True)) for language in Language}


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
