"""What the daemon keeps beside the runs: its lock, how to reach it, and zeros. Light to import, for `status`."""

import json
import logging
import math
import os
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from analysis._errors import InputError
from analysis._files import write_whole

CONTACT, LOCK, TOKEN, ZEROS = "daemon.json", "daemon.lock", "token", "zeros.json"

_zeroing = threading.Lock()  # the rigs share one file


@contextmanager
def claim(data: Path) -> Iterator[None]:
    """Be the only daemon on this folder."""
    from daq._platform import try_lock

    try:
        data.mkdir(parents=True, exist_ok=True)
        lock = (data / LOCK).open("a")
    except OSError as error:
        raise InputError(f"{data}: {error.strerror}; give `data` a folder that this user may write") from None
    with lock:
        if not try_lock(lock):
            raise InputError(
                f"{data}: another soildaq is already using this data folder; stop it, or use `soildaq start`"
            )
        try:
            yield
        finally:
            (data / CONTACT).unlink(missing_ok=True)


def token(data: Path, name: str = TOKEN) -> str:
    """A secret that lasts until its file is deleted, and that only this user can read."""
    path = data / name
    if not path.exists() or not path.read_text().strip():
        with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "w") as file:
            file.write(secrets.token_urlsafe(24))
    return path.read_text().strip()


def read_json(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_text(encoding="utf-8")))
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (ValueError, TypeError):
        logging.getLogger(__name__).warning("%s is damaged, and is taken as empty", path)
        return {}


def write_json(path: Path, data: dict[str, Any]) -> None:
    write_whole(path, json.dumps(data, indent=1))


def read_zeros(data: Path, rig: str) -> dict[str, float]:
    """The raw value at which each of the rig's channels was zeroed."""
    zeros = read_json(data / ZEROS).get(rig, {})
    if isinstance(zeros, dict) and all(type(raw) in (int, float) and math.isfinite(raw) for raw in zeros.values()):
        return zeros
    logging.getLogger(__name__).warning("%s: the zeros of %s are damaged; zero its channels again", data / ZEROS, rig)
    return {}


def write_zeros(data: Path, rig: str, zeros: dict[str, float]) -> None:
    with _zeroing:
        write_json(data / ZEROS, read_json(data / ZEROS) | {rig: zeros})
