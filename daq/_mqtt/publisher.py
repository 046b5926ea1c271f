"""Keeping a broker told. Acquisition never waits for anything here."""

import asyncio
import hashlib
import logging
import socket
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from itertools import count
from typing import Any

import aiomqtt

from analysis import InputError
from daq._clock import utc_text
from daq._engine.status import live_values, rig_status
from daq._lab.mqtt import MqttSettings
from daq._laboratory import Laboratory, Notice
from daq._mqtt.connection import connect, trouble_words
from daq._mqtt.outbox import Outbox
from daq._strict_json import strict_json

log = logging.getLogger(__name__)

RETRY = 1.0  # s between attempts to connect
STATE_EVERY = 30  # s; the times in a retained state go stale
BURST = 8  # live messages sent together, so that many rigs never hold the loop for long
PATIENCE = 4.0  # s that a daemon which is stopping gives the broker


class Publisher:
    def __init__(self, laboratory: Laboratory, settings: MqttSettings) -> None:
        self._laboratory, self._settings = laboratory, settings
        self._root = f"soildaq/{laboratory.lab.name}"
        self._outbox = Outbox(laboratory)
        self._states: dict[str, Mapping[str, Any]] = {}  # the latest of each rig, while it waits to be sent
        self._changed, self._stopping = asyncio.Event(), asyncio.Event()
        self._connected = False
        self._trouble: str | None = None

    def hear(self, notice: Notice) -> None:
        if notice.kind == "state":
            self._states[notice.rig] = notice.payload
            self._changed.set()
        else:
            self._outbox.add(notice)

    async def stop(self, serving: asyncio.Task[None]) -> None:
        """Send what is left, if the broker takes it soon. The rest is caught up at the next start."""
        self._stopping.set()
        if self._connected:
            await asyncio.wait([serving], timeout=PATIENCE)
        while not serving.done():  # a time-out that ends at the same moment can swallow a cancellation
            serving.cancel()
            await asyncio.wait([serving], timeout=0.1)

    async def serve(self) -> None:
        lab = self._laboratory.lab
        # The same at every start, so that the broker ends a dead daemon's connection before we say "online".
        identifier = "soildaq" + hashlib.sha256(f"{socket.gethostname()} {lab.data}".encode()).hexdigest()[:16]
        while not self._stopping.is_set():
            will = aiomqtt.Will(f"{self._root}/status", self._status("lost"), 1, True)
            try:
                async with connect(self._settings, lab.path.parent, identifier=identifier, will=will) as client:
                    await self._publish(client)
            except* (aiomqtt.MqttError, InputError) as errors:
                self._report("the connection was lost" if self._connected else trouble_words(errors.exceptions[0]))
            except* Exception as errors:
                self._report(f"the software failed ({errors.exceptions[0]!r})")
            self._connected = False
            if not self._stopping.is_set():
                await asyncio.sleep(RETRY)

    def _report(self, trouble: str) -> None:
        if trouble != self._trouble:
            log.warning("MQTT %s: %s. Recording goes on, and is caught up later.", self._settings.url, trouble)
        self._trouble = trouble

    def _status(self, offline: str | None = None) -> bytes:
        reason = {"reason": offline} if offline else {}
        return strict_json({"online": not offline, **reason, "utc": utc_text(self._laboratory.clock.utc())})

    async def _publish(self, client: aiomqtt.Client) -> None:
        await client.publish(f"{self._root}/status", self._status(), 1, True)
        log.info("MQTT %s: publishing under %s/", self._settings.url, self._root)
        # The embedded broker's subscribers lose it whenever the daemon restarts.
        after_outage = self._trouble is not None or self._settings.embedded
        self._connected, self._trouble = True, None
        self._states = {name: rig_status(rig) for name, rig in self._laboratory.rigs.items()}
        async with asyncio.TaskGroup() as group:
            works = (
                self._outbox.deliver(partial(self._send, client), after_outage=after_outage),
                self._keep_states(client),
                self._keep_live(client),
                anext(client.messages),  # nothing is subscribed to, so this only notices a lost connection
            )
            tasks = [group.create_task(work) for work in works]
            await self._stopping.wait()
            with suppress(TimeoutError):
                async with asyncio.timeout(PATIENCE - 1):
                    await self._outbox.empty.wait()
            while pending := [task for task in tasks if task.cancel()]:
                await asyncio.wait(pending, timeout=0.1)
        await self._send_states(client)
        await client.publish(f"{self._root}/status", self._status("stopped"), 1, True)

    async def _send(self, client: aiomqtt.Client, notice: Notice) -> None:
        topic, retain = f"{self._root}/{notice.rig}/{notice.kind}", notice.kind in ("state", "result")
        await client.publish(topic, strict_json(notice.payload), int(notice.kind != "live"), retain)

    async def _send_states(self, client: aiomqtt.Client) -> None:
        while self._states:
            name = next(iter(self._states))
            await self._send(client, Notice("state", name, self._states.pop(name)))

    async def _keep_states(self, client: aiomqtt.Client) -> None:
        while True:
            self._changed.clear()
            await self._send_states(client)
            await self._changed.wait()

    async def _keep_live(self, client: aiomqtt.Client) -> None:
        rigs, loop = list(self._laboratory.rigs.items()), asyncio.get_running_loop()
        groups = [rigs[start : start + BURST] for start in range(0, len(rigs), BURST)] or [[]]
        due = loop.time()
        for second in count(1):
            for group in groups:
                due = max(due + 1 / len(groups), loop.time())
                await asyncio.sleep(due - loop.time())
                for name, rig in group:
                    if rig.poll:
                        await self._send(client, Notice("live", name, live_values(rig)))
                    if second % STATE_EVERY == 0:
                        self.hear(Notice("state", name, rig_status(rig)))
