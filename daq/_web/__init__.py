"""The HTTP API."""

import asyncio
import secrets
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, nullcontext
from pathlib import Path
from typing import Annotated, Any

import uvicorn
from fastapi import Depends, FastAPI, Header, HTTPException, Request
from fastapi.responses import JSONResponse
from pydantic import BaseModel

from analysis import InputError
from analysis._documents import Document
from analysis._sheets import make_source
from daq import _data_folder
from daq._errors import Conflict, NotFound, WorkError
from daq._laboratory import Laboratory


class Action(BaseModel):
    text: str = ""
    run: str | None = None
    stage: int | None = None
    prompt_id: int | None = None


class Start(BaseModel):
    rig: str
    sheet: str  # YAML
    name: str = "sheet"  # of its file, for messages
    standard: dict[str, Any] | None = None  # the defaults from a user's own standard


class Amendment(BaseModel):
    changes: dict[str, Any]


def make_app(laboratory: Laboratory, token: str) -> FastAPI:
    app = FastAPI()

    def authorised(authorization: Annotated[str, Header()] = "") -> None:
        if not secrets.compare_digest(authorization.encode(), f"Bearer {token}".encode()):
            raise HTTPException(401, "this needs the token from the data folder")

    @app.exception_handler(InputError)
    @app.exception_handler(WorkError)
    async def refuse(request: Request, error: Exception) -> JSONResponse:
        return JSONResponse(
            {"detail": str(error)}, {NotFound: 404, Conflict: 409, WorkError: 500}.get(type(error), 400)
        )

    @app.get("/api/status")
    async def status() -> dict[str, Any]:
        return laboratory.status()

    @app.get("/api/runs")
    async def runs() -> list[dict[str, Any]]:
        return [entry.payload() for entry in laboratory.runs.values()]

    @app.post("/api/runs", dependencies=[Depends(authorised)])
    async def start(body: Start) -> dict[str, Any]:
        sheet = Document.parse(body.sheet, body.name)
        standard = Document(str(sheet.data.get("standard")), body.standard) if body.standard else None
        return (await laboratory.start(body.rig, make_source(sheet, Path(body.name), standard=standard))).payload()

    @app.post("/api/runs/{run}/amend", dependencies=[Depends(authorised)])
    async def amend(run: str, body: Amendment) -> dict[str, str]:
        await laboratory.amend(run, body.changes)
        return {"message": "Amended."}

    @app.post("/api/rigs/{rig}/{action}", dependencies=[Depends(authorised)])
    async def act(rig: str, action: str, body: Action | None = None) -> dict[str, str]:
        body = body or Action()
        return {
            "message": await laboratory.act(
                rig, action, body.text, body.model_dump(exclude={"text"}, exclude_none=True)
            )
        }

    return app


@asynccontextmanager
async def serve_web(laboratory: Laboratory) -> AsyncIterator[str]:
    """Serve for as long as the block lasts, and give the link to open."""
    lab, settings = laboratory.lab, laboratory.lab.entry.web
    token = _data_folder.token(lab.data)
    try:
        listener = socket.create_server((settings.host, settings.port))
    except OSError as error:
        raise WorkError(
            f"cannot listen on port {settings.port} ({error.strerror}); change web.port in {lab.path}"
        ) from None
    port = listener.getsockname()[1]
    server = uvicorn.Server(
        uvicorn.Config(make_app(laboratory, token), log_config=None, access_log=False, lifespan="off")
    )
    server.capture_signals = nullcontext  # type: ignore[method-assign,assignment]
    task = asyncio.create_task(server.serve([listener]))
    _data_folder.write_json(lab.data / _data_folder.CONTACT, {"host": settings.host, "port": port})
    try:
        yield f"http://{settings.host}:{port}/"
    finally:
        server.should_exit = True
        await task
