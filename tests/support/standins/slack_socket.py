"""Socket Mode: envelopes going out, acknowledgements coming back, and what a break loses."""

import contextlib
import uuid
from dataclasses import dataclass

from aiohttp import WSMsgType, web

from tests.support.standins.slack_workspace import APP, BOT_USER, TEAM


@dataclass
class Delivery:
    """One envelope's fate, followed through any automatic retries."""

    envelope: dict  # the latest attempt
    socket: web.WebSocketResponse | None = None
    acked: bool = False
    lost: bool = False


def envelope_for(kind, payload):
    return {
        "envelope_id": str(uuid.uuid4()),
        "type": kind,
        "payload": payload,
        "accepts_response_payload": kind == "slash_commands",
    }


def retry_of(envelope):
    return envelope | {
        "envelope_id": str(uuid.uuid4()),
        "retry_attempt": envelope.get("retry_attempt", 0) + 1,
        "retry_reason": "timeout",
    }


class SocketMode:
    def __init__(self, workspace, grants, changed, on_reply):
        self.connections = 0
        self.sockets = {}  # each open socket's transport, oldest first
        self.in_flight = {}  # by the id of the latest attempt
        self.deliveries = {}  # by the id of the first attempt
        self._backlog = []
        self._tickets = set()
        self._workspace = workspace
        self._grants = grants
        self._changed = changed
        self._on_reply = on_reply

    def new_ticket(self):
        ticket = str(uuid.uuid4())
        self._tickets.add(ticket)
        return ticket

    async def serve(self, request):
        if request.query.get("ticket") not in self._tickets:
            raise web.HTTPUnauthorized
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        await socket.send_json({"type": "hello", "connection_info": {"app_id": APP}})
        self.sockets[socket] = request.transport
        self.connections += 1
        try:
            await self._flush()
            async for frame in socket:
                if frame.type is WSMsgType.TEXT:
                    self._acknowledge(frame.json())
        finally:
            self._detach(socket)
        await self._flush()
        return socket

    async def publish(self, subscription, event, deliverable=True):
        payload = {
            "type": "event_callback",
            "team_id": TEAM,
            "api_app_id": APP,
            "event_id": self._workspace.new_id("Ev"),
            "event_time": int(self._workspace.now()),
            "authorizations": [{"team_id": TEAM, "user_id": BOT_USER, "is_bot": True}],
            "event": {"event_ts": event["ts"], **event},
        }
        envelope = envelope_for("events_api", payload) | {"retry_attempt": 0, "retry_reason": ""}
        return await self.send(envelope, deliverable and self._grants.has_event(subscription))

    async def publish_direct(self, conversation, event):
        place = {"type": "message", "channel": conversation.id, "channel_type": "im"}
        return await self.publish("message.im", event | place)

    async def send(self, envelope, deliverable=True):
        delivery = Delivery(envelope)
        self.deliveries[envelope["envelope_id"]] = delivery
        if deliverable and (self.sockets or envelope["type"] == "events_api"):
            self._backlog.append(delivery)
        else:
            delivery.lost = True
        await self._flush()
        return envelope

    async def request_reconnect(self):
        for socket in list(self.sockets):
            await socket.send_json({"type": "disconnect", "reason": "refresh_requested"})

    async def drop(self, abrupt):
        for socket, transport in list(self.sockets.items()):
            self._detach(socket)
            if abrupt:
                transport.abort()
            else:
                await socket.close()

    async def _flush(self):
        while self._backlog and self.sockets:
            delivery = self._backlog.pop(0)
            delivery.socket = next(reversed(self.sockets))
            self.in_flight[delivery.envelope["envelope_id"]] = delivery
            # A socket that is going away settles its envelopes when it is detached.
            with contextlib.suppress(ConnectionError):
                await delivery.socket.send_json(delivery.envelope)
        self._changed()

    def _acknowledge(self, answer):
        delivery = self.in_flight.pop(answer.get("envelope_id"), None)
        if delivery is None:
            return
        delivery.acked = True
        if answer.get("payload") and delivery.envelope["accepts_response_payload"]:
            self._on_reply(delivery.envelope["payload"]["user_id"], answer["payload"])
        self._changed()

    def _detach(self, socket):
        self.sockets.pop(socket, None)
        stranded = [each for each in self.in_flight.values() if each.socket is socket]
        for delivery in stranded:
            del self.in_flight[delivery.envelope["envelope_id"]]
            if delivery.envelope["type"] == "events_api":
                delivery.envelope = retry_of(delivery.envelope)
                self._backlog.append(delivery)
            else:
                delivery.lost = True
        self._changed()
