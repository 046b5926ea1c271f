"""Talking to apprise. The daemon does it in a worker, which keeps apprise's memory and its waits out of the way."""

import logging
from collections.abc import Sequence

import apprise

from analysis import InputError
from daq._alerts.outbox import url_words

# Its messages may quote a URL, password and all.
logging.getLogger("apprise").disabled = True


def check_known(urls: Sequence[str], place: str) -> None:
    if unknown := [url_words(number, url) for number, url in enumerate(urls, 1) if not apprise.Apprise().add(url)]:
        raise InputError(f"{place}: apprise cannot read {' and '.join(unknown)}; see its page for that service")


def send(url: str, title: str, body: str, level: str) -> bool:
    """`level` is success, warning or failure."""
    sender = apprise.Apprise()
    # Declared as text, so that a user's "<" is escaped for the services that take HTML.
    return bool(
        sender.add(url) and sender.notify(body, title, apprise.NotifyType(level), body_format=apprise.NotifyFormat.TEXT)
    )
