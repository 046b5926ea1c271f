"""A simulated technician, who does what the prompts ask."""

import asyncio
import math
import random
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from daq._clock import Sleeper
from daq._engine.actions import act
from daq._laboratory import Laboratory, Notice
from daq._roles import MOTORS
from daq._simulation.bench import Bench

REACTION = (10.0, 40.0)  # s to walk over and do it
SETTLING = 6.0  # s
PATIENCE = 150.0  # s before confirming what the channels should have shown


@asynccontextmanager
async def attending(laboratory: Laboratory, bench: Bench, rig: str, seed: int) -> AsyncIterator[None]:
    with laboratory.clock.sleeper() as sleeper:

        def hear(notice: Notice) -> None:
            if notice.kind == "state" and notice.rig == rig:
                sleeper.wake()

        with laboratory.listening(hear):
            task = asyncio.create_task(_attend(laboratory, bench, rig, random.Random(seed), sleeper), name="operator")
            try:
                yield
            finally:
                task.cancel()
                await asyncio.gather(task, return_exceptions=True)


async def _attend(laboratory: Laboratory, bench: Bench, name: str, chance: random.Random, sleeper: Sleeper) -> None:
    rig, clock = laboratory.rigs[name], laboratory.clock

    async def still_showing(number: int, seconds: float) -> bool:
        until = clock.now() + seconds
        while (run := rig.run) and run.prompt and run.prompts == number and not (run.paused or run.alarm):
            if clock.now() >= until:
                return True
            await sleeper.sleep_until(until)
        return False

    while True:
        if not (run := rig.run) or not (prompt := run.prompt) or run.paused or run.alarm or run.confirmed:
            # A confirmation that leaves the prompt as it was makes no notice.
            await sleeper.sleep_until(clock.now() + PATIENCE if run and run.confirmed else math.inf)
            continue
        number = run.prompts
        # Someone who runs a motor by hand stays beside it.
        if await still_showing(number, 2.0 if prompt.wants.keys() & MOTORS else chance.uniform(*REACTION)):
            for role, value in prompt.wants.items():
                bench.models[name].drive(role, value, clock.now())
            # A regulator is turned until its gauge reads right.
            for role in prompt.wants.keys() & {"cell_pressure", "back_pressure"}:
                if prompt.wants[role] and await still_showing(number, SETTLING):
                    model, wanted = bench.models[name], prompt.wants[role]
                    model.drive(role, 2 * wanted - model.measure(role, clock.now()), clock.now())
            if not prompt.seen or await still_showing(number, PATIENCE):
                act(rig, "confirm")
                rig.wake()
