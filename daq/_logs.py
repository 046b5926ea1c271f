"""The daemon's log: to the terminal and a rotating file, from a thread, so that a stalled disk holds up no rig."""

import logging
import queue
import re
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

NAME = "soildaq.log"
MOST_BYTES, OLD_FILES = 2 * 10**6, 5
MOST_WAITING = 2000  # lines; any more are dropped
PATIENCE = 2.0  # s that a daemon which is stopping waits for its log

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


class _Lines(logging.Formatter):
    def formatTime(self, record: logging.LogRecord, datefmt: str | None = None) -> str:
        return time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created))

    def format(self, record: logging.LogRecord) -> str:
        # An operator's note must neither pass for a line of the log nor steer the terminal.
        return _CONTROL.sub(" ", super().format(record)).replace("\n", "\n    ")


class _Queue(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.lines = queue.Queue[str | None](MOST_WAITING)
        self.setFormatter(_Lines("%(asctime)s %(levelname)s %(message)s"))

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(queue.Full, TypeError, ValueError):
            self.lines.put_nowait(self.format(record))


class _File(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk has its own alarm."""

    def doRollover(self) -> None:
        # Windows refuses to rename a file that someone is reading; the line is then written all the same.
        with suppress(OSError):
            super().doRollover()


def _keep_writing(lines: "queue.Queue[str | None]", path: Path) -> None:
    # Opened at the first line, so that a second daemon is refused before it touches the first one's log.
    file = _File(path, maxBytes=MOST_BYTES, backupCount=OLD_FILES, encoding="utf-8", delay=True)
    terminal = logging.StreamHandler()
    terminal.handleError = file.handleError  # type: ignore[method-assign]
    while (line := lines.get()) is not None:
        for handler in (terminal, file):
            handler.emit(logging.makeLogRecord({"msg": line}))
    with suppress(OSError):
        file.close()


@contextmanager
def daemon_log(data: Path) -> Iterator[None]:
    """Our own information, and every library's warnings."""
    handler, root, own = _Queue(), logging.getLogger(), logging.getLogger("daq")
    thread = threading.Thread(target=_keep_writing, args=(handler.lines, data / NAME), name="log", daemon=True)
    thread.start()
    level = own.level
    own.setLevel(logging.INFO)
    root.addHandler(handler)
    try:
        yield
    finally:
        root.removeHandler(handler)
        own.setLevel(level)
        with suppress(queue.Full):
            handler.lines.put(None, timeout=PATIENCE)
        thread.join(PATIENCE)
