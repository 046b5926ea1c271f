"""Leading the operator through reference points."""

from collections.abc import Callable
from contextlib import aclosing
from statistics import fmean, pstdev
from typing import TypeVar

from analysis import InputError
from analysis._errors import suggest
from analysis._units import split_quantity
from daq._calibration.fitting import Point
from daq._errors import NotFound, WorkError
from daq._lab import Lab
from daq._lab.calibration import in_unit
from daq._lab.channels import Channel
from daq._platform import run_loop
from daq._sampling import polls

T = TypeVar("T")


def find_channel(lab: Lab, rig: str, role: str) -> Channel:
    if rig not in lab.rigs:
        raise NotFound(f'no rig "{rig}" in {lab.path}; {suggest(rig, lab.rigs)}')
    if role not in lab.rigs[rig].channels:
        raise NotFound(f'{rig} has no channel "{role}"; {suggest(role, lab.rigs[rig].channels)}')
    return lab.rigs[rig].channels[role]


def mean_raw(lab: Lab, rig: str, role: str, count: int) -> tuple[float, float]:
    """The mean of `count` new polls, and their standard deviation."""

    async def take() -> list[float]:
        raws = []
        # The first is left out, since a daemon may have taken it before the reference was in place.
        async with aclosing(polls(lab, [rig], count + 1)) as sampled:
            await anext(sampled)
            async for each in sampled:
                if (raw := each.raws[role]) is None:
                    raise WorkError(f"{role} gives no value: {each.details[role]}")
                raws.append(raw)
        return raws

    raws = run_loop(take())
    return fmean(raws), pstdev(raws)


def ask(question: str) -> str | None:
    """None at the end of the input."""
    try:
        return input(question).strip()
    except EOFError:
        print()
        return None


def _point(line: str, unit: str, measure: Callable[[], tuple[float, float]]) -> tuple[Point, float]:
    text, given, raw = (part.strip() for part in line.partition("@"))
    number, written = split_quantity(text)
    reference = in_unit(text, unit) if written else number
    if given and split_quantity(raw)[1]:
        raise ValueError(f'found "{raw}"; a raw number has no unit')
    mean, scatter = (split_quantity(raw)[0], 0.0) if given else measure()
    return Point(reference, mean), scatter


def take_points(unit: str, measure: Callable[[], tuple[float, float]], use: Callable[[list[Point]], T]) -> T:
    """Ask for points until `use` accepts them. A slip costs one point, never those already taken."""
    print('Go up the range and down again. At each point, let it settle and type its value. "undo" drops the last.')
    points: list[Point] = []
    while True:
        line = ask(f"Point {len(points) + 1} ({unit or 'value'}), or Enter to finish: ")
        try:
            if not line:
                return use(points)
            if line.lower() == "undo":
                del points[-1:]
                continue
            point, scatter = _point(line, unit, measure)
            points.append(point)
            print(f"  {point.reference:.8g} {unit}: raw {point.raw:.9g}" + (f" ± {scatter:.2g}" if scatter else ""))
        except (ValueError, WorkError) as error:
            if line is None:
                raise InputError(f"nothing is saved: {error}") from None
            print(f"  Not taken: {error}")
