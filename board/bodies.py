"""A request's JSON or query as a typed value, or a refusal that names the field."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

from aiohttp import web
from pydantic import BaseModel, ValidationError

from domain.text import Refusal, _, excerpt

Model = TypeVar("Model", bound=BaseModel)


async def read(request: web.Request, model: type[Model]) -> Model:
    body = await request.read()
    with _naming_the_field():
        return model.model_validate_json(body.removeprefix(b"\xef\xbb\xbf"))


def query(request: web.Request, model: type[Model]) -> Model:
    with _naming_the_field():
        return model.model_validate(dict(request.query))


@contextmanager
def _naming_the_field() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        first = error.errors()[0]
        key = excerpt(".".join(map(str, first["loc"]))) or "JSON"
        raise Refusal(_("{key} is wrong: {remedy}", key=key, remedy=first["msg"])) from None
