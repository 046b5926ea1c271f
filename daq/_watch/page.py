"""The board in a browser. It only looks."""

import os
import secrets
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

from fastapi import Response

from daq._lab.web import WebSettings
from daq._web.access import Guard, Tokens
from daq._web.server import answer, link, make_site, serving

TOKEN_VARIABLE = "SOILDAQ_WATCH_TOKEN"


@asynccontextmanager
async def serve_page(settings: WebSettings, view: Callable[[], dict[str, Any]]) -> AsyncIterator[str]:
    """Serve for as long as the block lasts, and give the link to open."""
    app = make_site("watch.html", "soildaq watch")

    @app.get("/api/status")
    @app.get("/page/live")
    async def status() -> Response:
        return answer(view())

    token = None if settings.private else os.environ.get(TOKEN_VARIABLE) or secrets.token_urlsafe(24)
    guarded = Guard(app, settings, Tokens(None, token), "give the name with --name")
    async with serving(guarded, settings, "change --host or --port") as port:
        yield link(settings, port, token)
