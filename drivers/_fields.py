"""The kinds of value in a profile, read from what a user typed."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from drivers._raw import GOOD


def _seconds(text: Any) -> float:
    if not (match := re.fullmatch(r"(\d+\.?\d*|\.\d+)\s*(ms|s|min)", str(text).strip())):
        raise ValueError(f'found "{text}"; write a time like "0.3 s" or "50 ms"')
    return float(match[1]) / 1000 if match[2] == "ms" else float(match[1]) * (60 if match[2] == "min" else 1)


def _whole(text: Any) -> Any:
    if not isinstance(text, str):
        return text
    if not re.fullmatch(r"[-+]?(\d{1,20}|0[xX][0-9a-fA-F]{1,16})", text := text.strip()):
        raise ValueError(f'found "{text}"; write a whole number, such as 26 or in hex 0x1A')
    return int(text, 16 if "x" in text.lower() else 10)


def _code(text: Any) -> Any:
    return _whole(text) if isinstance(text, str) and re.fullmatch(r"[-+]?(\d+|0[xX]\w+)", text) else text


def _upper(text: Any) -> Any:
    return text.strip().upper() if isinstance(text, str) else text


def _lower(text: Any) -> Any:
    return text.strip().lower() if isinstance(text, str) else text


def _line_format(text: str) -> str:
    if not re.fullmatch(r"[78][NEO][12]", text):
        raise ValueError(f'found "{text}"; write data bits, parity and stop bits, like 8N1 or 7E2')
    return text


def _pattern(text: str) -> str:
    try:
        re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise ValueError(f"not a regular expression ({error}); put it in single quotes, and check it") from None
    return text


def _bytes(text: str) -> str:
    if max(map(ord, text), default=0) > 255:
        raise ValueError(f'"{text}" has a character that is not one byte; write bytes like "\\x1B"')
    if re.search(r"\\[rn]", text):
        raise ValueError('"\\r" and "\\n" are only line ends in double quotes; put this in double quotes')
    return text


def _meaning(text: str) -> str:
    if text.partition(":")[0].strip().lower() in ("", GOOD):
        raise ValueError('name the fault, like "over range" or "over range: take some load off"')
    return text


def _template(text: str) -> str:
    try:
        text.format(value=1.0, size=1.0, sign="+", channel=1, address=1).encode("latin-1")
    except (LookupError, ValueError, AttributeError, TypeError):
        raise ValueError(f'found "{text}"; write a template like "{{value:+.3f}} mm"') from None
    return text


Seconds = Annotated[float, BeforeValidator(_seconds), Field(le=600)]
Whole = Annotated[int, BeforeValidator(_whole)]
Register = Annotated[Whole, Field(ge=0, le=0xFFFF)]
Bit = Annotated[Whole, Field(ge=0, le=15)]
Pattern = Annotated[str, AfterValidator(_pattern)]
Text = Annotated[str, Field(max_length=200), AfterValidator(_bytes)]
Template = Annotated[str, AfterValidator(_template)]
Meaning = Annotated[str, AfterValidator(_meaning)]  # "quality" or "quality: remedy"
Code = Annotated[int | float, BeforeValidator(_code)]
LineFormat = Annotated[str, BeforeValidator(_upper), AfterValidator(_line_format)]
Upper, Lower, AsWhole = BeforeValidator(_upper), BeforeValidator(_lower), BeforeValidator(_whole)
