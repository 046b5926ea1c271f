"""The routes that start, find, read and amend runs."""

import asyncio
from typing import Annotated, Any, Literal
from urllib.parse import quote

from fastapi import FastAPI, Query, Request, Response

from analysis import InputError
from daq._laboratory import Laboratory
from daq._runs.catalogue import RunEntry
from daq._strict_json import strict_json
from daq._web import shapes, sheets
from daq._web.archive import Archive
from daq._web.server import answer, unless_known

Download = Literal["report.pdf", "results.xlsx", "results.ags", "csv.zip"]
SetDownload = Literal["report.pdf", "results.xlsx", "results.ags"]
Count = Annotated[int, Query(ge=0, lt=2**31)]
_MEDIA = {
    "report.pdf": "application/pdf",
    "results.xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "results.ags": "text/plain",
    "csv.zip": "application/zip",
}
_FILE: dict[int | str, dict[str, Any]] = {200: {"content": {kind: {} for kind in _MEDIA.values()}}, **shapes.REFUSALS}


def matching(entries: list[RunEntry], search: str) -> list[RunEntry]:
    def words(entry: RunEntry) -> str:
        own = (entry.run, entry.rig, entry.test, entry.state, entry.started, *entry.sample.values())
        return " ".join(str(each) for each in own if each).replace("_", " ").casefold()

    wanted = search.replace("_", " ").casefold().split()
    return [entry for entry in entries if not wanted or all(map(words(entry).__contains__, wanted))]


def attachment(body: bytes, stem: str, file: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(f'{stem}-{file}', safe='')}"
    return Response(body, media_type=_MEDIA[file], headers={"Content-Disposition": disposition})


def add(app: FastAPI, laboratory: Laboratory, archive: Archive) -> None:
    data, refusals = laboratory.lab.data, shapes.REFUSALS

    @app.get("/api/runs", response_model=list[shapes.Run], responses=refusals)
    async def runs(search: str = "", last: Count = 0) -> Response:
        """Oldest first. Every word of `search` must be in a run's name, rig, test, state, date or sample."""
        entries = list(laboratory.runs.values())
        return answer(
            await asyncio.to_thread(lambda: strict_json([each.payload() for each in matching(entries, search)[-last:]]))
        )

    @app.post("/api/runs", response_model=shapes.Run, responses=refusals)
    async def start(body: shapes.Start) -> Response:
        """Start a test."""
        source = await asyncio.to_thread(sheets.receive_sheet, body, data)
        return answer((await laboratory.start(body.rig, source)).payload())

    @app.post("/api/check", response_model=shapes.Checked, responses=refusals)
    async def check(body: shapes.Start) -> Response:
        """The stages and duration that a test would have, or its faults. Nothing is started."""
        return answer(await asyncio.to_thread(sheets.preview, body, laboratory.rig(body.rig).spec, data))

    @app.post("/api/runs/{run}/amend", response_model=shapes.Done, responses=refusals)
    async def amend(run: str, body: shapes.Amendment) -> Response:
        """Add what is known only afterwards, or change stages still to come."""
        entry, changes = archive.sound(run), sheets.as_written(body.changes)
        try:
            await asyncio.to_thread(sheets.check_amendment, entry.path, changes, data)
        except InputError as error:
            if not body.check:
                raise
            return answer({"message": "Checked.", "faults": sheets.faults(error)})
        if body.check:
            return answer({"message": "Checked.", "faults": []})
        await laboratory.amend(run, changes)
        return answer({"message": "Amended."})

    @app.get("/api/runs/{run}/readings", response_model=list[shapes.Reading], responses=refusals)
    async def readings(run: str, after: Count = 0) -> Response:
        """The scheduled readings whose `seq` is above `after`, as MQTT gives them."""
        return answer(await archive.read("records:readings", archive.sound(run), after))

    @app.get("/api/runs/{run}/events", response_model=list[shapes.Event], responses=refusals)
    async def events(run: str, after: Count = 0) -> Response:
        """The events whose `seq` is above `after`, as MQTT gives them."""
        return answer(await archive.read("records:events", archive.sound(run), after))

    @app.get("/api/runs/{run}/result", response_model=shapes.Result, responses=refusals)
    async def result(run: str) -> Response:
        """As `soildaq analyse --json` gives it; of a running test, so far."""
        entry = archive.sound(run)
        return answer(await archive.analyse("results:result", [entry], str(entry.path)))

    @app.get("/api/runs/{run}/files/{file}", response_class=Response, responses=_FILE)
    async def download(run: str, file: Download) -> Response:
        """The report or an export, made now from the run file."""
        entry = archive.sound(run)
        return attachment(await archive.write("downloads:write", file, str(entry.path), archive.style), run, file)

    @app.get("/page/runs/{run}", include_in_schema=False)
    async def course(request: Request, run: str, stage: Count = 0) -> Response:
        return unless_known(request, await archive.read("records:course", archive.sound(run), stage))

    @app.get("/page/runs/{run}/estimate", include_in_schema=False)
    async def estimate(run: str, stage: Count) -> Response:
        entry = archive.sound(run)
        return answer(await archive.analyse("results:estimate", [entry], str(entry.path), stage))

    @app.get("/page/runs/{run}/findings", include_in_schema=False)
    async def findings(request: Request, run: str) -> Response:
        entry = archive.sound(run)
        found = await archive.analyse("results:findings", [entry], str(entry.path), archive.style)
        return unless_known(request, found)

    @app.get("/api/sets", response_model=list[shapes.RunSet], responses=refusals)
    async def sets() -> Response:
        """The completed strength runs that share a sample, as `soildaq sets --json` gives them."""
        return answer(await archive.sets())

    @app.get("/api/sets/{name}/result", response_model=shapes.Result, responses=refusals)
    async def set_result(name: str) -> Response:
        """With the envelope."""
        path, members = await archive.members(name)
        return answer(await archive.analyse("results:result", members, path))

    @app.get("/api/sets/{name}/files/{file}", response_class=Response, responses=_FILE)
    async def set_download(name: str, file: SetDownload) -> Response:
        """The set's report or an export."""
        path, _ = await archive.members(name)
        return attachment(await archive.write("downloads:write", file, path, archive.style), name, file)

    @app.get("/page/sets/{name}/findings", include_in_schema=False)
    async def set_findings(request: Request, name: str) -> Response:
        path, members = await archive.members(name)
        return unless_known(request, await archive.analyse("results:findings", members, path, archive.style))
