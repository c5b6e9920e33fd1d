"""Personal invitations, to be printed and cut apart. Each is in its own reader's language."""

import ipaddress
from dataclasses import dataclass
from functools import partial
from urllib.parse import urlsplit

import segno
from aiohttp import web
from markupsafe import Markup

from board.settings import people, words
from board.settings.visits import Entrance, Visit, acting
from domain.text import Language, _, dotted, labelled
from handlers.core.context import Turn
from handlers.core.naming import named_person
from handlers.core.policy.people_rules import CHANGE_SETTINGS
from handlers.people import roster
from locales.arguments import Arguments
from locales.writer import Writer


@dataclass(frozen=True)
class Way:
    label: str
    url: str
    qr_code: Markup


@dataclass(frozen=True)
class Card:
    language: Language
    direction: str
    name: str
    heading: str
    ways: list[Way]
    code: str
    small_print: list[str]


def _qr_code(url: str) -> Markup:
    """Dark on white whatever the theme, with the quiet margin that a camera needs."""
    drawn = segno.make_qr(url, error="m").svg_inline(omitsize=True, light="#fff", border=4)
    return Markup(drawn)


def _card(invited: roster.Invited, writer: Writer, issuer: str) -> Card:
    ways = {"Telegram": invited.link, writer.text(_("Browser")): invited.browser_link}
    return Card(
        writer.language,
        "rtl" if writer.right_to_left else "ltr",
        invited.name,
        writer.text(dotted(issuer, _("To join, scan a code or open its link."))),
        [Way(label, url, _qr_code(url)) for label, url in ways.items() if url],
        invited.code,
        [
            writer.text(_("To join by code, send it to the bot in a private message:")),
            writer.text(_("It works once, and is for you alone.")),
            writer.text(labelled(_("Valid until"), invited.expires_at)),
        ],
    )


def _is_only_for_this_machine(url: str | None) -> bool:
    host = urlsplit(url or "").hostname or "localhost"
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


async def _print(entrance: Entrance) -> web.Response:
    invited = []
    async with entrance.visit() as visit:
        if ref := visit.form.one("person"):
            person = await named_person(visit.turn, Arguments(ref), "invite P-2")
            invited = await roster.invite_each(visit.turn, [person.id], visit.person)
    invited = invited or await roster.invite_the_rest(entrance.workspace, visit.person)
    cards = await entrance.workspace.read_apart(partial(_cards, invited))
    is_local = _is_only_for_this_machine(invited[0].browser_link)

    async def draw(visit: Visit) -> web.Response:
        values = {"cards": cards, "is_local": is_local}
        return visit.page("invitations", words.INVITATIONS, here="/people", **values)

    return await entrance.look(draw)


async def _cards(invited: list[roster.Invited], turn: Turn) -> list[Card]:
    writers = (Writer(each.language, turn.plan.timezone) for each in invited)
    return [
        _card(each, writer, writer.text(turn.plan.issuer))
        for each, writer in zip(invited, writers, strict=True)
    ]


routes = [web.post("/people/invitations", acting(CHANGE_SETTINGS, _print, people.show_table))]
