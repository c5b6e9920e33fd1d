"""A push service on loopback, with its devices' keys, so that it reads what it is sent."""

import base64
import json
import os

import http_ece
from aiohttp import web
from aiohttp.test_utils import TestServer
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from py_vapid import Vapid

from tests.support.standins.posted import Observable


def _text(raw):
    return base64.urlsafe_b64encode(raw).decode().rstrip("=")


class PushStandIn(Observable):
    async def __aenter__(self):
        self.pushes, self.statuses, self._devices = [], [], []
        app = web.Application()
        app.router.add_post("/{device}", self._take)
        self._server = TestServer(app, host="127.0.0.1")
        await self._server.start_server()
        self.host = f"127.0.0.1:{self._server.port}"
        return self

    async def __aexit__(self, *exception):
        await self._server.close()

    def subscribe(self, server_key):
        key, auth = ec.generate_private_key(ec.SECP256R1()), os.urandom(16)
        self._devices.append((key, auth, server_key))
        point = key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
        endpoint = f"http://{self.host}/{len(self._devices) - 1}"
        return {"endpoint": endpoint, "keys": {"p256dh": _text(point), "auth": _text(auth)}}

    async def _take(self, request):
        if self.statuses:
            return web.Response(status=self.statuses.pop(0))
        key, auth, server_key = self._devices[int(request.match_info["device"])]
        signature, body = request.headers["Authorization"], await request.read()
        claims = json.loads(base64.urlsafe_b64decode(signature.split(".")[1] + "=="))
        is_ours = signature.endswith(f"k={server_key}") and Vapid.verify(signature)
        if not is_ours or claims["aud"] != f"http://{self.host}":
            return web.Response(status=403)
        if len(body) > 4096 or "TTL" not in request.headers:
            return web.Response(status=400)
        self.pushes.append(json.loads(http_ece.decrypt(body, private_key=key, auth_secret=auth)))
        self.changed()
        return web.Response(status=201)
