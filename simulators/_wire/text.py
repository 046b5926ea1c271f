"""Instruments that answer in text: line instruments and DCON modules."""

import math
import re
from collections.abc import Callable
from functools import partial

from drivers import DriverError
from drivers._dcon import CHANNELS, FIELD, framed
from drivers._profile import Point, Profile
from simulators._wire.instrument import Fault, SimulatedInstrument

Answer = Callable[[Fault | None], str]


def text_requests(instrument: SimulatedInstrument) -> dict[bytes, Answer]:
    """Each request that it knows, with what makes its reply. A stream's request is empty."""
    make = _dcon_requests if instrument.profile.protocol == "dcon" else _line_requests
    return {request.encode("latin-1"): answer for request, answer in make(instrument).items()}


def _line_requests(instrument: SimulatedInstrument) -> dict[str, Answer]:
    profile = instrument.profile
    asked: dict[str, list[str]] = {}
    for name, point in profile.points.items():
        asked.setdefault(profile.filled(point.request, point), []).append(name)
    for names in asked.values():
        lines = _lines(profile, dict.fromkeys(names, 1.0), None)
        for name in names:
            point = profile.points[name]
            if not any(re.fullmatch(profile.filled(point.reply, point), line) for line in lines):
                remedy = 'give it a template that its reply fits, like sends: "{value:+.3f} mm"'
                raise DriverError("garbled", f'the point "{name}" cannot be simulated; {remedy}')

    def answer(names: list[str], fault: Fault | None) -> str:
        lines = _lines(profile, {name: instrument.read(name) for name in names}, fault)
        return "".join(line + profile.terminator for line in lines)

    return {request: partial(answer, names) for request, names in asked.items()}


def _lines(profile: Profile, values: dict[str, float], fault: Fault | None) -> list[str]:
    """Points of one request that have the same `sends` share a line, and fill its places in turn."""
    sharing: dict[tuple[str, int], list[str]] = {}
    for name in values:
        sharing.setdefault((profile.points[name].sends, profile.points[name].channel), []).append(name)
    lines = []
    for names in sharing.values():
        point = profile.points[names[0]]
        numbers = [values[name] for name in names]
        template = point.sends
        failed = fault in (Fault.EXCEPTION, Fault.NO_VALUE) or not all(map(math.isfinite, numbers))
        if failed:
            template = point.sends_error or "?"
        elif fault is Fault.MOVING:
            template = point.sends_moving or template
        elif fault is Fault.INCHES and point.sends_other_unit:
            template = point.sends_other_unit
            factor = next((factor for factor in profile.units.values() if factor != 1), 1.0)
            numbers = [number / factor for number in numbers]
        lines.append(_written(profile, point, template, numbers))
    return lines


def _written(profile: Profile, point: Point, template: str, numbers: list[float]) -> str:
    parts = re.split(r"(?<=\})(?=[^{}]*\{value)", template) if len(numbers) > 1 else [template]
    known = {"channel": point.channel, "address": profile.address}
    return "".join(
        part.format(value=number, size=abs(number), sign="-" if number < 0 else "+", **known)
        for part, number in zip(parts, numbers + numbers[-1:] * len(parts), strict=False)
    )


def _dcon_requests(instrument: SimulatedInstrument) -> dict[str, Answer]:
    profile, address = instrument.profile, f"{instrument.profile.address:02X}"
    names = {point.channel: name for name, point in profile.points.items()}

    def fields(channels: range, fault: Fault | None) -> str:
        if fault is Fault.EXCEPTION:
            return framed(f"?{address}", profile.checksum)
        values = [instrument.read(names[at]) if at in names else math.nan for at in channels]
        text = "".join(_dcon_field(math.inf if fault is Fault.NO_VALUE else value) for value in values)
        return framed(f">{text}", profile.checksum)

    def fixed(text: str) -> Answer:
        return lambda fault: framed(text, profile.checksum)

    answers: dict[str, Answer] = {
        f"#{address}{at:X}": partial(fields, range(at, at + 1)) if at in names else fixed(f"?{address}")
        for at in range(16)
    }
    answers[f"#{address}"] = partial(fields, range(CHANNELS))
    answers[f"${address}M"] = fixed(f"!{address}{7017 if profile.read_all else 4017}")
    answers[f"${address}2"] = fixed(f"!{address}0806{0x40 * profile.checksum:02X}")
    return {framed(request, profile.checksum): answer for request, answer in answers.items()}


def _dcon_field(value: float) -> str:
    if math.isnan(value):
        return " " * FIELD
    texts = (f"{value:+07.{decimals}f}" for decimals in (4, 3, 2, 1) if math.isfinite(value))
    return next((text for text in texts if len(text) == FIELD), "+9999.9" if value > 0 else "-9999.9")
