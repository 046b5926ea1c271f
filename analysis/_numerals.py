"""Numbers as people type them: in Persian or Arabic digits, with a decimal comma, with thousands set apart."""

import re

_PLAIN = {
    **{zero + digit: str(digit) for zero in (0x660, 0x6F0) for digit in range(10)},
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width forms
    **dict.fromkeys(map(ord, "−–—‐‑"), "-"),
    **dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f\u3000"), " "),
    # Marks of direction, which right-to-left editors put around numbers.
    **dict.fromkeys((0x61C, 0x200B, 0x200E, 0x200F, 0xFEFF, *range(0x202A, 0x202F), *range(0x2066, 0x206A)), ""),
    ord("٪"): "%",
    ord("،"): ",",
    ord("٬"): "'",
    ord("’"): "'",
}
ARABIC_POINT = "٫"  # kept apart from ".", since it never sets thousands apart
_NUMBER = re.compile(r"([-+]?) ?((?:\d{1,3}(?:[ ']\d{3})+(?!\d)|\d+|(?=[.,٫]\d))(?:[.,٫]\d+)*\.?)([eE][-+]?\d+)?", re.A)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}


def plain_digits(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN)


def split_number(text: str, decimal: str | None = None) -> tuple[float, str] | None:
    """The number that `text` begins with, and the rest; None if there is none.

    `decimal` settles "1,250" and "1.250". Without it the first raises ValueError, and the second is 1.25.
    """
    text = plain_digits(text).strip()
    if not (match := _NUMBER.match(text)):
        return None
    digits = match[2].replace(" ", "").replace("'", "").rstrip(".")
    marks = [character for character in digits if not character.isdigit()]
    if not match[3] and _EITHER.fullmatch(match[2]):
        if decimal is None and marks == [","]:
            whole, part = digits.split(",")
            raise ValueError(f'"{text}" may be {whole}.{part} or {whole}{part}; write the one that is meant')
        point = decimal or "."
    else:
        point = marks[-1] if marks and marks.count(marks[-1]) == 1 else " "
    whole, _, part = digits.partition(point)
    if not whole.isdigit() and whole:
        if not any(grouped.fullmatch(whole) for grouped in _GROUPED.values()):
            return None
        whole = whole.replace(".", "").replace(",", "")
    return float(f"{match[1]}{whole or 0}.{part}{match[3] or ''}"), text[match.end() :].strip()
