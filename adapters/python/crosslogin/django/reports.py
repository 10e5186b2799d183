"""Tells the server about the site's own logins, logouts and password changes.

None of those may fail because the server is away, so a failure is only logged.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from django.db import transaction
from django.http import HttpRequest

from ..server import Unavailable, browser_headers
from . import connection, marks

if TYPE_CHECKING:
    from django.contrib.auth.base_user import AbstractBaseUser


def account_of(user: "AbstractBaseUser") -> dict[str, str]:
    return {"id": str(user.pk), "name": str(user.get_username())}


def end_sessions(user: "AbstractBaseUser") -> None:
    """End the user's marked sessions and logins in progress, and forget the user's browsers.

    Raises `crosslogin.server.Unavailable` if the server does not answer. In development, it
    does nothing unless this process has started the server.
    """
    if server := connection.running():
        server.call("end-sessions", {"account_id": str(user.pk)})
    else:
        connection.require_development()


def note_passkey_login(request: HttpRequest) -> None:
    """Say that the login which follows in this request is by passkey, and so enrols the browser.

    Call this after verifying the passkey's assertion, and before Django's `login`.
    """
    if state := marks.state_of(request):
        state.by_passkey = True


def on_login(request: HttpRequest, user: "AbstractBaseUser", **_: object) -> None:
    state = marks.state_of(request)
    if state is None:
        return
    if state.mark:
        # Only a logout removes the mark. A site may call `login` without checking a credential, as
        # when it refreshes a session or impersonates a user.
        marks.store(request, state.mark)
    elif not state.was_logged_in:
        headers = browser_headers(request.headers)
        report = {"headers": headers, "account": account_of(user), "passkey": state.by_passkey}
        state.cookies += _report("logged-in", report).get("cookies", [])


def on_logout(request: HttpRequest, **_: object) -> None:
    if state := marks.state_of(request):
        if state.mark:
            end_record(state.mark)
        state.mark = None
        state.was_logged_in = False


def on_user_saved(instance: "AbstractBaseUser", created: bool, using: str, **_: object) -> None:
    # Django keeps a new password in `_password` until it has been saved. A browser that the old
    # password made a remembered one must not stay trusted.
    if not created and getattr(instance, "_password", None) is not None:
        report = {"account_id": str(instance.pk)}
        transaction.on_commit(lambda: _report("end-sessions", report), using)


def end_record(mark: marks.Mark) -> None:
    _report("logout", {"record": mark.record})


def _report(route: str, request: Mapping[str, object]) -> dict[str, Any]:
    try:
        if server := connection.running():
            return server.call(route, request).json()
        connection.require_development()
    except Unavailable as error:
        connection.log.warning("private/%s was not sent. %s", route, error)
    return {}
