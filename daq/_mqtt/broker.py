"""The embedded broker: amqtt, behind a listener of our own."""

import asyncio
import logging
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any

from amqtt.adapters import StreamReaderAdapter, StreamWriterAdapter
from amqtt.broker import Broker

MOST_UNSENT = 4 * 2**20  # bytes for one subscriber
PATIENCE = 2.0  # s
CONFIG = {
    "listeners": {"default": {"type": "external"}},
    "plugins": {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}},
}


class _Broker(Broker):  # type: ignore[misc]
    async def _publish_retained_messages_for_subscription(self, subscription: tuple[str, int], session: Any) -> None:
        # amqtt sends each new client the retained messages of every other client's subscriptions.
        if any(each is session for each, _ in self.subscriptions.get(subscription[0], ())):
            await super()._publish_retained_messages_for_subscription(subscription, session)


class _Writer(StreamWriterAdapter):  # type: ignore[misc]
    async def drain(self) -> None:
        # Waiting for a subscriber that has stopped reading would pile up a task for every message.
        if self._writer.transport.get_write_buffer_size() > MOST_UNSENT:
            self._writer.transport.abort()


@asynccontextmanager
async def embedded_broker(host: str, port: int) -> AsyncIterator[str]:
    """Gives the url that reaches it from this PC. Port 0 picks a free one."""
    for name in ("amqtt", "transitions"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    broker = _Broker(CONFIG)
    clients: dict[asyncio.Task[None], asyncio.StreamWriter] = {}

    async def attend(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(Exception):  # whatever a client sends ends its own connection and nothing else
            await broker.external_connected(StreamReaderAdapter(reader), _Writer(writer), "default")
        writer.close()

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writer.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        clients[task := asyncio.create_task(attend(reader, writer), name="mqtt client")] = writer
        task.add_done_callback(clients.pop)

    listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    await broker.start()
    server = await asyncio.start_server(accept, sock=listener)
    reachable = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    try:
        yield f"mqtt://{reachable}:{listener.getsockname()[1]}"
    finally:
        server.close()
        if clients:
            await asyncio.sleep(0.2)  # amqtt acknowledges a message before it passes it on
        for writer in clients.values():
            writer.close()
        with suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE):
                await asyncio.gather(*clients, return_exceptions=True)
        with suppress(TimeoutError):
            async with asyncio.timeout(PATIENCE):
                await broker.shutdown()
