"""The operator's actions on a rig. Each is recorded."""

from collections.abc import Mapping
from typing import Any

from analysis import InputError
from analysis._errors import suggest
from daq._engine.rig import Rig
from daq._engine.run import LiveRun
from daq._engine.status import rig_status
from daq._errors import Conflict, NotFound

ACTIONS = ("confirm", "next", "pause", "resume", "abort", "note", "zero")
MAX_NOTE = 4000


def act(rig: Rig, action: str, text: str = "", seen: Mapping[str, Any] | None = None) -> str:
    """Do it, and say what was done. `text` is the note, or the channel to zero.

    `seen` holds whichever of `run`, `stage` and `prompt_id` the operator was looking at.
    """
    if action not in ACTIONS:
        raise NotFound(f'no action "{action}"; {suggest(action, ACTIONS)}')
    status, run = rig_status(rig), rig.run
    if any(status.get(key) != value for key, value in (seen or {}).items()):
        raise Conflict(f"{rig.spec.name} has moved on since that was shown; look at it again")
    if action == "zero":
        return _zero(rig, text)
    if action == "abort" and rig.blocked:
        rig.blocked = None
        return "The rig is free again. The run file is left as it is."
    if run is None or run.state != "running":
        raise Conflict(f"{rig.spec.name} has no test running; `soildaq start` starts one")
    if action == "note":
        if not text.strip() or len(text) > MAX_NOTE:
            raise InputError(f"a note takes 1 to {MAX_NOTE} characters")
        run.event("note", text)
        return "Noted."
    words = {"confirm": _confirm, "next": _next, "pause": _pause, "resume": _resume, "abort": _abort}[action](rig, run)
    run.event(action, words)
    if action == "abort":
        run.end("aborted", "The test was aborted.")
    run.apply_hold()
    return words


def _confirm(rig: Rig, run: LiveRun) -> str:
    if run.paused or run.alarm:
        raise Conflict(f"{rig.spec.name} is {'in alarm' if run.alarm else 'paused'}; `soildaq resume` it first")
    if run.prompt is None:
        # The gauge may just have answered the prompt, so this is no error; but it must not answer the next one.
        return "Confirmed, though nothing was waiting."
    run.confirmed, run.interrupted = not run.interrupted, False
    return f"Confirmed: {run.prompt.text}"


def _next(rig: Rig, run: LiveRun) -> str:
    run.skipped = True
    return f"The operator ended the stage early: {run.sequence.stage.name}."


def _pause(rig: Rig, run: LiveRun) -> str:
    run.paused = True
    return run.with_hand_stop("Paused: motors stop, pressures and stress are held, and readings by time go on.")


def _resume(rig: Rig, run: LiveRun) -> str:
    if not run.held:
        return "Resumed, though nothing was paused."
    run.paused, run.interrupted, run.alarm = False, False, None
    if rig.poll:
        run.safety.acknowledge(rig.poll)
    return "Resumed."


def _abort(rig: Rig, run: LiveRun) -> str:
    return run.with_hand_stop("Aborted by the operator: motors stop, and pressures and stress stay as they are.")


def _zero(rig: Rig, role: str) -> str:
    if role not in rig.spec.channels:
        raise NotFound(f'{rig.spec.name} has no channel "{role}"; {suggest(role, rig.spec.channels)}')
    raw, calibrated = (rig.poll.raws[role], rig.poll.values[role]) if rig.poll else (None, None)
    if raw is None or calibrated is None:
        raise Conflict(f"{role} gives no value to zero on; check its instrument")
    if rig.run is None:
        rig.zeros[role] = raw
    elif role not in rig.run.measuring:
        rig.run.zero(role, raw, calibrated)
    else:
        raise Conflict(
            f"the test is measuring from {role}'s zero, and a new one would falsify it; zero it between runs"
        )
    return f"{role} is zeroed."
