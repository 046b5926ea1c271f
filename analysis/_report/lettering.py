"""Subscripts and direction in a report's text.

Our own strings write a subscript as `c_v`, and `subscripted` turns that into control characters. Users' text
goes through `plain`, which takes all control characters out, so it can never be mistaken for anything but text.
"""

import re
import unicodedata

_OPEN, _CLOSE = "\x0e", "\x0f"
_SUBSCRIPT = re.compile(f"{_OPEN}(.*?){_CLOSE}")
_LOWERED = dict(zip("0123456789aehiklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True))
# Controls, lone surrogates, non-characters, and the marks that would turn the text around them backwards.
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT, _POP = "\u202a", "\u202b", "\u202c"
_SYMBOL = re.compile(r"(?<![\w.])(?:[cm]_v|p_c|C_[cs]|[cq]_u)\b")


def plain(text: object) -> str:
    return _UNPRINTABLE.sub(" ", "\n".join(str(text).splitlines())).strip()


def subscripted(text: str) -> str:
    """For our own strings. A `{name}` to be filled in is left alone."""
    return re.sub(r"(\{\w+\})|_([A-Za-z0-9αε]+)", lambda match: match[1] or f"{_OPEN}{match[2]}{_CLOSE}", text)


def with_symbols(message: str) -> str:
    """A warning also names a sheet's keys, so only the usual symbols are given subscripts."""
    return _SYMBOL.sub(lambda match: subscripted(match[0]), message)


def spans(text: str) -> list[str]:
    """Ordinary text and subscripts by turns."""
    return _SUBSCRIPT.split(text)


def for_terminal(text: str) -> str:
    return _undirected(_SUBSCRIPT.sub(r"\1", text))


def for_plot(text: str) -> str:
    """With Unicode's subscript letters where it has them: matplotlib's own are slow, and leave Persian unshaped."""
    text, shaped = text.replace("$", r"\$"), any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)

    def lowered(match: re.Match[str]) -> str:
        if set(match[1]) <= set(_LOWERED):
            return "".join(_LOWERED[letter] for letter in match[1])
        return match[1] if shaped or "\\" in text else rf"$_\mathrm{{{match[1]}}}$"

    return _SUBSCRIPT.sub(lowered, _apart(text) if shaped else _undirected(text))


def _undirected(text: str) -> str:
    return text.replace(_LEFT_TO_RIGHT, "").replace(_POP, "")


def _apart(text: str) -> str:
    """Two embedded pieces with only punctuation between would run on as one, and so change places."""
    return re.sub(rf"{_POP}(?=\W+{_LEFT_TO_RIGHT})", f"{_POP}\u200f", text) if right_to_left(text) else text


def right_to_left(text: str) -> bool:
    """Whether the first letter is of a script written that way."""
    for letter in text:
        if (kind := unicodedata.bidirectional(letter)) in ("L", "R", "AL"):
            return kind != "L"
    return False


def directed(text: str) -> str:
    """Each line in its own direction, where that is not the first one's."""
    usual, text = right_to_left(text), _apart(text)
    mark = _LEFT_TO_RIGHT if usual else _RIGHT_TO_LEFT
    return "\n".join(line if right_to_left(line) == usual else f"{mark}{line}{_POP}" for line in text.split("\n"))


def embedded(text: str) -> str:
    """Keep "125.5 kPa" in its own order within a right-to-left sentence."""
    return text if right_to_left(text) or not text else f"{_LEFT_TO_RIGHT}{text}{_POP}"
