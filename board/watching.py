"""`/healthz` and `/metrics`."""

import asyncio
import ipaddress
from collections.abc import Iterator
from dataclasses import dataclass

from aiohttp import web
from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from board.api.endpoints import admit
from board.site import site_of
from domain.people.access_keys import Grant
from domain.status.breaches import Promise
from domain.status.vitals import Vitals
from handlers.status import health
from storage.sql import StorageFailure

ANSWERS_WITHIN_SECONDS = 5

routes = web.RouteTableDef()


@routes.get("/healthz")
async def healthz(request: web.Request) -> web.Response:
    site = site_of(request)
    site.strangers.spend(f"healthz {request.remote}", site.workspace.clock())
    try:
        async with asyncio.timeout(ANSWERS_WITHIN_SECONDS), site.workspace.turn() as turn:
            stuck = (await health.check(turn, site.workspace.vitals)).stuck
    except (TimeoutError, StorageFailure):
        stuck = ["database"]
    answer = {"status": "stuck" if stuck else "ok", "stuck": stuck}
    return web.json_response(answer, status=503 if stuck else 200)


@dataclass(eq=False)
class _Readings(Collector):
    found: health.Health
    vitals: Vitals
    paging: int
    waiting: int

    def collect(self) -> Iterator[Metric]:
        found, queues = self.found, self.found.queues.items()
        yield GaugeMetricFamily("opsroom_healthy", "1 while /healthz is well", not found.stuck)
        yield GaugeMetricFamily("opsroom_items_paging", "Unacknowledged pages", self.paging)
        yield GaugeMetricFamily("opsroom_items_waiting", "Other unresolved items", self.waiting)
        overdue = found.overdue.total_seconds()
        yield GaugeMetricFamily("opsroom_sweep_lag_seconds", "Of the first deadline", overdue)
        yield _by_platform("platform_up", "0 while it is failing", {**found.platforms_up})
        yield _by_platform("outbox_waiting", "Not yet sent", {n: q.waiting for n, q in queues})
        ages = {name: each.oldest.total_seconds() for name, each in queues}
        yield _by_platform("outbox_oldest_seconds", "The longest wait", ages)
        broken = {each.promise: len(each.subjects) for each in found.breaches}
        breaches = GaugeMetricFamily("opsroom_breaches", "By the watchdog", labels=["promise"])
        for promise in Promise:
            breaches.add_metric([promise.value], broken.get(promise, 0))
        yield breaches
        labels = ["platform", "outcome"]
        counts = CounterMetricFamily("opsroom_events", "Inputs and sends", labels=labels)
        for key, count in self.vitals.counts.items():
            counts.add_metric(key, count)
        yield counts


def _by_platform(name: str, meaning: str, values: dict[str, float]) -> Metric:
    gauge = GaugeMetricFamily(f"opsroom_{name}", meaning, labels=["platform"])
    for platform, value in values.items():
        gauge.add_metric([platform], value)
    return gauge


def _is_from_this_machine(request: web.Request) -> bool:
    """Behind a proxy every request seems to be."""
    is_proxied = site_of(request).public_url or "X-Forwarded-For" in request.headers
    return not is_proxied and ipaddress.ip_address(request.remote or "0.0.0.0").is_loopback


@routes.get("/metrics")
async def metrics(request: web.Request) -> web.Response:
    workspace, registry = site_of(request).workspace, CollectorRegistry()
    async with workspace.turn() as turn:
        if not _is_from_this_machine(request):
            await admit(request, turn, Grant.METRICS)
        found, items = await health.check(turn, workspace.vitals), turn.store.items
        paging, waiting = await items.count_paging(), await items.count_waiting()
    registry.register(_Readings(found, workspace.vitals, paging, waiting))
    ProcessCollector(registry=registry)
    headers = {"Content-Type": "text/plain; version=0.0.4; charset=utf-8"}
    return web.Response(body=generate_latest(registry), headers=headers)
