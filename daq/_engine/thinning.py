"""Thinning the trace without losing peaks, steps or gaps."""

from collections.abc import Iterable

from daq._stages.base import Sample

SHORTEST, LONGEST = 1.0, 300.0  # s in a span
SHARE = 0.015  # of the time into the stage, which keeps the shape on a logarithmic axis
CLEAR = 8.0  # times a channel's usual change between polls: more than noise


class Thinner:
    """Keeps each span's last sample, any extreme that stands clear of its ends, and both sides of a step or gap."""

    def __init__(self, roles: Iterable[str]) -> None:
        self._jitter = dict.fromkeys(roles, 0.0)
        self._count = 0
        self._first: Sample | None = None
        self._last: Sample | None = None
        self._lows: dict[str, tuple[float, Sample]] = {}
        self._highs: dict[str, tuple[float, Sample]] = {}

    def add(self, sample: Sample, stage_time: float) -> list[Sample]:
        """The samples to store now."""
        first, last = self._first, self._last
        if first is None or last is None or sample.faults != last.faults or sample.tares != last.tares:
            return self._close(sample)
        self._count += 1
        weight = 0.02 if self._count > 50 else 1 / self._count
        jitter, lows, highs, before = self._jitter, self._lows, self._highs, last.values
        stepped = False
        for role, value in sample.values.items():
            if value is None or (previous := before[role]) is None:
                continue
            change = abs(value - previous)
            stepped = stepped or change > CLEAR * jitter[role]
            jitter[role] += weight * (change - jitter[role])
            if value < lows[role][0]:
                lows[role] = value, sample
            elif value > highs[role][0]:
                highs[role] = value, sample
        span, longest = sample.elapsed - first.elapsed, min(LONGEST, max(SHORTEST, SHARE * stage_time))
        # A gauge flickering between two counts looks like steps, so they may cut a span only so short.
        if stepped and span >= longest / 8:
            return self._close(sample)
        self._last = sample
        return self._close(sample) if span >= longest else []

    def pending(self) -> list[Sample]:
        """What would be stored if the span ended now."""
        first, last = self._first, self._last
        if first is None or last is None or last is first:
            return []
        kept = {last.elapsed: last}
        for role, (low, at_low) in self._lows.items():
            high, at_high = self._highs[role]
            ends, clear = (first.values[role] or 0.0, last.values[role] or 0.0), CLEAR / 2 * self._jitter[role]
            if low < min(ends) - clear:
                kept[at_low.elapsed] = at_low
            if high > max(ends) + clear:
                kept[at_high.elapsed] = at_high
        return [kept[elapsed] for elapsed in sorted(kept) if elapsed <= last.elapsed]

    def flush(self) -> list[Sample]:
        kept, self._first = self.pending(), None
        return kept

    def _close(self, sample: Sample) -> list[Sample]:
        kept = [*(each for each in self.pending() if each is not sample), sample]
        self._first = self._last = sample
        self._lows = {role: (value, sample) for role, value in sample.values.items() if value is not None}
        self._highs = dict(self._lows)
        return kept
