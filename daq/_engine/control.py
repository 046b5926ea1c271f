"""From the stages' targets to the next outputs: ramps, trims, and the order that keeps a specimen safe. No I/O."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from daq._engine.drive import Drive
from daq._lab.actuators import Actuator
from daq._roles import MOTORS, PRESSURES, VALVES
from daq._runs.records import Values

RECOVERY_RATE = 5.0  # kPa/s for cell and back pressure, after power has reset them
RECOVERY_TIME = 10.0  # s to bring back a vertical stress
MARGIN = 5.0  # kPa that the cell leads the back pressure by, at least, while either moves
LOST_MARGIN = 10.0  # kPa below a failing cell pressure
NO_PRESSURE = 3.0  # kPa; less than this is a transducer's offset
LONGEST_STEP = 2.0  # s of ramp in one write, however late the poll
APPROACH = 0.25  # of the room beneath the cell, that the back pressure may take in one write
DWELL = 1.0  # s that a motor stands still before it runs the other way


class Write(NamedTuple):
    drive: Drive
    level: float
    output: float


class Control:
    def __init__(self, actuators: Mapping[str, Actuator]) -> None:
        self.drives = {role: Drive(actuator) for role, actuator in actuators.items()}
        self.halted = False  # motors stopped, ramps frozen, pressures held
        self.cell_lost = False
        self._time: float | None = None
        self._cell_before: float | None = None
        self._motors, self._pressures, self._valves = (
            [self.drives[role] for role in roles if role in self.drives] for roles in (MOTORS, PRESSURES, VALVES)
        )
        self.motorised = bool(self._motors)
        self._independent = self.drives.keys() <= {"vertical_stress", "flood"}

    @property
    def recovering(self) -> bool:
        for drive in self._pressures:  # noqa: SIM110 (asked several times a poll, and a generator is slower)
            if drive.recovering:
                return True
        return False

    @property
    def arrived(self) -> dict[str, float]:
        return {role: drive.arrived for role, drive in self.drives.items() if drive.arrived is not None and drive.known}

    @property
    def moving(self) -> bool:
        return any(drive.target is not None and drive.level != self._goal(drive) for drive in self._pressures)

    @property
    def motor_may_be_running(self) -> bool:
        return any(drive.level != 0 or (not drive.known and drive.target is not None) for drive in self._motors)

    def stop_motors(self, now: float) -> None:
        for drive in self._motors:
            drive.demand(0.0, None, now)

    def was_reset(self, drive: Drive) -> None:
        drive.recovering = drive in self._pressures
        self.cell_lost &= drive.actuator.role != "cell_pressure"

    def doubt_pressures(self) -> None:
        """Have them read back before anything more is written."""
        for drive in self._pressures:
            drive.known = False

    def release(self) -> None:
        self.halted = self.cell_lost = False
        for drive in self._pressures:
            if drive.fallback is not None:
                drive.fallback, drive.recovering = None, True
            # A pressure that was brought down for safety goes back the way a lost one does.
            drive.recovering |= drive.arrived is not None and drive.level != drive.target

    def stops(self) -> list[Write]:
        """What cannot wait for the disk, or for a read-back."""
        hold = self.halted or self.recovering
        stops = []
        for drive in self._motors:
            running = drive.level != 0 if drive.known else drive.target is not None
            # A motor is stopped before it is reversed.
            if running and (hold or not drive.target or drive.target * drive.level < 0):
                stops.append(Write(drive, 0.0, 0.0))
        return stops

    def writes(self, values: Values, now: float) -> list[Write]:
        """In order: valves that shut, pressures, valves that open, motors."""
        step = now - self._time if self._time is not None else 0.0
        self._time = now
        if self._independent and self._at_rest(values, now):
            return []
        levels = self._pressure_levels(values, min(step, LONGEST_STEP), now)
        unsafe = self.cell_lost or any(d.recovering for d in self._pressures if d.actuator.role != "vertical_stress")
        valves = {d: 0.0 if unsafe and d.actuator.role == "drainage" else d.target for d in self._valves}
        free = [] if self.halted or self.recovering else self._motors
        motors = {d: d.target for d in free if now - d.last_run[0] >= DWELL or (d.target or 0) * d.last_run[1] >= 0}
        shut = {drive: level for drive, level in valves.items() if level == 0}
        writes = []
        for drive, level in (shut | levels | valves | motors).items():
            if level is not None and drive.known:
                output = drive.speed(level, step) if drive in motors else drive.output(level)
                if output != drive.written or level != drive.level:
                    writes.append(Write(drive, level, output))
                else:
                    drive.note_arrival(now)
        return writes

    def _at_rest(self, values: Values, now: float) -> bool:
        """An oedometer's usual state: every output stands at its target, and only the trim has to be minded."""
        for drive in self.drives.values():
            if drive.target is not None and not drive.at_rest:
                return False
        for drive in self._pressures:
            if drive.target is not None:
                self._trim(drive, values, now)  # a new trim is written at the next poll
        return True

    def _trim(self, drive: Drive, values: Values, now: float) -> None:
        measured = values.get(drive.actuator.role)
        standing = drive.level == drive.target or drive.held_back
        if measured is not None and standing and drive.level > 0 and not self.cell_lost:
            drive.trim_against(measured, now)
        else:
            drive.forget_samples()

    def _goal(self, drive: Drive) -> float:
        if drive.fallback is not None:
            return drive.fallback
        frozen = self.cell_lost or (self.halted and not drive.recovering)
        return drive.level if drive.target is None or frozen else drive.target

    def _rate(self, drive: Drive) -> float:
        if drive.fallback is not None:
            return math.inf
        if not drive.recovering:
            return drive.rate
        vertical = drive.actuator.role == "vertical_stress"
        return min(drive.actuator.ramp, max(1.0, (drive.target or 0) / RECOVERY_TIME) if vertical else RECOVERY_RATE)

    def _pressure_levels(self, values: Values, step: float, now: float) -> dict[Drive, float]:
        driven = [drive for drive in self._pressures if drive.target is not None]
        # One pressure must not run on while its partner cannot be reached.
        blind = not all(drive.known for drive in driven)
        levels = {}
        for drive in driven:
            gap, rate = self._goal(drive) - drive.level, self._rate(drive)
            reach = math.inf if rate == math.inf else rate * step
            if blind and drive.fallback is None:
                levels[drive] = drive.level
            else:
                levels[drive] = self._goal(drive) if abs(gap) <= reach else drive.level + math.copysign(reach, gap)
            self._trim(drive, values, now)
        wanted = dict(levels)
        self._keep_back_below_cell(levels, values)
        for drive, level in levels.items():
            if level == wanted[drive]:
                drive.held_back = None
            elif drive.held_back is None or abs(level - drive.held_back[1]) > MARGIN:
                drive.held_back = now, level
        falling = any(level < drive.level for drive, level in levels.items())
        return dict(reversed(levels.items())) if falling else levels

    def _keep_back_below_cell(self, levels: dict[Drive, float], values: Values) -> None:
        cell, back = self.drives.get("cell_pressure"), self.drives.get("back_pressure")
        cell_now, back_now = values.get("cell_pressure"), values.get("back_pressure")
        fall = self._cell_before - cell_now if self._cell_before is not None and cell_now is not None else 0.0
        self._cell_before = cell_now
        margin = MARGIN
        if cell in levels and back in levels and cell and back:
            margin = min(MARGIN, max(0.0, self._goal(cell) - self._goal(back)) / 2)
        elif back and back.target is not None and cell_now is not None and cell_now > back.target + 1.0:
            margin = min(MARGIN, (cell_now - back.target) / 2)
        if cell and cell in levels and levels[cell] < cell.level:
            beneath = max(back_now or 0.0, levels[back] if back and back in levels else 0.0)
            if beneath > NO_PRESSURE:
                levels[cell] = min(cell.level, max(levels[cell], beneath + (margin or MARGIN)))
        if back and back in levels:
            above = [level for level in (cell_now, levels.get(cell) if cell else None) if level is not None]
            if above and levels[back] > back.level:
                levels[back] = max(back.level, min(levels[back], min(above) - margin))
            if cell_now is not None and back_now is not None and levels[back] > back.level:
                # A regulator that gives more than it is told would pass the cell while its setpoint was still below.
                levels[back] = min(levels[back], back.level + APPROACH * max(0.0, cell_now - margin - back_now))
            # A cell that is falling away from its setpoint is headed off before the two meet.
            sagging = cell and cell.arrived is not None and cell_now is not None and cell_now < cell.level - margin
            ahead = 2.0 + 4 * max(0.0, fall) if sagging else -1.0
            if cell_now is not None and (self.cell_lost or cell_now < back.level + ahead):
                levels[back] = max(0.0, min(levels[back], cell_now - max(LOST_MARGIN, 5 * fall)))
            elif cell and cell in levels and (cell.recovering or cell.fallback is not None):
                levels[back] = max(0.0, min(levels[back], levels[cell] - margin))
            back.recovering |= back.arrived is not None and levels[back] < back.level and back.fallback is None

    def dump(self) -> dict[str, Any]:
        return {"cell_lost": self.cell_lost, "drives": {role: drive.dump() for role, drive in self.drives.items()}}

    def restore(self, saved: Mapping[str, Any]) -> None:
        self.cell_lost = saved["cell_lost"]
        for role, drive in saved["drives"].items():
            self.drives[role].restore(drive)
