"""What the API takes and gives. The answers are here for the OpenAPI description, and a test holds them true."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field


class Body(BaseModel):
    # A misspelt `stage` must not pass for a request that names none.
    model_config = ConfigDict(extra="forbid")


class Action(Body):
    """Whichever of `run`, `stage` and `prompt_id` is given must still be as the status showed it."""

    text: str = Field("", description="The note, or the channel to zero.")
    run: str | None = None
    stage: int | None = None
    prompt_id: int | None = None


class Start(Body):
    rig: str
    sheet: str = Field(description="The sheet, as YAML or JSON text.")
    changes: dict[str, Any] = Field({}, description="Values by dotted key, laid over the sheet.")
    name: str = Field("sheet", max_length=1000, description="Of the sheet's file, for messages.")
    standard: dict[str, Any] | None = Field(None, description="The defaults for this test from a user's own standard.")


class Amendment(Body):
    changes: dict[str, Any] = Field(description="Values by dotted key; null removes one.")
    check: bool = Field(False, description="Only give the faults, and change nothing.")


class Answer(BaseModel):
    """Later versions may add keys."""

    model_config = ConfigDict(extra="allow", defer_build=True)


class Problem(Answer):
    detail: str


class Fault(Answer):
    key: str = Field(description="Dotted; empty where the fault is of the whole.")
    message: str


class Done(Answer):
    message: str
    faults: list[Fault] = []


class PlannedStage(Answer):
    name: str
    least_s: float | None
    most_s: float | None


class Checked(Answer):
    faults: list[Fault]
    warnings: list[str]
    stages: list[PlannedStage]
    least_s: float | None
    most_s: float | None


class RigStatus(Answer):
    state: Literal["idle", "running", "waiting", "paused", "alarm"]
    run: str | None
    stage: int | None
    stage_name: str | None
    alarm: str | None
    prompt: str | None
    prompt_id: int | None
    next_reading_utc: str | None
    finish_utc: str | None
    utc: str
    values: dict[str, float | None]
    units: dict[str, str]
    quality: dict[str, str]


class Status(Answer):
    laboratory: str
    utc: str
    rigs: dict[str, RigStatus]


class Run(Answer):
    run: str
    rig: str | None
    state: str
    path: str
    test: str | None
    started: str | None
    sample: dict[str, Any]


class RunSet(Answer):
    set: str
    test: str
    sample: dict[str, Any]
    runs: list[str]


class Record(Answer):
    run: str
    seq: int
    utc: str
    stage: int | None


class Reading(Record):
    planned_s: float | None
    time_s: float
    quality: str
    values: dict[str, float | None]


class Event(Record):
    kind: str
    message: str


class Result(Answer):
    test: str
    warnings: list[dict[str, str]]


class ChannelHealth(Answer):
    rig: str
    channel: str
    instrument: str
    point: str
    raw: float | None
    value: float | None
    unit: str
    quality: str
    polls: int
    failures: int


class SensorDue(Answer):
    sensor: str
    due: str | None
    days_left: int | None


class Instruments(Answer):
    channels: list[ChannelHealth]
    sensors: list[SensorDue]


REFUSALS: dict[int | str, dict[str, Any]] = {"4XX": {"model": Problem, "description": "Refused, with the reason."}}
