"""A run's place in its plan."""

from collections.abc import Mapping
from typing import Any

from daq._stages.base import Stage


class Sequence:
    def __init__(self, plan: list[Stage], facts: Mapping[str, Any], saved: Mapping[str, Any] | None = None) -> None:
        saved = saved or {}
        self.plan = plan
        self.position: int = saved.get("position", 0)
        self.number: int = saved.get("number", 0)  # counts the stages begun, so a repeated one gets a new number
        self.open: bool = saved.get("open", False)  # whether the stage at `position` has begun
        self.origin: float = saved.get("origin", 0.0)
        self.facts: dict[str, Any] = dict(saved.get("facts", facts))
        self.targets: dict[str, float] = dict(saved.get("targets", {}))
        self.state: Any = self.stage.State(**saved["state"]) if self.open else None

    @property
    def finished(self) -> bool:
        return self.position >= len(self.plan)

    @property
    def stage(self) -> Stage:
        return self.plan[min(self.position, len(self.plan) - 1)]

    def begin(self, elapsed: float) -> None:
        self.number, self.open, self.origin, self.state = self.number + 1, True, elapsed, self.stage.State()

    def end(self, goto: str | None) -> None:
        self.position = self.position + 1 if goto is None else [stage.label for stage in self.plan].index(goto)
        self.open, self.state = False, None

    def remaining(self, elapsed: float) -> tuple[float, float]:
        """The least and greatest time still to go."""
        durations = [stage.duration() for stage in self.plan[self.position :]]
        if self.open:
            least, most = (max(0.0, bound - (elapsed - self.origin)) for bound in durations[0])
            durations[0] = least, most
        return sum(least for least, _ in durations), sum(most for _, most in durations)

    def dump(self) -> dict[str, Any]:
        place = {"position": self.position, "number": self.number, "open": self.open, "origin": self.origin}
        return place | {"facts": self.facts, "targets": self.targets, "state": vars(self.state) if self.open else None}
