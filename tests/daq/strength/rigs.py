"""Short strength tests on the simulated rigs."""

from contextlib import asynccontextmanager
from dataclasses import asdict

import yaml

from analysis._methods import analyse_source
from daq._runs.source import open_any
from daq._simulation.operator import attending
from daq._simulation.soils import load_soil
from tests.daq.world import world

BRISK = {"docking_rate": "3 mm/min", "unloading_rate": "6 mm/min"}
CYLINDER = {"specimen": {"diameter": "50 mm", "height": "100 mm"}, **BRISK}
UNCONFINED = {"test": "unconfined", **CYLINDER}
CELL = {"test": "triaxial", "measure_height": "no", "pressure_rate": "25 kPa/s", "confining_time": "5 s", **CYLINDER}
UU = CELL | {"method": "UU", "cell_pressure": "100 kPa"}
# With no saturation, a minute's consolidation and 1 % of strain; for a soil that drains at once.
BARE = CELL | {
    "method": "CU",
    "effective_stress": "100 kPa",
    "back_pressure": "70 kPa",
    "saturate": "none",
    "consolidate": {"until": "time", "most": "1 min"},
    "strain_rate": "0.5 %/min",
    "stop": {"strain": "1 %"},
}
SHORT = BARE | {"saturate": {"least_wait": "20 s", "b_wait": "20 s"}, "saturated_b": "0.5"}
BOX = {
    "test": "direct_shear",
    "specimen": {"width": "60 mm", "height": "20 mm"},
    "normal_stress": "100 kPa",
    "soak": "none",
    "unloading_rate": "6 mm/min",
}


def without(sheet, *keys):
    return {key: value for key, value in sheet.items() if key not in keys}


@asynccontextmanager
async def started(folder, sheet, rig=None, soil="loose-sand", *, attended=False, **constants):
    async with world(folder, rig or sheet["test"], **asdict(load_soil(soil)) | constants) as lab:
        await lab.start(yaml.safe_dump(sheet))
        if attended:
            async with attending(lab.laboratory, lab.bench, lab.name, 1):
                yield lab
        else:
            yield lab


async def reach(lab, purpose, phase=None, step=2.0):
    def there():
        sequence = lab.run.sequence
        return (
            sequence.open and sequence.stage.purpose == purpose and phase in (None, vars(sequence.state).get("phase"))
        )

    await lab.until(there, step)


async def finished(lab, step=3600.0):
    """The specimen's results."""
    await lab.finish(step)
    return analyse_source(open_any(lab.paths[lab.name]))["specimens"][0]


async def messages(lab, kind):
    return [event.message for event in await lab.events(kind)]


async def stage_of(lab, purpose):
    return [stage for stage in await lab.stored("stages") if stage.purpose == purpose][-1]


async def readings_of(lab, purpose):
    number = (await stage_of(lab, purpose)).number
    return [reading for reading in await lab.stored("readings") if reading.stage == number]


def back_stayed_below_cell(model):
    """By the simulator's true pressures. Both die away towards nothing at the end."""
    return all(each.back <= each.cell + 0.01 for each in model.history)
