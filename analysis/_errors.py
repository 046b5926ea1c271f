"""The error for anything that a user can get wrong."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """Bad input. The message names the place, what was found and what to do."""


def suggest(found: str, known: Iterable[str]) -> str:
    """The remedy for a name that does not exist: the nearest one, or else the choices."""
    names = sorted(known)
    if close := get_close_matches(found, names, n=1):
        return f'did you mean "{close[0]}"?'
    return f"choose from {', '.join(names)}" if names else "none is defined"
