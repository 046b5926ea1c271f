"""An instrument, described as data."""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field


def _seconds(text: Any) -> float:
    if not (match := re.fullmatch(r"([\d.]+)\s*(ms|s)", str(text).strip())):
        raise ValueError(f'found "{text}"; write a time like "0.3 s" or "50 ms"')
    return float(match[1]) / (1000 if match[2] == "ms" else 1)


Seconds = Annotated[float, BeforeValidator(_seconds)]


class _Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class LineSettings(_Model):
    baud: int = 9600
    format: Annotated[str, Field(pattern=r"^[78][NEO][12]$")] = "8N1"
    timeout: Seconds = 1.0
    echo: bool = False


class Point(_Model):
    table: Literal["holding", "input", "coil"] = "holding"
    start: Annotated[int, Field(alias="register")] = 0
    type: Literal["int16", "uint16", "int32", "uint32", "float32"] = "uint16"
    request: str = ""
    reply: str = ""  # a regular expression with a group named `value`
    sends: str = ""  # how the simulator writes `value`


class Profile(LineSettings):
    protocol: Literal["modbus", "line"]
    address: int = 1
    interval: Seconds = 0.0  # the least time between polls
    terminator: str = "\r"
    points: dict[str, Point]
