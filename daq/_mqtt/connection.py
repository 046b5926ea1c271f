"""One connection to a broker, with its password and certificates."""

import asyncio
import logging
import os
import socket
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import aiomqtt

from analysis import InputError
from analysis._text import read_text
from daq._lab.mqtt import MqttSettings

TIMEOUT = 5.0  # s for a broker to answer
KEEPALIVE = 15  # s; a broker gives the last will after one and a half of these in silence


class _Client(aiomqtt.Client):
    def hang_up(self) -> None:
        """aiomqtt leaves the socket open when a broker does not answer."""
        if isinstance(connection := self._client.socket(), socket.socket):
            with suppress(OSError):
                socket.socket.shutdown(connection, socket.SHUT_RDWR)
        if self._disconnected.done() and not self._disconnected.cancelled():
            self._disconnected.exception()  # or asyncio logs it as never retrieved


def _password(settings: MqttSettings, folder: Path) -> str | None:
    if settings.password_file:
        return read_text(folder / settings.password_file, limit=2**20).rstrip("\r\n")
    if settings.password_env and settings.password_env not in os.environ:
        # Not named, in case it is the password itself.
        raise InputError("the variable that mqtt.password_env names is not set; set it where the daemon starts")
    return os.environ[settings.password_env] if settings.password_env else None


def _tls(settings: MqttSettings, folder: Path) -> ssl.SSLContext | None:
    if not settings.tls:
        return None
    files = [name and folder / name for name in (settings.ca_file, settings.cert_file, settings.key_file)]
    try:
        context = ssl.create_default_context(cafile=files[0])
        if files[1]:
            # With no password given, OpenSSL would ask for one on the terminal.
            context.load_cert_chain(files[1], files[2], password="")
    except OSError as error:
        names = ", ".join(str(file) for file in files if file)
        raise InputError(f"{names}: {error.strerror}; give PEM files, the key without a passphrase") from None
    return context


@asynccontextmanager
async def connect(
    settings: MqttSettings, folder: Path, *, identifier: str | None = None, will: aiomqtt.Will | None = None
) -> AsyncIterator[aiomqtt.Client]:
    """Secrets are read anew each time, relative to `folder`. Raises `MqttError`, or `InputError` for a missing one.

    Only a block that ends without an error says goodbye; after any other the broker gives the will.
    """
    password, tls = await asyncio.to_thread(lambda: (_password(settings, folder), _tls(settings, folder)))
    quiet = logging.getLogger(f"{__name__}.library")
    quiet.setLevel(logging.CRITICAL)
    client = _Client(
        settings.host,
        settings.port,
        username=settings.username,
        password=password,
        tls_context=tls,
        identifier=identifier,
        will=will,
        timeout=TIMEOUT,
        keepalive=KEEPALIVE,
        logger=quiet,
        socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
    )
    try:
        yield await client.__aenter__()
        await client.__aexit__(None, None, None)
    finally:
        client.hang_up()


def trouble_words(error: BaseException) -> str:
    """Why a broker cannot be used, with the remedy."""
    text = str(error)
    if isinstance(error, InputError):
        return text
    if "authorized" in text or "password" in text:
        return "it refused the login; check mqtt.username and the password"
    if "CERTIFICATE" in text:
        return f"{text}; check mqtt.ca_file, and that the url has the name on the broker's certificate"
    if "timed out" in text:
        return "it does not answer; check the broker, and whether that port needs mqtts://"
    return f"{text}; check that the broker is running, and mqtt.url"


async def broker_trouble(settings: MqttSettings, folder: Path) -> str | None:
    """Try the broker once, publishing nothing."""
    try:
        async with connect(settings, folder):
            return None
    except (aiomqtt.MqttError, InputError) as error:
        return trouble_words(error)
