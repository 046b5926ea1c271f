"""The run file's format, and opening and creating one."""

import json
import sqlite3
from collections.abc import Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._files import whole_file

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"SOIL")

_SAMPLE = """(seq INTEGER PRIMARY KEY, stage INTEGER, planned REAL, time REAL, elapsed REAL, utc REAL,
    tares INTEGER, raws TEXT, vals TEXT, faults TEXT)"""
_SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT};
CREATE TABLE header (data TEXT);
CREATE TABLE readings {_SAMPLE};
CREATE TABLE trace {_SAMPLE};
CREATE TABLE events (seq INTEGER PRIMARY KEY, stage INTEGER, elapsed REAL, utc REAL,
    kind TEXT, message TEXT, data TEXT);
CREATE TABLE results (seq INTEGER PRIMARY KEY, utc REAL, events INTEGER, data TEXT);
CREATE TABLE checkpoint (id INTEGER PRIMARY KEY CHECK (id = 1), data TEXT);
"""

to_json = json.JSONEncoder(separators=(",", ":")).encode


def create(path: Path, header: Mapping[str, Any]) -> None:
    if path.exists():
        raise InputError(f"{path}: exists already, and a run is never overwritten; choose another name")
    with whole_file(path) as scratch, closing(sqlite3.connect(scratch)) as database:
        database.executescript(f"BEGIN; {_SCHEMA}")
        database.execute("INSERT INTO header VALUES (?)", (to_json(header),))
        database.commit()
        database.execute("PRAGMA journal_mode = WAL")


def connect(path: Path) -> sqlite3.Connection:
    if not path.is_file():
        raise InputError(f"{path}: no such run file; `soildaq runs` lists them")
    database = sqlite3.connect(f"{path.resolve().as_uri()}?mode=rw", uri=True, check_same_thread=False)
    try:
        if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise sqlite3.DatabaseError("it lacks the mark of one")
        if (version := database.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            database.close()
            raise InputError(f"{path}: run format {version} is newer than this soildaq reads ({FORMAT}); upgrade it")
        database.execute("PRAGMA synchronous = FULL")
        database.execute("PRAGMA cache_size = -128")
    except sqlite3.DatabaseError as error:
        database.close()
        raise InputError(f"{path}: not a run file, or damaged ({error}); restore it from a copy") from None
    return database
