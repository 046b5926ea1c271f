"""Keeping the board up to date from a broker, and alerting people to what has gone from it."""

import asyncio
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import aiomqtt

from analysis import InputError
from daq._alerts.outbox import Alert, Outbox
from daq._lab.mqtt import MqttSettings
from daq._mqtt.connection import connect, trouble_words
from daq._watch.board import Board

TOPICS = ("soildaq/+/status", "soildaq/+/+/state", "soildaq/+/+/live")
RETRY = 1.0  # s
BROKER_PATIENCE = 60.0  # s without the broker before people are told


async def follow(settings: MqttSettings, board: Board) -> None:
    while True:
        try:
            async with connect(settings, Path()) as client:
                await client.subscribe([(topic, 1) for topic in TOPICS])
                board.connected(time.monotonic())
                with suppress(asyncio.CancelledError):  # so that the broker is told goodbye
                    async for message in client.messages:
                        board.take(message.topic.value, bytes(message.payload), message.retain, time.monotonic())
            return
        except InputError as error:
            raise InputError(_as_flags(str(error))) from None
        except (aiomqtt.MqttError, OSError) as error:
            board.trouble = _as_flags(trouble_words(error))
        await asyncio.sleep(RETRY)


def _as_flags(remedy: str) -> str:
    for key in ("username", "password_env", "ca_file"):
        remedy = remedy.replace(f"mqtt.{key}", f"--{key.replace('_', '-')}")
    return remedy.replace("mqtt.url", "the URL").replace("the daemon starts", "this starts")


class Vigil:
    """A daemon cannot tell of its own death."""

    def __init__(self, broker: str, outbox: Outbox) -> None:
        self._broker, self._outbox = broker, outbox
        self._missed: set[str] = set()
        self._deaf = False

    def look(self, trouble: str | None, laboratories: dict[str, Any]) -> None:
        if trouble and not self._deaf:
            words = f"{self._broker} cannot be reached, so a daemon that dies will not be noticed."
            self._outbox.post(Alert("broker", "soildaq watch: no broker", words, "failure"), BROKER_PATIENCE)
        self._deaf = trouble is not None
        if trouble:
            return
        self._outbox.withdraw("broker")
        for name, lab in laboratories.items():
            testing = [rig for rig, status in lab["rigs"].items() if status["run"]]
            # A daemon that was stopped on purpose matters only if it left a test unattended.
            missed = lab["state"] == "gone" or (lab["state"] != "online" and bool(testing))
            if missed and name not in self._missed:
                self._missed.add(name)
                self._outbox.post(
                    _absence(name, lab["state"], testing), 0.0 if lab["state"] == "gone" else BROKER_PATIENCE
                )
            elif lab["state"] == "online" and name in self._missed:
                self._missed.remove(name)
                self._outbox.withdraw(f"absent {name}")


def _absence(name: str, state: str, testing: list[str]) -> Alert:
    title, words = {
        "gone": ("daemon gone", "Its daemon has died, or its PC has lost power or the network."),
        "silent": ("daemon silent", "Nothing is coming from its daemon."),
        "stopped": ("daemon stopped", "Its daemon was stopped, and has not been started again."),
    }[state]
    tests = f"Tests were running on {', '.join(testing[:20])}." if testing else "No test was running."
    # A death is told even if the daemon is back before the alert may go.
    return Alert(f"{'gone' if state == 'gone' else 'absent'} {name}", f"{name}: {title}", f"{words} {tests}", "failure")
