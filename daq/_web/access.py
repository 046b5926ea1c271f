"""Who may ask what. Every request passes here before it reaches a route."""

import asyncio
import secrets
import socket
from contextlib import suppress
from ipaddress import ip_address
from typing import NamedTuple
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from daq._lab.web import WebSettings, is_loopback

MAX_BODY = 256 * 1024  # a sheet to run is a few hundred bytes
BODY_PATIENCE = 30.0  # s
_POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'"
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-cache, private"),
]


class Tokens(NamedTuple):
    operate: str | None
    view: str | None


class Refusal(Exception):
    def __init__(self, status: int, detail: str) -> None:
        headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
        self.response = JSONResponse({"detail": detail}, status, headers)


class Guard:
    """Leaves `operator`, whether the request's token may act, in the request's state."""

    def __init__(self, app: ASGIApp, settings: WebSettings, tokens: Tokens, remedy: str) -> None:
        self._app, self._settings, self._tokens, self._remedy = app, settings, tokens, remedy
        own = socket.gethostname().lower()
        self._names = {settings.host, *settings.names, own, f"{own.partition('.')[0]}.local"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        headers, looking = Headers(scope=scope), scope["method"] in ("GET", "HEAD")
        # The page's own files hold no data, and must load so that it can ask for the token.
        is_page = looking and (scope["path"] == "/" or scope["path"].startswith("/static/"))
        try:
            self._check_site(headers, is_page)
            if not is_page:
                scope["state"] = {"operator": self._check_token(headers, looking)}
            if not looking:
                receive = await _capped(headers, receive)
                # `curl -d` calls its JSON a form. No foreign page gains by this, since none can send the token.
                MutableHeaders(scope=scope)["content-type"] = "application/json"
        except Refusal as refusal:
            await refusal.response(scope, receive, send_with_policy)
        else:
            await self._app(scope, receive, send_with_policy)

    def _check_site(self, headers: Headers, is_page: bool) -> None:
        host, origin = headers.get("host", "").lower(), headers.get("origin", "").lower()
        if not self._is_ours(_hostname(f"//{host}")):
            raise Refusal(403, f"that host name is not known here; use the PC's address, or {self._remedy}")
        if origin:
            foreign = origin.partition("://")[2] != host and _hostname(origin) not in self._settings.names
        else:
            foreign = not is_page and headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if foreign:
            raise Refusal(403, "requests from other web sites are refused")

    def _is_ours(self, name: str) -> bool:
        if self._settings.private or is_loopback(name):
            return is_loopback(name)
        try:
            # Only a name can be pointed at this PC by a foreign site.
            return bool(ip_address(name))
        except ValueError:
            return name in self._names

    def _check_token(self, headers: Headers, looking: bool) -> bool:
        scheme, _, given = headers.get("authorization", "").partition(" ")
        operator, viewer = (
            bool(
                token and scheme.lower() == "bearer" and secrets.compare_digest(given.strip().encode(), token.encode())
            )
            for token in self._tokens
        )
        if operator or (looking and (viewer or self._settings.private)):
            return operator
        if viewer:
            raise Refusal(403, "this token may only look; use the operator's link")
        raise Refusal(401, "this needs the token; open the link that was printed at the start, or send it as a bearer")


def _hostname(url: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.username is None:
            return (parts.hostname or "").rstrip(".")
    return ""


async def _capped(headers: Headers, receive: Receive) -> Receive:
    """Read the whole body now, since one sent in chunks declares no length."""
    body, size, more = bytearray(), 0, True
    too_large = Refusal(413, f"the request is over {MAX_BODY // 1024} kB; a sheet to run holds no readings")
    if headers.get("expect") and int(headers.get("content-length", 0)) > MAX_BODY:
        raise too_large
    try:
        async with asyncio.timeout(BODY_PATIENCE):
            # Some excess is read and dropped: a client that is still sending would miss the answer.
            while more and size <= 64 * MAX_BODY:
                message = await receive()
                if message["type"] != "http.request":
                    raise Refusal(400, "the request was cut short")
                size, more = size + len(message["body"]), message["more_body"]
                body += message["body"] if size <= MAX_BODY else b""
    except TimeoutError:
        raise Refusal(408, "the request did not arrive in time") from None
    if size > MAX_BODY:
        raise too_large
    waiting: list[Message] = [{"type": "http.request", "body": bytes(body), "more_body": False}]

    async def replay() -> Message:
        return waiting.pop() if waiting else await receive()

    return replay
