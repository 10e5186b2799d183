"""Plays the phone, so that a site can test its login with Django's test client."""

import atexit
import base64
import functools
import hashlib
import os
import secrets
import tempfile
from typing import Any
from urllib.parse import parse_qs, urlsplit

from django.test import Client

from ..program import DevelopmentServer
from . import connection

ORIGIN = "http://localhost"


def log_in_with_phone(computer: Client, phone: Client) -> None:
    """Log `computer` in to the account to which `phone` is logged in, by every step of a real login.

    The first call starts a server with an empty database. A step that fails raises `AssertionError`.
    """
    connection.use(_test_server())
    secret = secrets.token_bytes(32)
    login = {"session_id": _base64url(hashlib.sha256(secret).digest())}

    by_redirect = {**login, "method": "redirect"}
    _post(phone, "login", "redirect", **by_redirect, step="start")
    confirmation = _post(phone, "vouch", "confirm", **login, action="show")["confirmation"]
    vouched = _post(phone, "vouch", "vouched", **login, action="confirm", confirmation=confirmation)
    [code] = parse_qs(urlsplit(vouched["location"]).fragment)["code"]
    authenticated = _post(phone, "login", "authenticated", **by_redirect, step="finish", code=code)

    claimed = _post(computer, "claim", "claimed", **login, claim_token=_base64url(secret))
    app = {"approve_token": authenticated["approve_token"], "guard": True}
    _post(phone, "approve", "approved", **app, action="approve", digits=claimed["digits"])
    token = claimed["finalize_token"]
    finalized = _post(computer, "finalize", "finalized", finalize_token=token, deliver="cookie")
    status = computer.get(finalized["redirect"], secure=True).status_code
    if status != 302:
        raise AssertionError(f"The redeem view answered {status}.")


@functools.cache
def _test_server() -> DevelopmentServer:
    folder = tempfile.TemporaryDirectory()
    inherited = {name: value for name, value in os.environ.items() if "CROSSLOGIN_" not in name}
    database = f"sqlite://{folder.name}/crosslogin.db"
    settings = {"CROSSLOGIN_PUBLIC_URL": ORIGIN, "CROSSLOGIN_DATABASE": database}
    server = DevelopmentServer({**inherited, **settings}, quiet=True)
    atexit.register(folder.cleanup)
    atexit.register(server.stop)
    return server


def _post(client: Client, route: str, expected: str, **body: object) -> dict[str, Any]:
    # `secure` gets past SECURE_SSL_REDIRECT.
    response = client.post(
        f"/crosslogin/{route}", body, "application/json", secure=True, headers={"origin": ORIGIN}
    )
    is_json = response.get("content-type") == "application/json"
    reply: dict[str, Any] = response.json() if is_json else {}
    if reply.get("status") != expected:
        cause = reply.get("cause") or reply.get("error_description") or response.status_code
        if cause == "no_account":
            cause = "no_account: the phone is not logged in, or its account is inactive"
        raise AssertionError(f"/crosslogin/{route} did not answer {expected}: {cause}")
    return reply


def _base64url(data: bytes) -> str:
    return base64.urlsafe_b64encode(data).decode().rstrip("=")
