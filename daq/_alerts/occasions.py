"""What a laboratory alerts people to: an alarm, a rig that waits for them, and a run that has ended."""

from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from typing import Any

from daq._alerts.outbox import Alert, Outbox
from daq._lab.alerts import AlertSettings
from daq._laboratory import Laboratory, Notice


class Occasions:
    def __init__(self, laboratory: str, settings: AlertSettings, outbox: Outbox) -> None:
        self._laboratory, self._settings, self._outbox = laboratory, settings, outbox
        self._alarms: dict[str, str | None] = {}
        self._prompts: dict[str, object] = {}

    def hear(self, notice: Notice) -> None:
        rig, payload = f"{self._laboratory} {notice.rig}", notice.payload
        if notice.kind == "state":
            self._alarm(rig, payload)
            self._waiting(rig, payload)
        elif notice.kind == "event" and payload["kind"] in ("completed", "aborted") and "finished" in self._settings.on:
            level = "success" if payload["kind"] == "completed" else "warning"
            words = f"{payload['message']} Run {payload['run']}."
            self._outbox.post(Alert(f"finished {payload['run']}", f"{rig}: test {payload['kind']}", words, level))

    def _alarm(self, rig: str, status: Mapping[str, Any]) -> None:
        # One that has cleared is still told: the specimen has been through it.
        alarm, before, self._alarms[rig] = status["alarm"], self._alarms.get(rig), status["alarm"]
        if alarm and alarm != before and "alarm" in self._settings.on:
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
    async with outbox.delivering():
        with laboratory.listening(Occasions(laboratory.lab.name, settings, outbox).hear):
            yield
