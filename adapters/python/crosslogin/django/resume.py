"""Brings a phone back to the vouch view, even if the site's login page ignores `next`."""

import re

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect

from ..server import BASE

COOKIE = "crosslogin-resume"
#: In seconds, as long as the server's scan cookie lasts.
LIFETIME = 15 * 60
LOGIN_ID = re.compile(r"[\w-]{43}", re.ASCII)


def set_cookie(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    login = request.GET.get("login", "")
    if LOGIN_ID.fullmatch(login):
        response.set_cookie(COOKIE, login, LIFETIME, httponly=True, samesite="Lax")
    return response


def clear_cookie(response: HttpResponse) -> HttpResponse:
    response.delete_cookie(COOKIE)
    return response


def redirect_to_vouch(request: HttpRequest) -> HttpResponse | None:
    """Answer the first page that a phone loads after its login."""
    login = request.COOKIES.get(COOKIE, "")
    is_page = request.method == "GET" and "text/html" in request.headers.get("accept", "")
    # A page whose URL still has the return path, such as a second factor's, must be shown.
    if not is_page or not LOGIN_ID.fullmatch(login) or login in request.get_full_path():
        return None
    if request.path.startswith(BASE):
        return None
    return clear_cookie(HttpResponseRedirect(f"{BASE}vouch?login={login}"))
