"""An oedometer record, as a test to run and a gauge that reads it back."""

from collections.abc import Callable

import numpy as np

from analysis._methods.oedometer import increment_readings
from analysis._sheets import Source
from analysis._sheets.oedometer import Sheet
from daq._engine.run import LiveRun
from daq._simulation.replay import Replay
from simulators._rigs.recorded import Recorded


def prepare(source: Source[Sheet]) -> Replay:
    curves, stresses, settlement = [], [], 0.0
    for increment in increment_readings(source):
        # Loggers repeat a time now and then, and a gauge can show only one value at once.
        times, first = np.unique(np.round(increment.time, 3), return_index=True)
        values = increment.settlement[first]
        if times[0] > 0:
            times, values = np.append(0.0, times), np.append(settlement, values)
        read_at = [f"{time:.3f} s" for time in times if time > 0] or ["1 s"]
        stresses.append({"stress": f"{increment.stress:.10g} kPa", "hold": read_at[-1], "read_at": read_at})
        curves.append((times.tolist(), values.tolist()))
        settlement = float(values[-1])
    sheet = source.written.without("readings", "curve", "run", "hold", "unload_to").data
    sheet |= {"seating": "none", "flood": "never", "stresses": stresses, "read_every": "36500 d"}

    def model(live: Callable[[], LiveRun | None]) -> Recorded:
        def place() -> tuple[int, float] | None:
            run = live()
            if run is None or run.sequence.position == 0 or run.sequence.finished:
                return None
            return run.sequence.position - 1, run.elapsed - run.sequence.origin if run.sequence.open else 0.0

        return Recorded("axial_displacement", curves, place)

    return Replay(sheet, model)
