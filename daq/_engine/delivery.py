"""Getting setpoints to the actuators, and making sure that they are still there."""

import math
from collections.abc import Callable

from daq._engine.control import Control, Write
from daq._engine.drive import Drive
from daq._engine.station import Poll, Station
from daq._lab import RigSpec
from daq._roles import MOTORS
from drivers import DriverError

READ_BACK_EVERY = 5.0  # s; a device that lost power for a moment answers as if nothing had happened
REVERSE_WITHIN = 0.05  # of a reversing gauge's span


class Delivery:
    def __init__(self, rig: RigSpec, station: Station, control: Control, now: Callable[[], float]) -> None:
        self._rig, self._station, self.control, self._now = rig, station, control, now
        self._checked = -math.inf
        self._reversed_at: dict[str, bool] = {}  # the end of its travel at which each gauge last turned

    def distrust(self) -> None:
        """Read every output back before anything more is written."""
        self._checked = -math.inf

    def doubts(self, now: float) -> bool:
        """Whether any output may need reading back."""
        for drive in self.control.drives.values():
            if not drive.known:
                return True
        return now - self._checked >= READ_BACK_EVERY

    async def read_back(self, now: float) -> list[tuple[Drive, float, float]]:
        """Outputs that something else has changed, each with what it held and what it holds now."""
        due = now - self._checked >= READ_BACK_EVERY
        self._checked = now if due else self._checked
        changed = []
        for drive in self.control.drives.values():
            watched = drive.target is not None or drive.actuator.role in MOTORS
            if not drive.known or (due and watched):
                before = drive.level if drive.known else drive.target
                try:
                    value = await self._station.read_back(drive.actuator)
                except DriverError as error:
                    drive.failed(None, str(error), self._now())
                    continue
                if not drive.read_back(value) and drive.target is not None:
                    self.control.was_reset(drive)
                    changed.append((drive, before or 0.0, value))
        if changed and not due:
            self.distrust()  # what reset one output has most likely reset the rest
            changed += await self.read_back(now)
        return changed

    async def stop(self) -> None:
        await self.write(self.control.stops())

    async def write(self, writes: list[Write]) -> None:
        for drive, level, output in writes:
            # An operator's pause, or a failed write, may have come while the earlier ones were on the wire.
            if drive.actuator.role in MOTORS and level != 0 and (self.control.halted or level != drive.target):
                continue
            try:
                began = self._now()
                drive.delivered(level, output, await self._station.drive(drive.actuator, output), began)
            except DriverError as error:
                drive.failed(output, str(error), self._now())
                if level > drive.level:
                    return  # what follows in the order counts on this one

    async def reverse_gauges(self, poll: Poll) -> None:
        for role, position in poll.valves.items():
            channel, value = self._rig.channels[role], poll.values[role]
            if channel.valve_is_automatic and channel.valve and channel.limits and value is not None:
                low, high = channel.limits
                at_top = high - value < value - low
                if (
                    min(value - low, high - value) < REVERSE_WITHIN * (high - low)
                    and self._reversed_at.get(role) != at_top
                ):
                    try:
                        await self._station.write(channel.valve, float(not position))
                        self._reversed_at[role] = at_top
                    except DriverError:
                        pass  # tried again at the next poll; the channel's limit is the backstop
                elif min(value - low, high - value) > 2 * REVERSE_WITHIN * (high - low):
                    self._reversed_at.pop(role, None)
