"""What is known of each laboratory. Anyone may publish to a broker, so nothing in a message is taken on trust."""

import json
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

STATES = ("alarm", "waiting", "paused", "running", "idle")  # most urgent first
PRESENCES = ("gone", "silent", "online", "stopped")
MOST_LABS, MOST_RIGS, MOST_CHANNELS, MOST_BYTES, MOST_TEXT = 200, 256, 32, 32_000, 500
STALE = 10.0  # s without a new poll from a rig, beyond the time between its last two
SLOWEST = 100.0  # s between polls, as a lab file allows
SILENT = 45.0  # s without any message; a daemon repeats each rig's state more often

_TEXTS = ("run", "test", "stage_name", "prompt", "alarm")
_NUMBERS = ("stage", "position", "stages", "stage_time_s")
_TIMES = ("next_reading_utc", "finish_utc", "latest_finish_utc")
_TOPIC = re.compile(r"soildaq/([^/]{1,60})/(?:status|([^/]{1,60})/(state|live))")


def _text(value: Any) -> str | None:
    """With nothing that a terminal would obey."""
    if not isinstance(value, str):
        return None
    return "".join(letter if letter.isprintable() or letter == "\u200c" else " " for letter in value[:MOST_TEXT])


def _number(value: Any) -> float | None:
    return value if type(value) in (int, float) and abs(value) < 1e15 else None


def _time(value: Any) -> str | None:
    try:
        moment = datetime.fromisoformat(value)
    except (TypeError, ValueError):
        return None
    return moment.isoformat(timespec="milliseconds") if moment.tzinfo and 1970 < moment.year < 3000 else None


def _by_channel(block: Any, roles: list[str], read: Callable[[Any], Any]) -> dict[str, Any]:
    return {_text(role) or "": read(block.get(role)) if isinstance(block, dict) else None for role in roles}


@dataclass
class _Rig:
    status: dict[str, Any] = field(default_factory=dict)
    polled: dict[str, Any] = field(default_factory=lambda: {"utc": None, "values": {}, "units": {}, "quality": {}})
    fresh: float = -math.inf  # when a new poll was last heard of
    pace: float = 0.0  # s between the last two


@dataclass
class _Lab:
    since: float
    presence: str = "silent"
    heard: float | None = None
    rigs: dict[str, _Rig] = field(default_factory=dict)


class Board:
    """Times are the watcher's own, so that a laboratory's clock need not agree with it."""

    def __init__(self) -> None:
        self._labs: dict[str, _Lab] = {}
        self.trouble: str | None = "connecting"  # why the broker cannot be heard
        self.ignored = 0

    def connected(self, now: float) -> None:
        self.trouble = None
        for lab in self._labs.values():
            lab.since = now

    def take(self, topic: str, payload: bytes, retained: bool, now: float) -> None:
        match = _TOPIC.fullmatch(topic)
        if match and topic.isprintable() and not payload:
            self._forget(match[1], match[2], match[3])
        elif not (match and topic.isprintable() and self._take(match, payload, retained, now)):
            self.ignored += 1

    def _forget(self, name: str, rig: str | None, kind: str | None) -> None:
        """An empty message is how a retained one is cleared."""
        if rig is None:
            self._labs.pop(name, None)
        elif kind == "state" and name in self._labs:
            self._labs[name].rigs.pop(rig, None)

    def _take(self, match: re.Match[str], payload: bytes, retained: bool, now: float) -> bool:
        name, rig, kind = match.groups()
        try:
            data = json.loads(payload) if len(payload) <= MOST_BYTES else None
        except (ValueError, RecursionError):
            return False
        if not isinstance(data, dict) or (name not in self._labs and len(self._labs) >= MOST_LABS):
            return False
        if not {
            None: isinstance(data.get("online"), bool),
            "state": data.get("state") in STATES,
            "live": isinstance(data.get("values"), dict),
        }[kind]:
            return False
        lab = self._labs.setdefault(name, _Lab(now))
        if kind is None:
            lab.presence = "online" if data["online"] else "stopped" if data.get("reason") == "stopped" else "gone"
        elif rig in lab.rigs or len(lab.rigs) < MOST_RIGS:
            self._take_rig(lab.rigs.setdefault(rig, _Rig()), kind, data, -math.inf if retained else now)
        else:
            return False
        if not retained and data.get("online") is not False:
            lab.heard = lab.since = now
        return True

    def _take_rig(self, rig: _Rig, kind: str, data: dict[str, Any], now: float) -> None:
        utc = _time(data.get("utc"))
        if kind == "state":
            kinds = ((_TEXTS, _text), (_NUMBERS, _number), (_TIMES, _time))
            rig.status = {key: read(data.get(key)) for keys, read in kinds for key in keys}
            rig.status |= {"state": data["state"], "utc": utc}
        if isinstance(values := data.get("values"), dict):
            roles = list(values)[:MOST_CHANNELS]
            if utc is None or utc != rig.polled["utc"]:
                rig.pace, rig.fresh = min(now - rig.fresh, SLOWEST) if math.isfinite(now + rig.fresh) else 0.0, now
            words = {key: _by_channel(data.get(key), roles, _text) for key in ("units", "quality")}
            rig.polled = {"utc": utc, "values": _by_channel(values, roles, _number), **words}

    def presence(self, name: str, now: float) -> str:
        lab = self._labs[name]
        unheard = self.trouble is not None or (bool(lab.rigs) and now - lab.since > SILENT)
        return "silent" if lab.presence == "online" and unheard else lab.presence

    def laboratories(self, now: float) -> dict[str, Any]:
        """The most urgent first."""
        shown = {}
        for name, lab in sorted(self._labs.items()):
            state = self.presence(name, now)
            rigs = {
                rig: _shown(each, stale=state != "online" or now - each.fresh > STALE + each.pace)
                for rig, each in sorted(lab.rigs.items())
                if each.status
            }
            heard = None if lab.heard is None else round(now - lab.heard, 1)
            shown[name] = {"state": state, "heard_s": heard, "rigs": rigs}
        return dict(sorted(shown.items(), key=lambda item: _urgency(item[1])))


def _shown(rig: _Rig, *, stale: bool) -> dict[str, Any]:
    status = rig.status | rig.polled | {"stale": stale}
    # A state comes seldom, and the polls since then tell how far the stage has gone on.
    if status["stage_time_s"] is not None and rig.status["utc"] and rig.polled["utc"]:
        passed = datetime.fromisoformat(rig.polled["utc"]) - datetime.fromisoformat(rig.status["utc"])
        status["stage_time_s"] += passed.total_seconds()
    if status["next_reading_utc"] and status["utc"] and status["next_reading_utc"] < status["utc"]:
        status["next_reading_utc"] = None
    return status


def _urgency(lab: dict[str, Any]) -> tuple[int, int]:
    return PRESENCES.index(lab["state"]), min((STATES.index(rig["state"]) for rig in lab["rigs"].values()), default=9)
