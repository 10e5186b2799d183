"""Finds this process's server, and passes requests and replies between Django and the server."""

import atexit
import logging
import os
import threading

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.request import split_domain_port

from ..program import DevelopmentServer
from ..server import BASE, TOO_LARGE, Reply, Server, Unavailable, browser_headers

log = logging.getLogger("crosslogin")

HOP_BY_HOP = {"connection", "content-length", "date", "keep-alive", "transfer-encoding"}

_lock = threading.Lock()
_server: Server | None = None
_development = False


def configure(*, development: bool) -> None:
    global _development
    _development = development
    if key := os.environ.get("CROSSLOGIN_API_KEY", "").strip():
        use(Server(os.environ.get("CROSSLOGIN_LISTEN", "").strip() or "127.0.0.1:8080", key))


def use(server: Server) -> None:
    global _server
    _server = server


def running() -> Server | None:
    """Return the server, unless none is configured or started."""
    has_stopped = isinstance(_server, DevelopmentServer) and not _server.is_running()
    return None if has_stopped else _server


def require_development() -> None:
    """Call this where no server runs, which only in development is no mistake."""
    if not _development:
        raise Unavailable(
            "DEBUG is off, so set CROSSLOGIN_API_KEY and run `crosslogin serve --adapter`."
        )


def required(request: HttpRequest) -> Server:
    """Return the server. In development, start it for the port that `request` came to."""
    with _lock:
        if server := running():
            return server
        require_development()
        public_url = os.environ.get("CROSSLOGIN_PUBLIC_URL") or _local_origin(request)
        started = DevelopmentServer({**os.environ, "CROSSLOGIN_PUBLIC_URL": public_url})
        atexit.register(started.stop)
        use(started)
        return started


def _local_origin(request: HttpRequest) -> str:
    # A login needs a host name, so 127.0.0.1 will not do.
    domain, port = split_domain_port(request.get_host())
    host = domain if domain.endswith(".localhost") else "localhost"
    return f"{request.scheme}://{host}:{port}".rstrip(":")


def forward(request: HttpRequest, path: str) -> HttpResponse:
    method = "POST" if request.method == "POST" else "GET"
    # A connection over a Unix socket has no IP address, and comes from this machine.
    peer = request.META.get("REMOTE_ADDR") or "127.0.0.1"
    headers = browser_headers(request.headers)
    body = request.read(TOO_LARGE) if method == "POST" else b""
    return relay(required(request).forward(method, path, headers, body, peer))


def error_page(request: HttpRequest, cause: str) -> HttpResponse:
    """Return one of the server's pages that say why a request is refused."""
    headers = browser_headers(request.headers)
    try:
        return relay(required(request).forward("GET", f"{BASE}stopped/{cause}", headers, b"", ""))
    except Unavailable as error:
        return unavailable(request, error)


def relay(reply: Reply) -> HttpResponse:
    response = HttpResponse(reply.body, status=reply.status)
    for name, value in reply.headers:
        if name.lower() == "set-cookie":
            response.cookies.load(value)
        elif name.lower() not in HOP_BY_HOP:
            earlier = response.get(name) if name.lower() == "vary" else None
            response[name] = f"{earlier}, {value}" if earlier else value
    return response


def unavailable(request: HttpRequest, error: Unavailable, page: str = "") -> HttpResponse:
    log.error("%s", error)
    sentence = "Logging in with a phone is unavailable at the moment. Try again shortly."
    headers = {"Cache-Control": "no-store", "Retry-After": "2"}
    if "text/html" in request.headers.get("accept", ""):
        return HttpResponse(page or sentence, status=503, headers=headers)
    body = {"error": "unavailable", "error_description": sentence}
    return JsonResponse(body, status=503, headers=headers)
