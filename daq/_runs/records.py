"""The records of a run. Times are seconds: `elapsed` since the run began, `utc` since 1970."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from daq._clock import utc_text

Values = Mapping[str, float | None]


def quality_text(faults: Mapping[str, str]) -> str:
    return "; ".join(f"{role}: {reason}" if role else reason for role, reason in faults.items()) or "good"


class SampleRecord(NamedTuple):
    """A reading, or a point of the trace."""

    seq: int
    stage: int
    planned: float | None
    time: float  # from the stage's time zero
    elapsed: float
    utc: float
    tares: int  # how many zero and reversal events apply to it
    raws: Values
    values: Values
    faults: Mapping[str, str]  # by role; {"": "missed"} for a reading that was never taken

    def payload(self, run: str) -> dict[str, Any]:
        return {
            "run": run,
            "seq": self.seq,
            "utc": utc_text(self.utc),
            "stage": self.stage,
            "planned_s": self.planned,
            "time_s": round(self.time, 4),
            "elapsed_s": round(self.elapsed, 4),
            "quality": quality_text(self.faults),
            "values": self.values,
            "raw": self.raws,
        }


class EventRecord(NamedTuple):
    seq: int
    stage: int | None
    elapsed: float
    utc: float
    kind: str
    message: str
    data: Mapping[str, Any]

    def payload(self, run: str) -> dict[str, Any]:
        own = {"stage": self.stage, "elapsed_s": round(self.elapsed, 4), "kind": self.kind, "message": self.message}
        return {"run": run, "seq": self.seq, "utc": utc_text(self.utc), **own}


class ResultRecord(NamedTuple):
    seq: int  # a run has a new result after each amendment
    utc: float
    data: dict[str, Any]


class StageRecord(NamedTuple):
    number: int  # from 1, in the order they were run
    spec: Mapping[str, Any]  # as `Stage.dump` gives it
    began: float
    origin: float  # its time zero
    ended: float | None
    outcome: Mapping[str, Any]

    @property
    def purpose(self) -> str:
        return str(self.spec["purpose"])
