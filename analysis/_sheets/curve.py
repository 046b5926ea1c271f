"""An engineer's corrections to the constructions on one consolidation curve."""

from typing import Annotated, Generic, Literal, Self, TypeVar

from pydantic import Field, model_validator

from analysis._fields import Duration, Model, OneOrMore, Positive

Time = Annotated[Duration, Positive]
Method = Literal["model_fit", "root_time", "log_time"]
T = TypeVar("T", bound=float)


class Span(Model, Generic[T]):
    """The points from one time or stress to another. An end that is left out is open."""

    start: T | None = Field(default=None, alias="from")
    end: T | None = Field(default=None, alias="to")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start is not None and self.end is not None and self.start >= self.end:
            raise ValueError('"from" must be less than "to"; swap them')
        return self

    @property
    def given(self) -> bool:
        return self.start is not None or self.end is not None


class Period(Span[Time]):
    pass


class RootTimeOverride(Model):
    line: Period = Period()  # the straight early part
    t90: Time | None = None


class LogTimeOverride(Model):
    t1: Time | None = None  # the earlier of the times t and 4t
    tangent: Period = Period()
    tail: Period = Period()
    t50: Time | None = None


class CurveOverride(Model):
    root_time: RootTimeOverride = RootTimeOverride()
    log_time: LogTimeOverride = LogTimeOverride()
    model_fit: Period = Period()
    secondary: Period = Period()
    leave_out: Annotated[tuple[Time, ...], OneOrMore] = ()  # readings, by their times
    load_at: Time | None = None  # when the load really went on, by the record's clock
    knocks: Literal["mend", "keep"] = "mend"
    use: Method | None = None


def overridden_keys(override: Model, prefix: str = "") -> list[str]:
    """The dotted keys of whatever is not at its default."""

    def keys(value: object, at: str) -> list[str]:
        if isinstance(value, dict):
            return [key for name, item in value.items() for key in keys(item, f"{at}.{name}" if at else str(name))]
        return [at]

    return keys(override.model_dump(by_alias=True, exclude_defaults=True), prefix)
