"""The board in a terminal: a table that redraws itself, or a line for each change where output is piped."""

from collections.abc import Iterator
from typing import Any

from rich.console import Group
from rich.table import Table
from rich.text import Text

from daq._roles import role_words
from daq._watch.board import STATES

_LOOKS = {"gone": "bold white on red", "alarm": "bold white on red", "silent": "bold yellow", "waiting": "bold yellow"}


def _state(state: str) -> Text:
    return Text(state.upper() if state in _LOOKS else state, _LOOKS.get(state, ""))


def _values(rig: dict[str, Any]) -> str:
    parts = (
        f"{role_words(role)} " + ("no value" if value is None else f"{value:.5g} {rig['units'][role] or ''}".strip())
        for role, value in rig["values"].items()
    )
    return ("STALE: " if rig["stale"] and rig["values"] else "") + ", ".join(parts)


def picture(view: dict[str, Any]) -> Group:
    """All of it is `Text`, so that nothing in a message is read as markup."""
    table = Table("laboratory", "rig", "state", "stage", "needs, or values", box=None, pad_edge=False)
    for name, lab in view["laboratories"].items():
        table.add_row(Text(name, "bold"), "", _state(lab["state"]))
        for rig, status in sorted(lab["rigs"].items(), key=lambda item: STATES.index(item[1]["state"])):
            current = lab["state"] == "online"
            state = _state(status["state"]) if current else Text(f"was {status['state']}")
            words = status["alarm"] or status["prompt"] or _values(status)
            cells = (Text(rig), state, Text(status["stage_name"] or ""), Text(words))
            table.add_row("", *cells, style=None if current else "dim")
    heading = Text(_broker_words(view), _LOOKS["gone"] if view["trouble"] else "")
    return Group(heading, table if view["laboratories"] else Text("No laboratory has been heard yet."))


def _broker_words(view: dict[str, Any]) -> str:
    return f"No connection to {view['broker']}: {view['trouble']}" if view["trouble"] else f"Watching {view['broker']}"


def lines(view: dict[str, Any]) -> Iterator[tuple[tuple[str, ...], str]]:
    """What each line is about, and its words. Values are left out, or every line would always be new."""
    yield (), _broker_words(view)
    for name, lab in view["laboratories"].items():
        yield (name,), f"{name}: {lab['state']}"
        for rig, status in lab["rigs"].items():
            state = status["state"] if lab["state"] == "online" else f"was {status['state']}"
            words = (state, status["stage_name"], status["alarm"] or status["prompt"])
            yield (name, rig), f"{name}/{rig}: {'; '.join(filter(None, words))}"
