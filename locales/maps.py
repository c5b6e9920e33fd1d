"""A map as inline SVG. It needs no script and no network, so a filed report can hold one too."""

from dataclasses import replace
from functools import cache
from importlib.resources import files

import jinja2
from markupsafe import Markup

from domain.maps import Scene
from domain.plan.sections import Map
from domain.text import _, listed
from locales import gazetteer, map_layout
from locales.writer import Writer

TITLE = _("Map")
NO_TILES = Map()


def can_draw(scene: Scene) -> bool:
    return not scene.is_empty or bool(gazetteer.towns(scene.countries))


def as_svg(scene: Scene, writer: Writer, closer: int = 0, source: Map = NO_TILES) -> Markup:
    """`closer` is in zoom levels from the view that holds everything."""
    writer = replace(writer, isolate=False)
    sheet = map_layout.lay_out(scene, writer, closer)
    km, length = sheet.view.scale()
    sources = [source.credit if source.tiles else "", gazetteer.CREDIT if sheet.dots else ""]
    svg = _template().render(
        sheet=sheet,
        layout=map_layout,
        say=writer.text,
        direction="rtl" if writer.right_to_left else "ltr",
        description=listed(
            [TITLE, *(e.label for e in scene.pins), *(e.label for e in scene.zones)]
        ),
        tiles=sheet.view.tiles(source.tiles) if source.tiles else (),
        scale=(_("{km} km", km=km), length),
        credit=" ".join(filter(None, sources)),
    )
    return Markup(svg)


@cache
def _template() -> jinja2.Template:
    source = files("locales").joinpath("map.svg").read_text(encoding="utf-8")
    return jinja2.Environment(autoescape=True, trim_blocks=True).from_string(source)
