"""Checks each marked session's record. Other sessions cause no request to the server."""

import re
from collections.abc import Callable
from importlib import import_module

from django.apps import apps
from django.conf import settings
from django.contrib import auth
from django.contrib.sessions.backends.base import SessionBase
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect

from ..server import BASE, Unavailable
from . import connection, marks, protection, resume

LOGOUT_PATH = re.compile(r"(log|sign)[-_]?out/?$", re.IGNORECASE)
ADAPTER_LOGOUT_PATH = f"{BASE}logout"
#: While the server is away, this page replaces the site's pages and their logout button.
SERVER_AWAY_PAGE = f"""<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<title>Try again shortly</title>
<p>You logged in here with a phone, and that login cannot be checked at the moment.
Reload this page shortly, or log out.</p>
<form method="post" action="{ADAPTER_LOGOUT_PATH}"><button>Log out</button></form>"""


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        if not apps.is_installed("crosslogin.django"):
            raise ImproperlyConfigured('Add "crosslogin.django" to INSTALLED_APPS.')
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not hasattr(request, "user"):
            raise ImproperlyConfigured("Put Crosslogin's middleware after AuthenticationMiddleware.")
        if _presents_marked_session_as_token(request):
            return connection.error_page(request, "marked")
        state = _read_session(request)
        marks.begin(request, state)
        if request.method == "POST" and request.path == ADAPTER_LOGOUT_PATH:
            if state.mark:
                auth.logout(request)
            return HttpResponseRedirect("/")
        try:
            if state.mark and not connection.required(request).is_active(state.mark.record):
                auth.logout(request)
        except Unavailable as error:
            # The session is kept for when the server is back, but a person must be able to leave.
            if not LOGOUT_PATH.search(request.path):
                return connection.unavailable(request, error, SERVER_AWAY_PAGE)
            auth.logout(request)
        if state.was_logged_in and (resumed := resume.redirect_to_vouch(request)):
            return resumed

        response = self.get_response(request)
        # Another receiver of `user_logged_in` may have raised before ours could store the mark.
        session = request.session
        if state.mark and auth.SESSION_KEY in session:
            # A view may also have given a borrowed session's cookie an expiry.
            has_expiry = state.mark.borrowed and not session.get_expire_at_browser_close()
            if has_expiry or marks.SESSION_KEY not in session:
                marks.store(request, state.mark)
        for cookie in state.cookies:
            response.cookies.load(cookie)
        return response

    def process_view(self, request: HttpRequest, *_: object) -> HttpResponseBase | None:
        if marks.mark_of(request) and protection.changes_how_to_log_in(request):
            return connection.error_page(request, "marked")
        return None


def is_session_active(session: SessionBase) -> bool:
    """Check the session of a WebSocket, which does not pass Django's middleware.

    Return `False` for a marked session whose record has ended or cannot be checked, and `True` for
    any other session.
    """
    mark = marks.load(session)
    if not mark:
        return True
    try:
        if server := connection.running():
            return server.is_active(mark.record)
        connection.require_development()
    except Unavailable as error:
        connection.log.error("%s", error)
    return False


def _read_session(request: HttpRequest) -> marks.RequestState:
    session = request.session
    was_accessed = session.accessed
    mark = marks.load(session)
    was_logged_in = auth.SESSION_KEY in session
    # Otherwise every page of the site would get `Vary: Cookie`.
    session.accessed = was_accessed
    return marks.RequestState(mark, was_logged_in)


def _presents_marked_session_as_token(request: HttpRequest) -> bool:
    """allauth's headless API also takes a session's key from a header, which would skip the check."""
    key = request.headers.get("x-session-token")
    if not key:
        return False
    return marks.SESSION_KEY in import_module(settings.SESSION_ENGINE).SessionStore(key)
