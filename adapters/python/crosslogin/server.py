"""A client for Crosslogin's server. It knows no framework (docs/adapter-contract.md)."""

import base64
import hashlib
import json
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from typing import Any

BASE = "/crosslogin/"
WELL_KNOWN = "/.well-known/crosslogin"
#: The routes that a browser may reach. Nothing else is forwarded, so the private API is not.
PUBLIC_ROUTE = re.compile(
    r"login|claim|approve|finalize|remote-logout|confirm/next|ipv4|qr|dialog|logo|arrival|healthz"
    r"|(client|element)\.js|assets(/[\w-]+)+\.(js|css)|(?i:go)/[^/.]*/?",
    re.ASCII,
)
#: The request headers that the server needs. `Authorization` is not among them.
BROWSER_HEADERS = (
    *("accept-encoding", "accept-language", "content-type", "cookie", "host", "if-none-match"),
    *("origin", "sec-fetch-site", "sec-purpose", "user-agent"),
    *("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip"),
    *("cf-connecting-ip", "fastly-client-ip", "true-client-ip"),
)
#: The server refuses a body of this size, so there is no need to read more.
TOO_LARGE = 64 * 1024 + 1

# In seconds.
TIMEOUT = 3
PAUSE_AFTER_TIMEOUTS = 10
CHECK_LIFETIME = 1

MOST_CACHED_CHECKS = 10_000
#: Revocations are attempted even during a pause.
REVOCATIONS = (f"{BASE}private/logout", f"{BASE}private/end-sessions")


class Unavailable(Exception):
    """The server cannot be used at the moment. The message says why."""


@dataclass(frozen=True)
class Reply:
    status: int
    headers: list[tuple[str, str]]
    body: bytes

    def json(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self.body))
        except (ValueError, TypeError) as error:
            raise Unavailable("Something other than Crosslogin's server answered.") from error


def browser_headers(headers: Mapping[str, str]) -> dict[str, str]:
    """Select from a request's headers, whose names must be looked up ignoring case."""
    return {name: headers[name] for name in BROWSER_HEADERS if headers.get(name)}


class Server:
    def __init__(self, address: str, key: str) -> None:
        self._address = address
        self._key = key.strip()
        digest = hashlib.sha256(self._key.encode()).digest()
        self._key_hash = base64.urlsafe_b64encode(digest).decode().rstrip("=")
        self._checked_at: dict[str, float] = {}
        self._timeouts_in_a_row = 0
        self._paused_until = 0.0

    def forward(
        self, method: str, path: str, headers: Mapping[str, str], body: bytes, peer: str
    ) -> Reply:
        """Pass on a browser's request, which came over a connection from the IP address `peer`."""
        own_headers = {
            "crosslogin-adapter": self._key_hash,
            "crosslogin-peer": peer,
            # A long poll would occupy a worker, so the browser polls every two seconds instead.
            "prefer": "wait=0",
        }
        return self._send(method, path, {**headers, **own_headers}, body)

    def call(self, route: str, request: Mapping[str, object]) -> Reply:
        """Call the private API. A refusal is returned, and a failure is raised."""
        headers = {"authorization": f"Bearer {self._key}", "content-type": "application/json"}
        reply = self._send("POST", f"{BASE}private/{route}", headers, json.dumps(request).encode())
        if reply.status == 404:
            raise Unavailable("Start Crosslogin's server with `crosslogin serve --adapter`.")
        if reply.json().get("error") == "no_session":
            raise Unavailable("Crosslogin's server has another CROSSLOGIN_API_KEY.")
        if reply.status >= 500:
            raise Unavailable("Crosslogin's server failed. Its log has the cause.")
        return reply

    def is_active(self, record: str) -> bool:
        """Return whether a marked session may continue."""
        now = time.monotonic()
        if now < self._checked_at.get(record, -CHECK_LIFETIME) + CHECK_LIFETIME:
            return True
        if self.call("check", {"record": record}).json().get("status") != "active":
            return False
        if len(self._checked_at) >= MOST_CACHED_CHECKS:
            self._checked_at.clear()
        self._checked_at[record] = now
        return True

    def _send(self, method: str, path: str, headers: Mapping[str, str], body: bytes) -> Reply:
        # A server that hangs would otherwise keep every worker waiting, also for other visitors.
        if time.monotonic() < self._paused_until and path not in REVOCATIONS:
            raise Unavailable(f"Crosslogin's server at {self._address} did not answer in time.")
        connection = HTTPConnection(self._address, timeout=TIMEOUT)
        try:
            connection.request(method, path, body or None, headers)
            response = connection.getresponse()
            self._timeouts_in_a_row = 0
            self._paused_until = 0.0
            return Reply(response.status, response.getheaders(), response.read())
        except (OSError, HTTPException) as error:
            if isinstance(error, TimeoutError):
                self._timeouts_in_a_row += 1
                if self._timeouts_in_a_row > 1:
                    self._paused_until = time.monotonic() + PAUSE_AFTER_TIMEOUTS
            message = f"Crosslogin's server at {self._address} cannot be reached: {error}"
            raise Unavailable(message) from error
        finally:
            connection.close()
