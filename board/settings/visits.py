"""What these pages share: who may come, plain forms, and showing a refusal beside its form."""

import base64
import binascii
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass, field, replace
from functools import partial

from aiohttp import web
from aiohttp.typedefs import Handler
from yarl import URL

from board import rendering, visitors
from board.settings import words
from board.site import site_of
from board.visitors import Visitor
from domain.events import storable
from domain.limits import FILE_BYTES
from domain.messages import Line, Strong
from domain.people.members import Person
from domain.text import Refusal, Text
from handlers.core.context import Turn, Workspace
from handlers.core.policy.rule import Right
from handlers.plan import changing
from locales.decoding import AmbiguousEncoding, require_size

LARGEST_FORM = 2 * FILE_BYTES  # a previewed file comes back as text
TOKEN, TERMS, AMEND = "token", "terms", "amend"
CONTENT, ENCODING = "content", "encoding"


class Form(dict[str, list[str]]):
    def one(self, name: str) -> str:
        return next(iter(self.get(name, ())), "").strip()

    def all(self, name: str) -> list[str]:
        return [each for each in self.get(name, ()) if each]

    def nth(self, name: str, place: int) -> str:
        return "".join(self.all(name)[place : place + 1])

    def file(self) -> bytes:
        try:
            return base64.urlsafe_b64decode(self.one(CONTENT))
        except (binascii.Error, ValueError):
            raise web.HTTPBadRequest from None

    def carried_on(self) -> list[tuple[str, str]]:
        """As the hidden fields of a page that asks whether it was meant."""
        names = (each for each in self if each not in (TOKEN, TERMS, AMEND))
        return [(name, each) for name in names for each in self[name]]


@dataclass(frozen=True)
class Visit:
    request: web.Request
    turn: Turn
    visitor: Visitor
    person: Person
    form: Form = field(default_factory=Form)
    problems: tuple[Text, ...] = ()

    def address(self, path: str, **query: object) -> str:
        given = {name: str(each) for name, each in query.items()}
        return str(URL(path).update_query({**given, "lang": str(self.visitor.language)}))

    def page(self, name: str, title: Text, /, **values: object) -> web.Response:
        shared = {
            "title": title,
            "visitor": self.visitor,
            "problems": self.problems,
            "news": words.DONE.get(self.request.query.get("done", "")),
            "here": self.request.path,
            "link": self.address,
            "text": words,
            "form": self.form,
        }
        template, status = f"settings/{name}.html", 422 if self.problems else 200
        return rendering.page(
            self.request, template, self.visitor.language, status, **(shared | values)
        )

    def done(self, path: str, what: str, **query: object) -> web.Response:
        """`what` is one of `words.DONE`."""
        return web.Response(
            status=303, headers={"Location": self.address(path, done=what, **query)}
        )

    def has_approved(self, terms: str) -> bool:
        return self.form.one(TERMS) == terms

    def preview(self, title: Text, lines: Sequence[Line], terms: str, yes: Text) -> web.Response:
        """Its button posts the same form again, with the terms that it showed."""
        shown = [(e.strong, True) if isinstance(e, Strong) else (e, False) for e in lines]
        values = {"lines": shown, "terms": terms, "has_moved_on": bool(self.form.one(TERMS))}
        return self.page("preview", title, yes=yes, **values)


Show = Callable[[Visit], Awaitable[web.Response]]


@dataclass(frozen=True)
class Entrance:
    request: web.Request
    right: Right
    form: Form

    @asynccontextmanager
    async def visit(self, *problems: Text) -> AsyncIterator[Visit]:
        async with site_of(self.request).workspace.turn() as turn:
            visitor, person = await visitors.signed_in(self.request, turn, self.form.one(TOKEN))
            if not await self.right.allows(turn, person):
                raise web.HTTPForbidden
            yield Visit(self.request, turn, visitor, person, self.form, problems)

    @property
    def workspace(self) -> Workspace:
        return site_of(self.request).workspace

    async def look(self, show: Show, *problems: Text) -> web.Response:
        """For a page that only reads, and so need keep no other turn waiting."""
        async with self.visit(*problems) as visit:
            await changing.in_force(visit.turn)  # which stores it, the first time
        return await self.workspace.read(lambda turn: show(replace(visit, turn=turn)))


Act = Callable[[Entrance], Awaitable[web.Response]]


def showing(right: Right, show: Show) -> Handler:
    async def handle(request: web.Request) -> web.Response:
        return await Entrance(request, right, Form()).look(show)

    return handle


def in_one_turn(work: Show) -> Act:
    async def act(entrance: Entrance) -> web.Response:
        async with entrance.visit() as visit:
            return await work(visit)

    return act


def acting(right: Right, act: Act, show: Show) -> Handler:
    """What is refused is rolled back, and `show` gives the form again with all that was typed."""

    async def handle(request: web.Request) -> web.Response:
        entrance = Entrance(request, right, await _read_form(request, right))
        problems: tuple[Text, ...] = ()
        try:
            if not entrance.form.one(AMEND):
                return await act(entrance)
        except AmbiguousEncoding as doubt:
            ask = partial(_which_encoding, doubt)
            return await in_one_turn(ask)(entrance)
        except Refusal as refusal:
            problems = refusal.reasons
        return await entrance.look(show, *problems)

    return handle


async def _which_encoding(doubt: AmbiguousEncoding, visit: Visit) -> web.Response:
    return visit.page("encoding", words.IMPORT, doubt=doubt)


async def _read_form(request: web.Request, right: Right) -> Form:
    """Outside any transaction, and only from somebody who may send so much."""
    async with site_of(request).workspace.turn(reading=True) as turn:
        visitor = await visitors.find(request, turn)
        if not (visitor and visitor.person and await right.allows(turn, visitor.person)):
            return Form()  # which the visit then refuses
    try:
        fields = await request.clone(client_max_size=LARGEST_FORM).post()
    except (ValueError, LookupError):
        raise web.HTTPBadRequest from None
    form = Form()
    for name, value in fields.items():
        if isinstance(value, str):
            form.setdefault(name, []).append(storable(value))
        elif isinstance(value, web.FileField):
            with value.file as file:
                require_size(len(content := file.read()))
            form[CONTENT] = [base64.urlsafe_b64encode(content).decode()]
    return form
