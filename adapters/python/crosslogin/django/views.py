"""The vouch view, the redeem view, and the way through to the server's public routes."""

import json
from collections.abc import Callable
from functools import wraps
from urllib.parse import quote

from django.apps import apps
from django.conf import settings
from django.contrib import auth
from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import resolve_url
from django.utils.crypto import constant_time_compare, salted_hmac
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_GET, require_http_methods

from ..server import BASE, PUBLIC_ROUTE, TOO_LARGE, WELL_KNOWN, Unavailable, browser_headers
from . import connection, marks, reports, resume
from .signals import browser_enrolled

#: Where django-otp keeps the second factor that a session has passed. Without this value, a site that
#: requires a second factor would send the computer back to its login page.
OTP_SESSION_KEY = "otp_device_id"


def adapter_view(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    # The server does the CSRF check, for which it gets the request's headers.
    @csrf_exempt
    @require_http_methods(["GET", "HEAD", "POST"])
    @wraps(view)
    def wrapper(request: HttpRequest, **arguments: str) -> HttpResponse:
        try:
            return view(request, **arguments)
        except Unavailable as error:
            return connection.unavailable(request, error)

    # What `login_not_required` does, which Django has only from 5.1.
    vars(wrapper)["login_required"] = False
    return wrapper


@transaction.non_atomic_requests
@adapter_view
def public(request: HttpRequest, route: str) -> HttpResponse:
    if not PUBLIC_ROUTE.fullmatch(route):
        raise Http404
    return connection.forward(request, BASE + quote(route))


@adapter_view
def well_known(request: HttpRequest) -> HttpResponse:
    return connection.forward(request, WELL_KNOWN)


@never_cache
@adapter_view
def vouch(request: HttpRequest) -> HttpResponse:
    user = request.user
    if request.method != "POST":
        if not user.is_authenticated:
            return resume.set_cookie(request, redirect_to_login(request.get_full_path()))
        return resume.clear_cookie(connection.forward(request, f"{BASE}vouch"))

    report = {
        "headers": browser_headers(request.headers),
        "body": _json_body(request),
        "marked": marks.mark_of(request) is not None,
        "account": None,
    }
    # A user who has no session, as with a bearer token, must not gain one.
    backend = request.session.get(auth.BACKEND_SESSION_KEY)
    if backend and isinstance(user, AbstractBaseUser) and user.is_active:
        report["account"] = reports.account_of(user)
        otp = request.session.get(OTP_SESSION_KEY)
        report["data"] = json.dumps({"backend": backend, "stamp": _password_stamp(user), "otp": otp})
    reply = connection.required(request).call("vouch", report)
    if reply.json().get("status") == "log_out":
        auth.logout(request)
    return connection.relay(reply)


@never_cache
@require_GET
@adapter_view
def redeem(request: HttpRequest) -> HttpResponse:
    report = {"headers": browser_headers(request.headers), "code": request.GET.get("code", "")}
    redeemed = connection.required(request).call("redeem", report).json()
    if redeemed.get("status") != "redeemed":
        return connection.error_page(request, "expired")

    mark = marks.Mark(redeemed["record"], redeemed["trust"], redeemed["acr"], redeemed["borrowed"])
    data = json.loads(redeemed["data"] or "{}")
    user = _active_user(redeemed["account"]["id"], data)
    state = marks.state_of(request)
    if user is None or state is None:
        reports.end_record(mark)
        return connection.error_page(request, "inactive")
    if state.was_logged_in:
        # Otherwise Django would keep the session's key, and whatever the earlier login had earned.
        auth.logout(request)
    state.mark = mark
    state.cookies += redeemed["cookies"]
    auth.login(request, user, data["backend"])
    if data.get("otp"):
        request.session[OTP_SESSION_KEY] = data["otp"]
    if apps.is_installed("allauth.usersessions"):
        # allauth lists only the sessions of its own logins, and can sign out only those that it lists.
        from allauth.usersessions.models import UserSession

        UserSession.objects.create_from_request(request)
    if redeemed["enrolled_browser"]:
        browser_enrolled.send(sender=type(user), request=request, user=user)
    return HttpResponseRedirect(redeemed["return_path"] or resolve_url(settings.LOGIN_REDIRECT_URL))


def _active_user(account_id: str, data: dict[str, str]) -> AbstractBaseUser | None:
    """Load the user as Django would for the phone's session, whose password must not have changed."""
    if data.get("backend") not in settings.AUTHENTICATION_BACKENDS:
        return None
    user_id = auth.get_user_model()._meta.pk.to_python(account_id)
    user: AbstractBaseUser | None = auth.load_backend(data["backend"]).get_user(user_id)
    if user and user.is_active and constant_time_compare(_password_stamp(user), data["stamp"]):
        return user
    return None


def _password_stamp(user: AbstractBaseUser) -> str:
    return salted_hmac(__name__, user.get_session_auth_hash(), algorithm="sha256").hexdigest()


def _json_body(request: HttpRequest) -> object:
    """Return `None` for a body that is not JSON, which the server then refuses."""
    try:
        return json.loads(request.read(TOO_LARGE))
    except (ValueError, RecursionError):
        return None
