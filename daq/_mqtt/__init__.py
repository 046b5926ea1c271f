"""Publishing a laboratory over MQTT."""

import asyncio
import json
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

import aiomqtt

from daq._laboratory import Laboratory, Notice


@asynccontextmanager
async def serve_mqtt(laboratory: Laboratory) -> AsyncIterator[str | None]:
    """Publish for as long as the block lasts, and give the broker's url, if the lab file has one."""
    settings = laboratory.lab.entry.mqtt
    if settings is None:
        yield None
        return
    url, queue = urlsplit(settings.url), asyncio.Queue[Notice]()

    async def publish() -> None:
        while True:
            try:
                async with aiomqtt.Client(url.hostname or "", url.port or 1883) as client:
                    while notice := await queue.get():
                        topic = f"soildaq/{laboratory.lab.name}/{notice.rig}/{notice.kind}"
                        await client.publish(topic, json.dumps(notice.payload), 1, notice.kind in ("state", "result"))
            except aiomqtt.MqttError:
                await asyncio.sleep(1)

    task = asyncio.create_task(publish())
    try:
        with laboratory.listening(queue.put_nowait):
            yield settings.url
    finally:
        task.cancel()
