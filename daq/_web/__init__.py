"""The dashboard and the HTTP API."""

import asyncio
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from fastapi import FastAPI, Response

from daq import _data_folder
from daq._errors import WorkError
from daq._lab import Lab
from daq._laboratory import Laboratory
from daq._web import rig_routes, run_routes
from daq._web.access import Guard, Tokens
from daq._web.archive import Archive
from daq._web.server import answer, link, local_host, make_site, serving

VIEW_TOKEN = "view-token"
_DESCRIPTION = (
    "Every POST needs `Authorization: Bearer TOKEN`, with the token from the data folder. Beyond loopback so does "
    "every GET, for which the view-only token will do. Values are in mm, kN, kPa, cm³ and s."
)


def make_app(laboratory: Laboratory, archive: Archive) -> FastAPI:
    app = make_site("index.html", "soildaq", _DESCRIPTION, archive.prepare)
    rig_routes.add(app, laboratory, archive)
    run_routes.add(app, laboratory, archive)

    @app.get("/openapi.json", include_in_schema=False)
    async def description() -> Response:
        described = await asyncio.to_thread(app.openapi)
        described["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        return answer(described | {"security": [{"token": []}]})

    return app


@contextmanager
def _writing_in(data: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise WorkError(
            f"{data}: cannot be written ({error.strerror}); check its free space and permissions, then start again. "
            "Unfinished runs will resume."
        ) from None


@asynccontextmanager
async def serve_web(laboratory: Laboratory) -> AsyncIterator[str]:
    """Serve for as long as the block lasts, and give the link to open, which holds the operator's token."""
    lab, settings = laboratory.lab, laboratory.lab.entry.web
    with _writing_in(lab.data):
        tokens = Tokens(_data_folder.token(lab.data), _data_folder.token(lab.data, VIEW_TOKEN))
    archive = Archive(laboratory)
    app = Guard(make_app(laboratory, archive), settings, tokens, "add the name to web.names in the lab file")
    with laboratory.listening(archive.hear):
        async with serving(app, settings, f"change web.host or web.port in {lab.path}") as port:
            with _writing_in(lab.data):
                _data_folder.write_json(lab.data / _data_folder.CONTACT, {"host": local_host(settings), "port": port})
            try:
                yield link(settings, port, tokens.operate)
            finally:
                await archive.close()


def view_link(lab: Lab, operator_link: str) -> str | None:
    """The link that may only look. On loopback looking needs none."""
    if lab.entry.web.private:
        return None
    return link(lab.entry.web, urlsplit(operator_link).port or 0, _data_folder.token(lab.data, VIEW_TOKEN))
