"""Log in with your phone, on a Django site's own login."""

from .marks import Mark, mark_of
from .middleware import Middleware, is_session_active
from .protection import same_device_required
from .reports import end_sessions, note_passkey_login
from .signals import browser_enrolled

__all__ = [
    "Mark",
    "Middleware",
    "browser_enrolled",
    "end_sessions",
    "is_session_active",
    "mark_of",
    "note_passkey_login",
    "same_device_required",
]
