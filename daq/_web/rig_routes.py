"""The routes for what the rigs are doing now."""

import time
from typing import Annotated, Any

from fastapi import FastAPI, Path, Request, Response

from daq._engine.actions import ACTIONS
from daq._engine.rig import Rig
from daq._laboratory import Laboratory
from daq._strict_json import strict_json
from daq._web import health, shapes
from daq._web.archive import Archive
from daq._web.server import answer
from daq._web.sheets import as_written

SHARED_FOR = 0.4  # s that pages share one status, so that twenty cost little more than one


def _for_the_page(rig: Rig) -> dict[str, Any]:
    run = rig.run
    coming = run.sequence.plan[run.sequence.position + 1 :] if run else []
    return {
        "stale": health.is_stale(rig),
        "next_stage_name": coming[0].name if coming else None,
        "halted": bool(run and (run.paused or run.alarm)),  # the disk's alarm halts nothing
        "motorised": not rig.spec.actuators.keys().isdisjoint(("axial_rate", "shear_rate")),
        "measuring": sorted(run.measuring) if run else [],
    }


def add(app: FastAPI, laboratory: Laboratory, archive: Archive) -> None:
    shared = (0.0, -1, b"")

    @app.get("/api/status", response_model=shapes.Status, responses=shapes.REFUSALS)
    async def status() -> Response:
        """What every rig is doing, as `soildaq status --json` gives it."""
        return answer(laboratory.status())

    @app.get("/page/live", include_in_schema=False)
    async def live(request: Request) -> Response:
        nonlocal shared
        if time.monotonic() - shared[0] > SHARED_FOR or shared[1] != archive.notices:
            archive.stay_ready()
            now = laboratory.status()
            now.update(simulated=laboratory.simulated, edition=archive.edition)
            for name, rig in laboratory.rigs.items():
                now["rigs"][name] |= _for_the_page(rig) | {"warning": archive.warnings.get(name)}
            shared = (time.monotonic(), archive.notices, strict_json(now))
        return answer(b'{"operator":%s,%s' % (strict_json(request.state.operator), shared[2][1:]))

    @app.post("/api/rigs/{rig}/{action}", response_model=shapes.Done, responses=shapes.REFUSALS)
    async def act(
        rig: str,
        action: Annotated[str, Path(json_schema_extra={"enum": list(ACTIONS)})],
        body: shapes.Action | None = None,
    ) -> Response:
        """An operator's action. It answers 409 if the rig has moved on from what the body says was seen."""
        body = body or shapes.Action.model_validate({})
        seen = body.model_dump(exclude={"text"}, exclude_unset=True)
        return answer({"message": await laboratory.act(rig, action, as_written(body.text), seen)})

    @app.get("/api/instruments", response_model=shapes.Instruments, responses=shapes.REFUSALS)
    async def instruments() -> Response:
        """Each channel's raw value and its failed polls since the daemon started, and when calibrations are due."""
        return answer(health.instruments(laboratory))
