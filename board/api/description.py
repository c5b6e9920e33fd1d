"""The API's routes, and its OpenAPI description, both made from the same list of endpoints."""

from functools import cache
from http import HTTPStatus
from typing import Any

from aiohttp import web
from pydantic import BaseModel
from pydantic.json_schema import JsonSchemaMode, models_json_schema

from board.api import alerting, posting, reading
from board.api.endpoints import LONGEST_IDEMPOTENCY_KEY, PREFIX, Endpoint
from domain.messaging.webhooks import WebhookEvent
from domain.people.access_keys import Grant
from domain.value import Value
from feeds.writing import ATOM_TYPE, CAP_TYPE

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


def _outline(name: str, summary: str, scope: Grant, status: int, content: Json) -> Json:
    problems = {n: {"description": why, "content": _json(Problem)} for n, why in _PROBLEMS.items()}
    success = {"description": HTTPStatus(status).phrase, "content": content}
    return {
        "operationId": name,
        "summary": summary,
        "security": [{"key": [scope]}],
        "responses": {str(status): success, **problems},
    }


def _cap_paths() -> Json:
    """These speak XML, so no model describes them."""
    taken = _json(alerting.AlertsTaken)
    post = _outline("post_alerts", "Post CAP 1.1 or 1.2", Grant.ALERTS, 201, taken)
    post |= {"parameters": [_IDEMPOTENCY], "requestBody": {"content": {CAP_TYPE: {}}}}
    feed = _outline("get_cap_feed", "Our CAP messages as Atom", Grant.CAP, 200, {ATOM_TYPE: {}})
    one = _outline("get_cap", "One CAP message, by its identifier", Grant.CAP, 200, {CAP_TYPE: {}})
    return {
        f"{PREFIX}/alerts": {"post": post},
        f"{PREFIX}/cap": {"get": feed},
        f"{PREFIX}/cap/{{ref}}": {"get": {**one, "parameters": [_REF]}},
    }


def _operation(endpoint: Endpoint, schemas: Json) -> Json:
    is_post = endpoint.method == "POST"
    name, status = endpoint.run.__name__, 201 if is_post else 200
    operation = _outline(name, endpoint.summary, endpoint.scope, status, _json(endpoint.gives))
    if is_post:
        body = {"required": True, "content": _json(endpoint.takes)}
        return {**operation, "parameters": [_IDEMPOTENCY], "requestBody": body}
    fields = schemas[endpoint.takes.__name__]["properties"]
    query = [{"name": name, "in": "query", "schema": each} for name, each in fields.items()]
    return {**operation, "parameters": [*query, _REF] if "{ref}" in endpoint.path else query}


@cache
def description() -> Json:
    models: list[type[BaseModel]] = [Problem, WebhookEvent, alerting.AlertsTaken]
    models += [model for each in ENDPOINTS for model in (each.takes, each.gives)]
    mode: JsonSchemaMode = "validation"
    _refs, found = models_json_schema([(each, mode) for each in models], ref_template=_SCHEMAS)
    paths = _cap_paths()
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
