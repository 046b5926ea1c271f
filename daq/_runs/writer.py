"""A live run's file. Every call here blocks on the disk."""

import shutil
import sqlite3
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from daq._runs.format import connect, refusal, sealed, sealed_event, to_json, write_copy
from daq._runs.records import EventRecord, SampleRecord

TABLES = ("readings", "trace", "events")


@dataclass
class Batch:
    readings: list[SampleRecord] = field(default_factory=list)
    trace: list[SampleRecord] = field(default_factory=list)
    events: list[EventRecord] = field(default_factory=list)


class Writer:
    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            self._database = self._connect()
            self.last: dict[str, int] = {
                table: self._database.execute(f"SELECT coalesce(max(seq), 0) FROM {table}").fetchone()[0]
                for table in TABLES
            }
        except sqlite3.Error as error:
            raise refusal(path, error) from None
        self.restored = False

    def _connect(self) -> sqlite3.Connection:
        database = connect(self.path)
        database.execute("PRAGMA journal_mode = WAL")  # a copy that has been put back is not yet
        database.execute("PRAGMA wal_autocheckpoint = 200")
        database.execute("PRAGMA journal_size_limit = 1000000")
        return database

    def commit(self, batch: Batch, checkpoint: str) -> None:
        """All or nothing, and safe to repeat: a commit that reports an error may yet have reached the disk."""
        if not self.path.exists():
            # The system would let us write on into a deleted file, and lose it all at the close.
            write_copy(self._database, self.path)
            self._database.close()
            self._database, self.restored = self._connect(), True
        with self._database as database:
            for table, records in (("readings", batch.readings), ("trace", batch.trace)):
                if rows := [(*record[:7], *sealed(*map(to_json, record[7:]))) for record in records]:
                    database.executemany(f"INSERT OR IGNORE INTO {table} VALUES (?,?,?,?,?,?,?,?,?,?,?)", rows)
            if events := [(*event[:4], *sealed_event(*event[4:])) for event in batch.events]:
                database.executemany("INSERT OR IGNORE INTO events VALUES (?,?,?,?,?,?,?,?)", events)
            database.execute("INSERT OR REPLACE INTO checkpoint VALUES (1, ?, ?)", sealed(checkpoint))

    def fold_log(self) -> None:
        """Move the write-ahead log into the file, for whoever copies the one without the other."""
        with suppress(sqlite3.Error):
            self._database.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()

    def free_bytes(self) -> int | None:
        with suppress(OSError):
            return shutil.disk_usage(self.path.parent).free
        return None

    def close(self) -> None:
        self.fold_log()  # closing does so only if nobody is reading
        self._database.close()
