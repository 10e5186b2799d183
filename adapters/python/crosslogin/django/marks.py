"""The mark on a session that came from a cross-device login."""

from dataclasses import asdict, dataclass, field

from django.contrib.sessions.backends.base import SessionBase
from django.http import HttpRequest

SESSION_KEY = "_crosslogin"


@dataclass(frozen=True)
class Mark:
    #: The id of the session's record on Crosslogin's server.
    record: str
    #: How relay protection let the browser in: "near", "known" or "opened".
    trust: str
    #: How the session was let in, such as "enrolled" or "same_network".
    acr: str = "unchecked"
    #: Whether the computer is not the person's own. The session then ends with the browser.
    borrowed: bool = False


@dataclass
class RequestState:
    """What the adapter knows during one request. It outlives a flush of the session."""

    mark: Mark | None = None
    was_logged_in: bool = False
    by_passkey: bool = False
    #: `Set-Cookie` headers for the response.
    cookies: list[str] = field(default_factory=list)


def state_of(request: HttpRequest) -> RequestState | None:
    """Return `None` for a request that has not passed the middleware, as in `force_login`."""
    state: RequestState | None = getattr(request, "_crosslogin", None)
    return state


def begin(request: HttpRequest, state: RequestState) -> None:
    vars(request)["_crosslogin"] = state


def mark_of(request: HttpRequest) -> Mark | None:
    """Return the session's mark, if the person logged in with another device."""
    state = state_of(request)
    return state.mark if state else None


def load(session: SessionBase) -> Mark | None:
    stored = session.get(SESSION_KEY)
    return Mark(**stored) if stored else None


def store(request: HttpRequest, mark: Mark) -> None:
    request.session[SESSION_KEY] = asdict(mark)
    if mark.borrowed:
        request.session.set_expiry(0)
