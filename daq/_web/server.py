"""Serving a page and its routes: what the daemon's dashboard and `watch --web` share."""

import asyncio
import socket
import zlib
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, nullcontext
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.types import ASGIApp

from analysis import InputError
from daq._errors import Conflict, NotFound, WorkError
from daq._lab.web import WebSettings
from daq._strict_json import strict_json

STATIC = Path(__file__).with_name("static")
# Windows takes these from a registry that often has scripts as plain text.
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def answer(data: Any, status: int = 200) -> Response:
    """JSON, unless it is encoded already. FastAPI's own encoder would hold the loop ten times as long."""
    return Response(data if isinstance(data, bytes) else strict_json(data), status, media_type="application/json")


def unless_known(request: Request, body: bytes, kind: str = "application/json") -> Response:
    """Spares a phone what it already has."""
    tag = f'"{len(body):x}-{zlib.crc32(body):x}"'
    if request.headers.get("if-none-match") == tag:
        return Response(status_code=304, headers={"ETag": tag})
    return Response(body, media_type=kind, headers={"ETag": tag})


def make_site(page: str, title: str, description: str = "", opened: Callable[[], None] = lambda: None) -> FastAPI:
    """An application with `page` at its root, and errors as {"detail": words}."""
    # FastAPI's pages for the description load their scripts from outside.
    app = FastAPI(title=title, description=description, version=version("soildaq"), openapi_url=None)
    files = _page_files()

    @app.exception_handler(InputError)
    @app.exception_handler(WorkError)
    async def refuse(request: Request, error: Exception) -> Response:
        kinds = ((NotFound, 404), (Conflict, 409), (InputError, 400), (WorkError, 500))
        return answer({"detail": str(error)}, next(status for kind, status in kinds if isinstance(error, kind)))

    @app.exception_handler(RequestValidationError)
    async def misshapen(request: Request, error: RequestValidationError) -> Response:
        faults = "; ".join(f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}" for fault in error.errors()[:10])
        return answer({"detail": f"{faults}. Send JSON, as /openapi.json describes"}, 422)

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def root(request: Request) -> Response:
        opened()
        return await static(request, page)

    @app.get("/static/{name}", include_in_schema=False)
    async def static(request: Request, name: str) -> Response:
        if name not in files:
            raise NotFound("no such file")
        return unless_known(request, files[name], _TYPES[Path(name).suffix])

    return app


def _page_files() -> dict[str, bytes]:
    """All read at the start, so that no request ever names a path."""
    # Found without being imported, since the package imports numpy.
    uplot = find_spec("uplot")
    assert uplot and uplot.origin
    charts = [Path(uplot.origin).with_name("static") / name for name in ("uPlot.iife.js", "uPlot.min.css")]
    return {path.name: path.read_bytes() for path in (*STATIC.iterdir(), *charts) if path.suffix in _TYPES}


def local_host(settings: WebSettings) -> str:
    """Where this PC itself reaches the server."""
    return _EVERYWHERE.get(settings.host, settings.host)


def link(settings: WebSettings, port: int, token: str | None) -> str:
    host = next(iter(settings.names), socket.gethostname()) if settings.host in _EVERYWHERE else settings.host
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/{f'?token={token}' if token else ''}"


@asynccontextmanager
async def serving(app: ASGIApp, settings: WebSettings, remedy: str) -> AsyncIterator[int]:
    """Serve for as long as the block lasts, and give the port."""
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server(
            (settings.host, settings.port), family=family, dualstack_ipv6=settings.host == "::"
        )
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).partition(" (while")[0]
        raise WorkError(f"cannot listen on {settings.host} port {settings.port} ({reason}); {remedy}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    config = uvicorn.Config(
        app,
        log_config=None,
        log_level="error",
        access_log=False,
        lifespan="off",
        ws="none",
        proxy_headers=False,
        server_header=False,
        limit_concurrency=400,
        timeout_graceful_shutdown=6,
    )
    config.load()
    server = uvicorn.Server(config)
    server.capture_signals = nullcontext  # type: ignore[method-assign,assignment]
    with listener:
        task = asyncio.create_task(server.serve([listener]), name="web")
        try:
            yield listener.getsockname()[1]
        finally:
            server.should_exit = True
            await task
