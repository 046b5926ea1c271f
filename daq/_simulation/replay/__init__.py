"""Replaying a record. Each test that can be replayed has a module here with `prepare(source)`."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NamedTuple

from analysis._documents import Document
from analysis._sheets import Source, make_source
from daq._engine.run import LiveRun
from daq._laboratory import Laboratory
from daq._simulation.soils import load_soil
from daq._simulation.virtual import built_in_lab, virtual_laboratory
from simulators._rigs import RigModel


class Replay(NamedTuple):
    sheet: dict[str, Any]  # of a test that takes its readings where the record has them
    model: Callable[[Callable[[], LiveRun | None]], RigModel]  # gives the record back, following the run
    unread: frozenset[str] = frozenset()  # channels that the record lacks


@asynccontextmanager
async def replaying(recorded: Source[Any]) -> AsyncIterator[tuple[Laboratory, Source[Any]]]:
    lab = built_in_lab(recorded, manual=False)
    if not find_spec(module := f"{__name__}.{recorded.sheet.test}"):
        raise recorded.error(("test",), "this test cannot be replayed; `soildaq analyse` takes its record directly")
    replay: Replay = import_module(module).prepare(recorded)
    source = make_source(Document(recorded.written.name, replay.sheet), recorded.path, standard=recorded.standard)
    ((name, spec),) = lab.rigs.items()
    channels = {role: channel for role, channel in spec.channels.items() if role not in replay.unread}
    lab = replace(lab, rigs={name: replace(spec, channels=channels)})
    async with virtual_laboratory(lab, load_soil(), 0) as (laboratory, bench):
        rig = laboratory.rigs[name]
        bench.models[name] = replay.model(lambda: rig.run)
        yield laboratory, source
