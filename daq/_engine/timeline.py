"""A run's elapsed time and UTC, across clock steps and restarts."""

from collections.abc import Mapping
from typing import Any

from daq._clock import Clock
from daq._roles import duration_words
from daq._stages.base import Event

STEP = 1.0  # s; slewing by NTP is far below this between two polls


class Timeline:
    def __init__(self, clock: Clock, saved: Mapping[str, Any] | None = None) -> None:
        self._clock = clock
        now, wall = clock.now(), clock.utc()
        self._start = now
        self._wall_ahead = wall - now
        self._offset = clock.utc_offset()
        self._floor_ahead = float("-inf")  # keeps UTC in order while the PC's clock is behind
        self._boot = clock.boot()
        self._checked = float("-inf")
        self.outage: Event | None = None
        if saved:
            self._resume(saved, now, wall)

    def _resume(self, saved: Mapping[str, Any], now: float, wall: float) -> None:
        same_boot = self._boot is not None and saved["boot"] == self._boot
        by_wall = wall - saved["utc"]
        # After a reboot the outage lasted at least as long as the PC has been up.
        least = now if self._boot and saved["boot"] and not same_boot else 0.0
        uncertain = not same_boot and (by_wall < least - STEP or saved["behind"])
        length = now - saved["now"] if same_boot else max(by_wall, least)
        self._start = now - saved["elapsed"] - length
        self._offset = saved["offset"]
        if uncertain or saved["behind"]:
            self._floor_ahead = saved["utc"] + length - now
        elif same_boot:
            self._wall_ahead = saved["utc"] - saved["now"]  # so that a step during the outage is noticed
        words = f"Nothing was recorded for {duration_words(length)}"
        if uncertain:
            words += " at least: the PC's clock was behind, so the outage's length is uncertain"
        self.outage = Event("outage", f"{words}.", {"seconds": length, "uncertain": uncertain})

    def elapsed(self, now: float) -> float:
        return now - self._start

    def on_clock(self, elapsed: float) -> float:
        return elapsed + self._start

    def utc(self, now: float) -> float:
        return now + max(self._wall_ahead, self._floor_ahead)

    def check(self) -> list[Event]:
        """Follow the wall clock, and tell of its steps."""
        events = []
        before, wall = self._clock.now(), self._clock.utc()
        if before < self._checked + 1.0 and abs(wall - before - self._wall_ahead) < STEP / 10:
            return []
        self._checked = now = self._clock.now()
        if now - before > STEP / 10:
            return []  # interrupted between the two clocks
        step, self._wall_ahead = wall - now - self._wall_ahead, wall - now
        if abs(step) > STEP:
            way = "forwards" if step > 0 else "back"
            words = f"The PC's clock stepped {way} by {duration_words(abs(step))}; elapsed times are unchanged."
            events.append(Event("clock", words, {"seconds": step}))
        if self._wall_ahead >= self._floor_ahead:
            self._floor_ahead = float("-inf")
        if (offset := self._clock.utc_offset()) != self._offset:
            words = f"Local time changed by {(offset - self._offset) / 3600:+g} h; UTC and elapsed times are unchanged."
            events.append(Event("clock", words, {"utc_offset": offset}))
            self._offset = offset
        return events

    def dump(self) -> dict[str, Any]:
        now = self._clock.now()
        times = {"now": now, "elapsed": self.elapsed(now), "utc": self.utc(now), "offset": self._offset}
        return times | {"boot": self._boot, "behind": self._floor_ahead > self._wall_ahead}
