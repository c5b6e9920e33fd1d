"""The API's routes, and its OpenAPI description, both made from the same list of endpoints."""

from functools import cache
from typing import Any

from aiohttp import web
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from board.api import posting, reading
from board.api.endpoints import LONGEST_IDEMPOTENCY_KEY, PREFIX, Endpoint
from domain.value import Value
from domain.webhooks import WebhookEvent

Json = dict[str, Any]

ENDPOINTS = [*reading.ENDPOINTS, *posting.ENDPOINTS]
_SCHEMAS = "#/components/schemas/{model}"
_PROBLEMS = {
    "401": "The key is missing, wrong or revoked",
    "403": "The key lacks the scope",
    "404": "There is no such thing",
    "413": "The body is too large",
    "422": "The request is wrong; `error` names the cause",
    "429": "Too many requests; see Retry-After",
}
_REF = {"name": "ref", "in": "path", "required": True, "schema": {"type": "string"}}
_IDEMPOTENCY = {
    "name": "Idempotency-Key",
    "in": "header",
    "description": "For three days, a repeat gets the first answer and changes nothing.",
    "schema": {"type": "string", "maxLength": LONGEST_IDEMPOTENCY_KEY},
}


class Problem(Value):
    error: str


def _json(model: type[BaseModel]) -> Json:
    return {"application/json": {"schema": {"$ref": _SCHEMAS.format(model=model.__name__)}}}


def _operation(endpoint: Endpoint, schemas: Json) -> Json:
    is_post = endpoint.method == "POST"
    success = {"description": "Stored" if is_post else "Found", "content": _json(endpoint.gives)}
    problems = {n: {"description": why, "content": _json(Problem)} for n, why in _PROBLEMS.items()}
    operation: Json = {
        "operationId": endpoint.run.__name__,
        "summary": endpoint.summary,
        "security": [{"key": [endpoint.scope]}],
        "responses": {"201" if is_post else "200": success, **problems},
    }
    if is_post:
        body = {"required": True, "content": _json(endpoint.takes)}
        return {**operation, "parameters": [_IDEMPOTENCY], "requestBody": body}
    fields = schemas[endpoint.takes.__name__]["properties"]
    query = [{"name": name, "in": "query", "schema": each} for name, each in fields.items()]
    return {**operation, "parameters": [*query, _REF] if "{ref}" in endpoint.path else query}


@cache
def description() -> Json:
    models: list[type[BaseModel]] = [Problem, WebhookEvent]
    models += [model for each in ENDPOINTS for model in (each.takes, each.gives)]
    mode: JsonSchemaMode = "validation"
    _refs, found = models_json_schema([(each, mode) for each in models], ref_template=_SCHEMAS)
    paths: Json = {}
    for each in ENDPOINTS:
        operation = _operation(each, found["$defs"])
        paths.setdefault(PREFIX + each.path, {})[each.method.lower()] = operation
    taken = {"2XX": {"description": "Taken"}}
    event = {"post": {"requestBody": {"content": _json(WebhookEvent)}, "responses": taken}}
    return {
        "openapi": "3.1.0",
        "info": {"title": "opsroom", "version": "1"},
        "paths": paths,
        "webhooks": {"event": event},
        "components": {
            "schemas": found["$defs"],
            "securitySchemes": {"key": {"type": "http", "scheme": "bearer"}},
        },
    }


async def _describe(_request: web.Request) -> web.Response:
    return web.json_response(description())


routes = [web.get(f"{PREFIX}/openapi.json", _describe), *(each.route() for each in ENDPOINTS)]
