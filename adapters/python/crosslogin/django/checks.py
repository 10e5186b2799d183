"""System checks for the two mistakes that would otherwise show only as a 404."""

from django.conf import settings
from django.core import checks
from django.shortcuts import resolve_url
from django.urls import NoReverseMatch, Resolver404, resolve


def check_urls(**_: object) -> list[checks.CheckMessage]:
    problems: list[checks.CheckMessage] = []
    if _view_name("/crosslogin/vouch") != "crosslogin:vouch":
        hint = 'Add urlpatterns.insert(0, path("", include("crosslogin.django.urls"))) to urls.py.'
        problems.append(checks.Warning("Crosslogin's views are missing.", hint, id="crosslogin.W001"))
    try:
        login_url = resolve_url(settings.LOGIN_URL).split("?")[0]
    except NoReverseMatch:
        login_url = "/" + str(settings.LOGIN_URL)
    if login_url.startswith("/") and _view_name(login_url) is None:
        message = f"A phone that is not logged in is sent to {login_url}, which does not exist."
        hint = 'Set LOGIN_URL to your login page, such as "admin:login".'
        problems.append(checks.Warning(message, hint, id="crosslogin.W002"))
    return problems


def _view_name(path: str) -> str | None:
    try:
        return resolve(path).view_name
    except Resolver404:
        return None
