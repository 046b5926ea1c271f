"""What AGS4 asks of a sheet: the keys that identify its sample, and text in ASCII."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from analysis._numerals import plain_digits

_NEEDED = {
    "project_id": "PROJ_ID",
    "borehole": "LOCA_ID",
    "depth": "SAMP_TOP",
    "id": "SAMP_REF",
    "type": "SAMP_TYPE",
}
# A field density test belongs to a place and a depth, and not to a sample.
_IN_SITU = {"project_id": "PROJ_ID", "borehole": "LOCA_ID", "depth": "IDEN_DPTH"}
_WRITTEN = ("project", "project_id", "client", "location", "borehole", "id", "type", "description")
_SPELLINGS = (
    "°=deg ×=x ±=+/- µ=u μ=u ß=ss ø=o Ø=O æ=ae Æ=AE œ=oe ł=l Ł=L ı=i ٫=. σ=sigma φ=phi τ=tau ε=eps α=alpha Δ=d ρ=rho "
    "≥=>= ≤=<= ′=' ‘=' “=\" ”=\""
)
_SPELT = {ord(pair[0]): pair[2:] for pair in _SPELLINGS.split()} | {0x200C: " "}


def ags4_text(text: str) -> str:
    """One line of ASCII. Accents are dropped, and each word in another script becomes a question mark."""
    text = unicodedata.normalize("NFKD", plain_digits(text).translate(_SPELT))
    text = "".join(character for character in text if not unicodedata.combining(character))
    return re.sub(r"[^ -~]+", "?", " ".join(text.split()))


def ags4_needs(sheet: Any) -> list[str]:
    """A sentence for each thing that an AGS4 export of this sheet would lack or have to change."""
    needs = []
    if missing := missing_keys(sheet.test, sheet.sample):
        needs.append(f"AGS4 needs {missing}; add {'them' if ',' in missing else 'it'} to the sheet")
    return needs + [f"{key}: {change}" for key, text in _texts(sheet) if (change := text_change(text))]


def missing_keys(test: str, sample: Any) -> str:
    needed = _IN_SITU if test == "field_density" else _NEEDED
    return ", ".join(f"sample.{key} ({heading})" for key, heading in needed.items() if getattr(sample, key) is None)


def text_change(text: str) -> str | None:
    if (written := ags4_text(text)) == text.strip():
        return None
    if text.isascii() and written == re.sub(" +", " ", text.strip()):
        return None
    return f'AGS4 carries only one line of ASCII, so this is written as "{written[:60]}"'


def _texts(sheet: Any) -> Iterator[tuple[str, str]]:
    texts = {f"sample.{key}": getattr(sheet.sample, key) for key in _WRITTEN} | {"remarks": sheet.remarks}
    entries = {"specimen": getattr(sheet, "specimen", None)}
    for key in ("specimens", "failures"):
        if isinstance(listed := getattr(sheet, key, None), tuple):
            entries |= {f"{key}.{index}": entry for index, entry in enumerate(listed)}
    for name, entry in entries.items():
        texts |= {f"{name}.{key}": getattr(entry, key, None) for key in ("id", "failure_mode")}
    yield from ((key, text) for key, text in texts.items() if text)
