"""The templates, each given a writer for its reader's language."""

import hashlib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from aiohttp import web

from board import charts, words
from board.site import Site, site_of
from domain.text import Language, Moment, Text, dotted, labelled
from locales.catalogs import LANGUAGE_NAMES
from locales.writer import Writer

STATIC = Path(__file__).parent / "static"


def writer_for(site: Site, language: Language) -> Writer:
    return Writer(language, site.workspace.plan.timezone, now=site.workspace.clock())


def render(site: Site, template: str, language: Language, **values: Any) -> str:
    writer = writer_for(site, language)

    def say(text: Text) -> str:
        return writer.text(dotted(text))  # which isolates somebody's own text

    shared = {
        "say": say,
        "plain": replace(writer, isolate=False).text,
        "language": language,
        "direction": "rtl" if writer.right_to_left else "ltr",
        "plan": site.workspace.plan,
        "is_demo": site.is_demo,
        "now": site.workspace.clock(),
    }
    return _environment().get_template(template).render({**shared, **values})


def page(
    request: web.Request, template: str, language: Language, status: int = 200, **values: Any
) -> web.Response:
    html = render(site_of(request), template, language, **values)
    return web.Response(text=html, status=status, content_type="text/html")


@cache
def static_path() -> str:
    """It changes with the files, so a browser may keep them for ever."""
    content = b"".join(each.read_bytes() for each in sorted(STATIC.iterdir()))
    return f"/static/{hashlib.blake2s(content, digest_size=6).hexdigest()}"


def load_templates() -> None:
    """At the start, so that the first visitor does not wait for them."""
    for name in _environment().list_templates():
        _environment().get_template(name)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("board"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(words=words, charts=charts, language_names=LANGUAGE_NAMES)
    environment.globals.update(
        moment=lambda at: Moment(at=at), dotted=dotted, labelled=labelled, static=static_path()
    )
    return environment
