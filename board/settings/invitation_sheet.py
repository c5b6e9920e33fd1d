"""Personal invitations, to be printed and cut apart. Each is in its own reader's language."""

import asyncio
import ipaddress
from dataclasses import dataclass
from urllib.parse import urlsplit

import segno
from aiohttp import web
from markupsafe import Markup

from board.settings import people, words
from board.settings.visits import Entrance, acting
from domain.text import Language, _, dotted, labelled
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
    person, issued = invited
    ways = {"Telegram": issued.link, writer.text(_("Browser")): issued.browser_link}
    return Card(
        writer.language,
        "rtl" if writer.right_to_left else "ltr",
        person.name,
        writer.text(dotted(issuer, _("To join, scan a code or open its link."))),
        [Way(label, url, _qr_code(url)) for label, url in ways.items() if url],
        issued.code,
        [
            writer.text(_("To join by code, send it to the bot in a private message:")),
            writer.text(_("It works once, and is for you alone.")),
            writer.text(labelled(_("Valid until"), issued.invitation.expires_at)),
        ],
    )


def _is_only_for_this_machine(url: str | None) -> bool:
    host = urlsplit(url or "").hostname or "localhost"
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


async def _print(entrance: Entrance) -> web.Response:
    async with entrance.visit() as visit:
        turn, ref = visit.turn, visit.form.one("person")
        if ref:
            person = await named_person(turn, Arguments(ref), "invite P-2")
            invited = await roster.invite_each(turn, [person], visit.person)
        else:
            invited = await roster.invite_the_rest(turn, visit.person)

    def draw() -> list[Card]:
        writers = (Writer(person.language, turn.plan.timezone) for person, _issued in invited)
        return [
            _card(each, writer, writer.text(turn.plan.issuer))
            for each, writer in zip(invited, writers, strict=True)
        ]

    return visit.page(
        "invitations",
        words.INVITATIONS,
        here="/people",
        cards=await asyncio.to_thread(draw),
        is_local=_is_only_for_this_machine(invited[0][1].browser_link),
    )


routes = [web.post("/people/invitations", acting(CHANGE_SETTINGS, _print, people.show_table))]
