"""What is checked at every poll. No I/O."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from daq._engine.control import Control
from daq._engine.drive import astray
from daq._engine.station import Poll
from daq._lab import RigSpec
from daq._roles import MOTORS, PRESSURES, role_words, setpoint_words, stress_words
from daq._runs.records import Values

STALE_POLLS, STALE_TIME = 3, 0.5  # both must pass
UNREACHABLE = 5.0  # s that an actuator may fail to answer
FOLLOW = 60.0  # s, for a motor set by hand
LEAST_TRAVEL = 0.2  # mm that a motor should have made before its gauge is doubted
AT_REST = 0.005  # of a channel's span: a limit of zero is where it rests, so noise and drift must not trip that


class Trip(NamedTuple):
    message: str
    latched: bool = True  # False: it clears when its cause does


def _widened(low: float, high: float) -> tuple[float, float]:
    return low or -AT_REST * high, high or -AT_REST * low


class Safety:
    def __init__(self, rig: RigSpec, control: Control) -> None:
        self._rig, self._control = rig, control
        self._limits = {role: _widened(*channel.limits) for role, channel in rig.channels.items() if channel.limits}
        self._allowed = dict(self._limits)
        self._bad: dict[str, tuple[int, float]] = {}  # polls in a row, and since when
        self._astray: dict[str, tuple[float, float, float]] = {}  # since when, by how much, and the pressure then
        self._travel: dict[str, tuple[float, float, float]] = {}  # rate, since when, and from where
        self.blind = False  # a channel that controls something gave no value in the last poll
        self._cell_suspected = False
        self._cell_held: float | None = None  # the target at which the cell pressure was last seen

    @property
    def unsettled(self) -> bool:
        """Something is being timed, so polls must not thin out."""
        return bool(self._astray or self._cell_suspected) or any(
            count <= STALE_POLLS + 5 for count, _ in self._bad.values()
        )

    def acknowledge(self, poll: Poll) -> None:
        """The operator has seen it: a channel beyond its limit may come back, but go no further."""
        self._astray.clear()
        self._travel.clear()
        self._cell_held = None
        for drive in self._control.drives.values():
            drive.held_back = None
        for role, (low, high) in self._limits.items():
            if (value := poll.values[role]) is not None and not low <= value <= high:
                slack = 0.002 * (high - low)
                self._allowed[role] = min(low, value - slack), max(high, value + slack)

    def check(
        self, poll: Poll, values: Values, targets: Mapping[str, float], steering: Iterable[str], elapsed: float
    ) -> list[Trip]:
        control, trips, motors = self._control, list[Trip](), {}
        if not MOTORS.keys().isdisjoint(targets) and not (control.halted or control.recovering):
            motors = {role: targets[role] for role in MOTORS if targets.get(role)}
        if self._allowed:
            trips += self._beyond_limits(poll, targets)
        if poll.faults or self._bad:
            trips += self._stale(poll, targets, motors, steering)
        if "cell_pressure" in targets:
            trips += self._cell_failing(values, targets)
        if targets:
            trips += self._pressures_astray(poll.now, values)
        if motors or self._travel:
            trips += self._motors_stalled(poll, motors)
        for drive in control.drives.values():
            if drive.held_back or drive.failing_since is not None:
                return [*trips, *self._held_back(elapsed), *self._unreachable(elapsed)]
        return trips

    def _beyond_limits(self, poll: Poll, targets: Mapping[str, float]) -> Iterator[Trip]:
        for role, (low, high) in self._allowed.items():
            value = poll.values[role]
            if value is None:
                continue
            if low <= value <= high:
                if (low, high) != (limits := self._limits[role]) and limits[0] <= value <= limits[1]:
                    self._allowed[role] = limits
                continue
            if role == "pore_pressure" and value < low and targets.get("cell_pressure") == 0:
                continue  # taking the cell pressure off a sealed specimen leaves it in suction
            channel = self._rig.channels[role]
            assert channel.limits
            limit = channel.own_value(channel.limits[value > high])
            words = f"The {role_words(role)} is {channel.own_value(value):.5g} {channel.unit}"
            drives = self._control.drives
            drive = drives.get("vertical_stress" if role == "axial_load" and "axial_rate" not in drives else role)
            if drive and drive.target is not None and drive.fallback is None and value > high:
                drive.fallback = min(drive.level, drive.safe or 0.0)
            yield Trip(f"{words}, beyond its limit of {limit:.5g} {channel.unit}.")

    def _stale(
        self, poll: Poll, targets: Mapping[str, float], motors: Mapping[str, float], steering: Iterable[str]
    ) -> Iterator[Trip]:
        before = {role: self._bad.get(role, (0, poll.now)) for role in poll.faults}
        self._bad = {role: (count + 1, since) for role, (count, since) in before.items()}
        controlling = {*steering, *(role for motor in motors for role in MOTORS[motor])}
        controlling |= {role for role in PRESSURES if targets.get(role) and role in self._control.drives}
        self.blind = not controlling.isdisjoint(self._bad)
        for role, (count, since) in self._bad.items():
            if role in controlling and count >= STALE_POLLS and poll.now - since >= STALE_TIME:
                yield Trip(f"The {role_words(role)} gives no value: {poll.details[role]}.", latched=bool(motors))

    def _unreachable(self, elapsed: float) -> Iterator[Trip]:
        for role, drive in self._control.drives.items():
            since = drive.failing_since
            if since is not None and drive.target is not None and elapsed - since >= UNREACHABLE:
                words = f"The {role_words(role)} actuator does not answer: {drive.failure}."
                if role in MOTORS and drive.expected != (0, 0):
                    yield Trip(f"{words} The motor may be running: stop it by hand.")
                else:
                    yield Trip(words, latched=False)

    def _held_back(self, elapsed: float) -> Iterator[Trip]:
        for role, other in (("back_pressure", "cell"), ("cell_pressure", "back")):
            drive = self._control.drives.get(role)
            if drive and drive.held_back and elapsed - drive.held_back[0] >= drive.actuator.follow:
                words = f"The {role_words(role)} is held at {stress_words(drive.level)}"
                yield Trip(f"{words}, to keep the back pressure below the cell's. Check the {other} pressure.")

    def _cell_failing(self, values: Values, targets: Mapping[str, float]) -> Iterator[Trip]:
        suspected, self._cell_suspected = self._cell_suspected, False
        self._control.cell_lost &= not suspected
        target, measured = targets.get("cell_pressure"), values.get("cell_pressure")
        drive = self._control.drives.get("cell_pressure")
        if not target or measured is None or (drive and (drive.recovering or drive.fallback is not None)):
            self._cell_held = None
        elif abs(measured - target) <= astray(target):
            self._cell_held = target
        elif self._cell_held is not None:
            floor = min(self._cell_held, target) - max(8.0, 0.05 * target)
            # An operator who is asked to lower the pressure does so before the target changes.
            if measured < floor and (drive or measured < (values.get("back_pressure") or 0.0) - 2.0):
                known, self._control.cell_lost = self._control.cell_lost, True
                if drive and not suspected and not known:
                    # Made safe at once, but no alarm for one poll: it may be a reset output, which is restored.
                    self._cell_suspected = True
                    self._control.doubt_pressures()
                    return
                words = (
                    f"The cell pressure has fallen to {stress_words(measured)} from {stress_words(self._cell_held)}."
                )
                yield Trip(words if "drainage" in self._control.drives else f"{words} Shut the drain.")

    def _pressures_astray(self, now: float, values: Values) -> Iterator[Trip]:
        for role in PRESSURES:
            drive, measured = self._control.drives.get(role), values.get(role)
            if not drive or drive.target is None or not drive.known:
                continue
            if measured is None or (error := abs(measured - drive.level)) <= astray(drive.level):
                self._astray.pop(role, None)
                continue
            since, first_error, start = self._astray.setdefault(role, (now, error, measured))
            # Behind a ramp the error never shrinks, but the pressure keeps coming.
            gained = measured - start if drive.level > measured else start - measured
            if error < 0.8 * first_error or gained > error:
                self._astray[role] = now, error, measured  # it is on its way
            elif now - since >= drive.actuator.follow:
                self._control.cell_lost |= role == "cell_pressure" and measured < drive.level
                found = f"{stress_words(measured)} against a setpoint of {stress_words(drive.level)}"
                yield Trip(f"The {role_words(role)} does not follow its actuator: {found}. Check its supply.")
            elif error > first_error:
                self._astray[role] = since, error, start

    def _motors_stalled(self, poll: Poll, motors: Mapping[str, float]) -> Iterator[Trip]:
        self._travel = {role: mark for role, mark in self._travel.items() if mark[0] == motors.get(role)}
        for role, rate in motors.items():
            gauge = MOTORS[role][0]
            if (position := poll.values.get(gauge)) is None:
                continue
            _, since, start = self._travel.setdefault(role, (rate, poll.now, position))
            actuator, expected = self._rig.actuators.get(role), rate * (poll.now - since)
            if abs(expected) >= LEAST_TRAVEL and poll.now - since >= (actuator.follow if actuator else FOLLOW):
                del self._travel[role]
                if (position - start) / expected < 0.1:
                    words = f"The motor is set to {setpoint_words(role, rate)}, but the {role_words(gauge)}"
                    yield Trip(f"{words} does not follow. Check the frame, and the gauge and its sign.")
