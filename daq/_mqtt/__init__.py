"""Publishing a laboratory over MQTT."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from daq._laboratory import Laboratory

log = logging.getLogger(__name__)


@asynccontextmanager
async def serve_mqtt(laboratory: "Laboratory") -> AsyncIterator[str | None]:
    """Publish for as long as the block lasts, and give the broker's url, if the lab file has one."""
    settings = laboratory.lab.entry.mqtt
    if settings is None:
        yield None
        return
    from daq._mqtt.publisher import Publisher

    async with AsyncExitStack() as stack:
        if settings.embedded:
            from daq._mqtt.broker import embedded_broker

            try:
                url = await stack.enter_async_context(embedded_broker(settings.host, settings.port))
                settings = settings.model_copy(update={"url": url})
            except OSError as error:
                log.error(
                    "MQTT: the embedded broker cannot listen at %s (%s); change mqtt.url in %s. Recording goes on.",
                    *(settings.url, error.strerror, laboratory.lab.path),
                )
        publisher = Publisher(laboratory, settings)
        stack.enter_context(laboratory.listening(publisher.hear))
        task = asyncio.create_task(publisher.serve(), name="mqtt")
        try:
            yield settings.url
        finally:
            await publisher.stop(task)
