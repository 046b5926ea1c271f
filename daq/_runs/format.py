"""The run file's format, and opening, creating and copying one."""

import json
import re
import sqlite3
import zlib
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import pydantic_core

from analysis import InputError
from analysis._files import whole_file

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"SOIL")
BUSY_PATIENCE = 10.0  # s that one writer waits for another

# SQLite notices damage to its own structure, but not to what it holds: so each row ends in a checksum of its texts.
_SAMPLE = """(seq INTEGER PRIMARY KEY, stage INTEGER, planned REAL, time REAL, elapsed REAL, utc REAL,
    tares INTEGER, raws TEXT, vals TEXT, faults TEXT, crc INTEGER)"""
_SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE header (data TEXT, crc INTEGER);
CREATE TABLE readings {_SAMPLE};
CREATE TABLE trace {_SAMPLE};
CREATE TABLE events (seq INTEGER PRIMARY KEY, stage INTEGER, elapsed REAL, utc REAL,
    kind TEXT, message TEXT, data TEXT, crc INTEGER);
CREATE TABLE results (seq INTEGER PRIMARY KEY, utc REAL, events INTEGER, data TEXT, crc INTEGER);
CREATE TABLE checkpoint (id INTEGER PRIMARY KEY CHECK (id = 1), data TEXT, crc INTEGER);
"""
_UNREACHABLE = ("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_IOERR", "SQLITE_FULL", "SQLITE_BUSY", "SQLITE_PERM")


def to_json(data: Any) -> str:
    try:
        # Several times as fast as the standard library, which matters for a checkpoint every pulse.
        return pydantic_core.to_json(data, inf_nan_mode="constants").decode()
    except ValueError:  # text that is not Unicode, as a file's name may be
        return json.dumps(data, separators=(",", ":"))


def checksum(*texts: str) -> int:
    return zlib.crc32("".join(texts).encode())


def sealed(*texts: str) -> tuple[Any, ...]:
    return (*texts, checksum(*texts))


def sealed_event(kind: str, message: str, data: Mapping[str, Any]) -> tuple[Any, ...]:
    # A command line can hand us bytes that are not text, which SQLite would refuse for ever.
    return sealed(kind, message.encode(errors="replace").decode(), to_json(data))


def is_unreachable(error: BaseException) -> bool:
    """Whether the fault is the disk's or the folder's, and not in the file."""
    return str(getattr(error, "sqlite_errorname", "")).startswith(_UNREACHABLE)


def refusal(path: Path, error: BaseException) -> InputError:
    if is_unreachable(error):
        return InputError(f"{path}: cannot be used ({error}); check its permissions, its folder's and the free space")
    return InputError(f"{path}: damaged, or not a run file ({error}); restore it from a copy")


def create(path: Path, header: Mapping[str, Any]) -> None:
    if path.exists():
        raise InputError(f"{path}: exists already, and a run is never overwritten; choose another name")
    with whole_file(path) as scratch, closing(sqlite3.connect(scratch)) as database:
        database.executescript(f"BEGIN; {_SCHEMA}")
        database.execute("INSERT INTO header VALUES (?, ?)", sealed(to_json(header)))
        database.commit()
        database.execute("PRAGMA journal_mode = WAL")
        forget_log(path)


def forget_log(path: Path) -> None:
    """The write-ahead log of a deleted run would be replayed into the next file of its name."""
    for suffix in ("-wal", "-shm"):
        Path(f"{path}{suffix}").unlink(missing_ok=True)


def write_copy(database: sqlite3.Connection, path: Path) -> None:
    """One moment of the run, as a file that needs no log beside it."""
    with whole_file(path) as scratch, closing(sqlite3.connect(scratch)) as copy:
        database.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE")
        forget_log(path)


def _open(path: Path, options: str) -> sqlite3.Connection:
    # SQLite takes no host in a URI, so a Windows share becomes part of the path.
    uri = re.sub(r"^file://(?!/)", "file:////", path.resolve().as_uri())
    database = sqlite3.connect(f"{uri}?{options}", timeout=BUSY_PATIENCE, uri=True, check_same_thread=False)
    try:
        if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise sqlite3.DatabaseError("it lacks the mark of one")
        if (version := database.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise InputError(
                f"{path}: run format {version} is newer than this soildaq reads (format {FORMAT}); upgrade soildaq"
            )
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA fullfsync = ON")  # on macOS, fsync alone stops at the drive's cache
        database.execute("PRAGMA cache_size = -128")
    except BaseException:
        database.close()
        raise
    database.text_factory = lambda data: data.decode(errors="replace")  # damage is for the checksum to find
    return database


def connect(path: Path, *, to_read: bool = False) -> sqlite3.Connection:
    if not path.is_file():
        raise InputError(f"{path}: no such run file; `soildaq runs` lists them")
    try:
        try:
            return _open(path, "mode=rw")
        except sqlite3.Error as error:
            # In a read-only or full folder SQLite cannot make its side files. With no log, it needs none.
            log = Path(f"{path.resolve()}-wal")
            if not (to_read and is_unreachable(error)) or (log.exists() and log.stat().st_size):
                raise
            return _open(path, "immutable=1")
    except (sqlite3.Error, UnicodeError) as error:
        raise refusal(path, error) from None
