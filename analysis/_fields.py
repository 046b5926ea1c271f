"""Field types for the files that users write. Each reads a value with its unit and holds it in the inside unit."""

from functools import partial
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from analysis._units import Dimension, parse_quantity

LARGEST = 1e15


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def _quantity(text: object, dimension: Dimension) -> float:
    """Bounded both ways, so that no product of a sheet's values overflows or vanishes."""
    if text is None:
        raise ValueError("has no value; give one, or remove the key")
    value = parse_quantity(text, dimension)
    if abs(value) > LARGEST:
        raise ValueError(f'"{text}" is beyond anything that a laboratory measures; check it')
    return value if abs(value) >= 1 / LARGEST else 0.0


def _unit(dimension: Dimension) -> BeforeValidator:
    return BeforeValidator(partial(_quantity, dimension=dimension))


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _alike(sizes: tuple[float, ...]) -> tuple[float, ...]:
    if max(sizes) > 1.5 * min(sizes):
        raise ValueError(f"{min(sizes):g} mm and {max(sizes):g} mm cannot be of one size; check each and its unit")
    return sizes


def _word_none(value: Any) -> Any:
    return None if isinstance(value, str) and value.lower() == "none" else value


Positive = Field(gt=0)
NotNegative = Field(ge=0)
OneOrMore = BeforeValidator(_listed)
MayBeNone = BeforeValidator(_word_none)

Length = Annotated[float, _unit(Dimension.LENGTH)]
Area = Annotated[float, _unit(Dimension.AREA)]
Volume = Annotated[float, _unit(Dimension.VOLUME)]
Mass = Annotated[float, _unit(Dimension.MASS), NotNegative]
Density = Annotated[float, _unit(Dimension.DENSITY), Positive]
Force = Annotated[float, _unit(Dimension.FORCE)]
LineLoad = Annotated[float, _unit(Dimension.LINE_LOAD)]
Stress = Annotated[float, _unit(Dimension.STRESS)]
StressRate = Annotated[float, _unit(Dimension.STRESS_RATE), Positive]
Duration = Annotated[float, _unit(Dimension.TIME), NotNegative]
Frequency = Annotated[float, _unit(Dimension.FREQUENCY), Positive]
Speed = Annotated[float, _unit(Dimension.SPEED)]
StrainRate = Annotated[float, _unit(Dimension.STRAIN_RATE), Positive]
Diffusivity = Annotated[float, _unit(Dimension.DIFFUSIVITY), Positive]
Angle = Annotated[float, _unit(Dimension.ANGLE)]
Temperature = Annotated[float, _unit(Dimension.TEMPERATURE)]
Ratio = Annotated[float, _unit(Dimension.RATIO)]  # "12 %" is held as 0.12

Size = Annotated[Length, Positive]
Measurements = Annotated[tuple[Size, ...], OneOrMore, Field(min_length=1), AfterValidator(_alike)]
