"""Keeps a marked session from changing how its account logs in.

Such a session may be on a borrowed computer, or may have come through a phishing relay.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from asgiref.sync import iscoroutinefunction, sync_to_async
from django.conf import settings
from django.contrib.auth import get_user_model
from django.http import HttpRequest

from .connection import error_page
from .marks import mark_of

View = TypeVar("View", bound=Callable[..., Any])

#: The views in these packages are refused, except those below. A later version's new view is
#: therefore refused too.
ACCOUNT_PACKAGES = (
    "allauth.account.",
    "allauth.headless.",
    "allauth.mfa.",
    "allauth.socialaccount.views",
    "allauth.usersessions.",
    "two_factor.plugins.",
    "two_factor.views.core.",
    "two_factor.views.profile.",
)
OPEN_VIEW_CLASSES = {"allauth.account.views.LogoutView", "two_factor.views.core.LoginView"}
ALLAUTH_OPEN_VIEWS = {
    *("account_login", "account_logout", "account_signup", "account_inactive"),
    *("account_reauthenticate", "mfa_reauthenticate", "mfa_reauthenticate_webauthn"),
    *("account_confirm_email", "account_reset_password", "account_reset_password_done"),
    *("socialaccount_login_cancelled", "socialaccount_login_error"),
    *("config", "current_session"),
}
#: The beginnings of the names of the admin's views for the models of allauth and django-otp.
ADMIN_VIEWS = (
    *("account_", "socialaccount_", "mfa_", "auth_user_password_change"),
    *("otp_", "phonenumber_", "two_factor_"),
)


def same_device_required(view: View) -> View:
    """Refuse a marked session in a view of the site's own."""

    def protected(request: HttpRequest, /, *args: object, **kwargs: object) -> object:
        return error_page(request, "marked") if mark_of(request) else view(request, *args, **kwargs)

    async def protected_async(request: HttpRequest, /, *args: object, **kwargs: object) -> object:
        if mark_of(request):
            return await sync_to_async(error_page)(request, "marked")
        return await view(request, *args, **kwargs)

    return cast(View, wraps(view)(protected_async if iscoroutinefunction(view) else protected))


def changes_how_to_log_in(request: HttpRequest) -> bool:
    """Return whether the request is for a stock view for passwords, email or linked accounts."""
    match = request.resolver_match
    if match is None or not _is_on():
        return False
    name = match.url_name or ""
    if "admin" in match.app_names:
        user = get_user_model()._meta
        user_views = f"{user.app_label}_{user.model_name}_"
        return name == "password_change" or name.startswith((user_views, *ADMIN_VIEWS))

    # With allauth as an OpenID Connect provider, this view lets another device in.
    if "idp" in match.namespaces and name == "device_authorization":
        return True

    # A site often puts a subclass of a stock view under a name of its own.
    view_class = getattr(match.func, "view_class", None)
    views = view_class.__mro__ if view_class else [match.func]
    origins = [f"{view.__module__}.{getattr(view, '__name__', '')}" for view in views]
    if "django.contrib.auth.views.PasswordChangeView" in origins:
        return True
    is_open = name in ALLAUTH_OPEN_VIEWS or not OPEN_VIEW_CLASSES.isdisjoint(origins)
    return not is_open and any(origin.startswith(ACCOUNT_PACKAGES) for origin in origins)


def on_social_login(request: HttpRequest, sociallogin: Any, **_: object) -> None:
    """Refuse to link an account, which allauth does in the same views as a social login."""
    from allauth.core.exceptions import ImmediateHttpResponse

    if _is_on() and mark_of(request) and sociallogin.state.get("process") == "connect":
        raise ImmediateHttpResponse(error_page(request, "marked"))


def _is_on() -> bool:
    return bool(getattr(settings, "CROSSLOGIN_PROTECT_ACCOUNT_VIEWS", True))
