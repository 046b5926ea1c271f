"""What a laboratory alerts people to: an alarm or a dead gauge, a rig that waits for them, and a run that has ended."""

from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager
from typing import Any

from daq._alerts.outbox import Alert, Outbox
from daq._lab.alerts import AlertSettings
from daq._laboratory import Laboratory, Notice

GAPS_PATIENCE = 60.0  # s that a channel may give no value before people are told


class Occasions:
    def __init__(
        self, laboratory: str, settings: AlertSettings, outbox: Outbox, has_gaps: Callable[[str], bool]
    ) -> None:
        """`has_gaps` tells whether any channel of a rig gave no value at its last poll."""
        self._laboratory, self._settings, self._outbox, self._has_gaps = laboratory, settings, outbox, has_gaps
        self._alarms: dict[str, str | None] = {}
        self._prompts: dict[str, object] = {}

    def hear(self, notice: Notice) -> None:
        rig, payload = f"{self._laboratory} {notice.rig}", notice.payload
        if notice.kind == "state":
            self._alarm(rig, payload)
            self._waiting(rig, payload)
        elif notice.kind == "event":
            self._event(rig, notice)

    def _event(self, rig: str, notice: Notice) -> None:
        kind, run = notice.payload["kind"], notice.payload["run"]
        words, ended = f"{notice.payload['message']} Run {run}.", kind in ("completed", "aborted")
        # A gauge that controls nothing raises no alarm when it dies, yet its test records only gaps.
        if kind == "fault" and "alarm" in self._settings.on and not self._alarms.get(rig):
            self._outbox.post(Alert(f"gaps {rig}", f"{rig}: no value", words, "failure"), GAPS_PATIENCE)
        elif ended or (kind == "recovered" and not self._has_gaps(notice.rig)):
            self._outbox.withdraw(f"gaps {rig}")
        if ended and "finished" in self._settings.on:
            level = "success" if kind == "completed" else "warning"
            self._outbox.post(Alert(f"finished {run}", f"{rig}: test {kind}", words, level))

    def _alarm(self, rig: str, status: Mapping[str, Any]) -> None:
        # One that has cleared is still told: the specimen has been through it.
        alarm, before, self._alarms[rig] = status["alarm"], self._alarms.get(rig), status["alarm"]
        if alarm and alarm != before and "alarm" in self._settings.on:
            self._outbox.withdraw(f"gaps {rig}")
            self._outbox.post(Alert(f"alarm {rig}", f"{rig}: alarm", f"{alarm}{_place(status)}", "failure"))

    def _waiting(self, rig: str, status: Mapping[str, Any]) -> None:
        prompt = (status["run"], status["prompt_id"]) if status["state"] == "waiting" else None
        before, self._prompts[rig] = self._prompts.get(rig), prompt
        if prompt != before:
            self._outbox.withdraw(topic := f"waiting {rig}")
            if prompt and "waiting" in self._settings.on:
                alert = Alert(topic, f"{rig}: waiting for you", f"{status['prompt']}{_place(status)}", "warning")
                self._outbox.post(alert, self._settings.waiting_after)


def _place(status: Mapping[str, Any]) -> str:
    when = f"{status['utc'][:16].replace('T', ' ')} UTC"
    return f" ({when}; run {status['run']}, {status['stage_name']})" if status["run"] else f" ({when})"


@asynccontextmanager
async def serve_alerts(laboratory: Laboratory) -> AsyncIterator[None]:
    settings = laboratory.lab.entry.alerts or AlertSettings()
    outbox = Outbox(settings.urls, settings.interval)

    def has_gaps(rig: str) -> bool:
        return bool((poll := laboratory.rigs[rig].poll) and poll.faults)

    async with outbox.delivering():
        with laboratory.listening(Occasions(laboratory.lab.name, settings, outbox, has_gaps).hear):
            yield
