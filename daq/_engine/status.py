"""A rig's state, as `status --json`, MQTT and the web page give it."""

import math
from typing import Any

from daq._clock import utc_text
from daq._engine.rig import Rig


def rig_state(rig: Rig) -> str:
    run = rig.run
    if rig_alarm(rig):
        return "alarm"
    if run is None:
        return "idle"
    return "paused" if run.paused else "waiting" if run.prompt else "running"


def rig_alarm(rig: Rig) -> str | None:
    if rig.run is None:
        return rig.blocked or (
            "The motor's stop has not been delivered: stop it by hand." if rig.stop_pending else None
        )
    return rig.run.alarm.message if rig.run.alarm else rig.run.recorder.trouble


def rig_status(rig: Rig) -> dict[str, Any]:
    status: dict[str, Any] = {"state": rig_state(rig), "alarm": rig_alarm(rig)}
    unknown = ("run", "test", "stage", "stage_name", "purpose", "prompt", "prompt_id", "position", "stages")
    status |= dict.fromkeys(
        (*unknown, "elapsed_s", "stage_time_s", "next_reading_utc", "finish_utc", "latest_finish_utc")
    )
    status["progress"] = {}
    if run := rig.run:
        sequence, elapsed = run.sequence, run.elapsed

        def utc(at: float) -> str | None:
            return utc_text(run.timeline.utc(run.timeline.on_clock(at))) if math.isfinite(at) else None

        least, most = sequence.remaining(elapsed)
        status |= {
            "run": run.id,
            "test": run.test,
            "stage": sequence.number + (not sequence.open and not sequence.finished),
            "stage_name": sequence.stage.name,
            "purpose": sequence.stage.purpose,
            "progress": sequence.stage.progress(sequence.state) if sequence.open else {},
            "prompt": run.prompt.text if run.prompt else None,
            "prompt_id": run.prompts if run.prompt else None,
            "position": min(sequence.position + 1, len(sequence.plan)),
            "stages": len(sequence.plan),
            "elapsed_s": round(elapsed, 3),
            "stage_time_s": round(elapsed - sequence.origin, 3) if sequence.open else 0.0,
            "next_reading_utc": utc(run.due) if run.due > elapsed else None,
            "finish_utc": utc(elapsed + least),
            "latest_finish_utc": utc(elapsed + most),
        }
    return status | live_values(rig)


def live_values(rig: Rig) -> dict[str, Any]:
    """The last poll. `utc` is its time, so a stale one shows."""
    channels, poll = rig.spec.channels, rig.poll
    return {
        "utc": utc_text(rig.clock.utc() if rig.utc is None else rig.utc),
        "values": {role: rig.values.get(role) for role in channels},
        "units": {role: channel.inside_unit for role, channel in channels.items()},
        "raw": {role: poll.raws[role] if poll else None for role in channels},
        "quality": {role: poll.faults.get(role, "good") if poll else "unpolled" for role in channels},
        "faults": poll.details if poll else {},
    }
