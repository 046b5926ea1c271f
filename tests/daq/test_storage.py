import asyncio
import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest

from analysis import InputError
from daq._client import Client
from daq._clock import Clock, VirtualClock
from daq._commands.copy import copy
from daq._data_folder import read_zeros
from daq._engine.status import rig_state, rig_status
from daq._lab import load_lab
from daq._platform import run_loop
from daq._runs import format as run_format
from daq._runs import recorder
from daq._runs.catalogue import list_runs
from daq._runs.export import export_csv
from daq._runs.file import open_run_file
from daq._runs.records import EventRecord, SampleRecord
from daq._runs.source import open_any
from daq._simulation.bench import Bench
from daq._simulation.soils import DEFAULT_SOIL, load_soil
from tests.daq.rig_bench import DAYS, bench_laboratory, sheet, until, virtual_run, write_lab
from tests.support import daemon, free_port, soildaq, wait_for

OFTEN = "hold: 1 h\nread_at: [0.1 s]\nread_every: 0.1 s\n"
SECOND_RIG = """\
  oed-2:
    channels:
      axial_displacement: {point: io.lvdt, unit: mm, scale: 0.0001}
"""


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(recorder, "PULSE", 0.05)
    monkeypatch.setattr(recorder, "FOLD_EVERY", 0.0)


@contextmanager
def stalled(path):
    """Every write to the file blocks, as on a disk that has stopped answering."""
    with closing(sqlite3.connect(path, timeout=30)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


def stored(path):
    with open_run_file(path) as run:
        run.verify()
        return run.readings(), run.events()


def test_a_stalled_disk_raises_an_alarm_while_safety_goes_on_and_nothing_is_told_early(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "STALL", 0.2)
    told = []

    async def main():
        async with bench_laboratory(write_lab(tmp_path)) as (laboratory, bench):
            laboratory.begin()
            rig, entry = laboratory.rigs["oed-1"], await laboratory.start("oed-1", sheet(tmp_path, OFTEN))
            await until(lambda: stored(entry.path)[0])
            with laboratory.listening(told.append), stalled(entry.path):
                await until(lambda: "stalled" in (rig_status(rig)["alarm"] or ""))
                polls = rig.station.polls
                await until(lambda: rig.station.polls > polls + 5)
                bench.models["oed-1"] = SimpleNamespace(measure=lambda *_: 13.0, drive=lambda *_: None)
                await until(lambda: any("limit" in (each.payload.get("alarm") or "") for each in told))
                on_disk = len(stored(entry.path)[0])
                assert all(each.payload["seq"] <= on_disk for each in told if each.kind == "reading")
            await until(lambda: not rig.run.recorder.trouble)
        return entry, on_disk

    entry, on_disk = run_loop(main())
    readings, events = stored(entry.path)
    assert len(readings) > on_disk
    assert [each.planned for each in readings] == pytest.approx([0.1 * n for n in range(len(readings))])
    assert any(each.kind == "alarm" and "stalled" in each.message for each in events)
    assert any(each.kind == "recovered" and "nothing was lost" in each.message for each in events)


@pytest.mark.skipif(sys.platform != "linux", reason="limits another process's file size")
def test_a_daemon_whose_disk_is_full_polls_on_and_loses_nothing(tmp_path):
    import resource

    path = write_lab(tmp_path, port=free_port())
    client = Client(path)

    def operate():
        def rig():
            return client.get("status")["rigs"]["oed-1"]

        with daemon(tmp_path) as process:
            body = {"rig": "oed-1", "sheet": sheet(tmp_path, OFTEN).path.read_text()}
            run = tmp_path / client.post("runs", body=body)["path"]
            assert "already using this data folder" in soildaq("serve", cwd=tmp_path, status=2).stderr
            most = resource.prlimit(process.pid, resource.RLIMIT_FSIZE)[1]
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (0, most))
            failed = wait_for(lambda: (now := rig())["state"] == "alarm" and now)
            assert "free space" in failed["alarm"]
            wait_for(lambda: rig()["stage_time_s"] > failed["stage_time_s"] + 0.5 and rig()["utc"] > failed["utc"])
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (most, most))
            wait_for(lambda: rig()["state"] == "running")
        assert process.returncode == 0
        return run, failed["stage_time_s"]

    async def main():
        async with Bench(load_lab(path), Clock(), load_soil(DEFAULT_SOIL), 1).serving():
            return await asyncio.to_thread(operate)

    run, failed_at = run_loop(main())
    readings, events = stored(run)
    assert [each.planned for each in readings] == pytest.approx([0.1 * n for n in range(len(readings))])
    assert any(each.planned > failed_at and not each.faults for each in readings)
    assert [each.kind for each in events if "run file" in each.message] == ["alarm", "recovered"]


def test_the_buffer_is_bounded_and_says_what_it_dropped(tmp_path, monkeypatch):
    for name, value in {"STALL": 0.05, "MOST_READINGS": 50, "MOST_TRACE": 20, "MOST_EVENTS": 10}.items():
        monkeypatch.setattr(recorder, name, value)
    run_format.create(path := tmp_path / "run.soildaq", {"run": "run", "channels": {}})

    async def main():
        def event(kind, message):
            writing.add_event(EventRecord(0, 1, 0.0, 0.0, kind, message, {}))

        writing = recorder.Recorder(path)
        with stalled(path):
            writing.start(dict, lambda batch: None, event)
            await until(lambda: writing.trouble)
            for second in range(1000):
                sample = SampleRecord(0, 1, None, second, second, second, 0, {}, {}, {})
                writing.add_reading(sample)
                writing.add_trace(sample)
                event("fault", "Again.")
            event("completed", "Done.")
            assert not await writing.flush(0.01)
        await writing.close(None)

    run_loop(main())
    readings, events = stored(path)
    with open_run_file(path) as run:
        assert [point.time for point in run.trace()] == list(range(0, 1000, 64))
    assert [each.time for each in readings] == list(range(50))
    assert "completed" in [each.kind for each in events]
    assert "950 readings were dropped; 991 events were dropped" in events[-1].message


def test_a_flush_that_comes_after_the_last_batch_is_answered_when_the_file_closes(tmp_path):
    run_format.create(path := tmp_path / "run.soildaq", {"run": "run", "channels": {}})

    async def main():
        writing, cut = recorder.Recorder(path), asyncio.Event()
        writing.start(lambda: cut.set() or {}, lambda batch: None)
        closing = asyncio.create_task(writing.close(None))
        await cut.wait()
        assert await writing.flush(30)
        await closing

    run_loop(main())


def test_a_low_disk_is_warned_of_once_and_a_deleted_file_comes_back(tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "LOOK_EVERY", 0.0)
    monkeypatch.setattr(recorder, "LOW_SPACE", 2**80)

    async def main():
        async with bench_laboratory(write_lab(tmp_path)) as (laboratory, _):
            laboratory.begin()
            entry = await laboratory.start("oed-1", sheet(tmp_path, OFTEN))
            await until(lambda: stored(entry.path)[0][2:])
            entry.path.unlink()
            await until(entry.path.exists)
            await laboratory.act("oed-1", "note", "Bytes that are not text: \udcff")
        return entry

    readings, events = stored(run_loop(main()).path)
    assert readings[0].planned == 0
    warnings = [each.message for each in events if each.kind == "warning"]
    assert len(warnings) == 2
    assert "running low" in warnings[0] and "written again" in warnings[1]
    assert [each.message for each in events if each.kind == "note"] == ["Bytes that are not text: ?"]


def test_a_run_is_read_exported_and_copied_while_it_is_written(tmp_path):
    path = write_lab(tmp_path)
    (tmp_path / "backup").mkdir()

    def use(entry):
        counts = []
        for number in range(5):
            assert open_any(entry.path).sheet.run.state == "running"
            export_csv(entry.path, tmp_path / "export")
            copy(entry.run, tmp_path / f"{number}.soildaq", path)
            counts.append(len(stored(tmp_path / f"{number}.soildaq")[0]))
        copy(str(entry.path), tmp_path / "backup", path)
        for output, words in (("backup", "never overwritten"), ("runs/x.soildaq", "data folder"), ("x.db", "ends in")):
            with pytest.raises(InputError, match=words):
                copy(entry.run, tmp_path / output, path)
        return counts

    def plain_copy_has(entry, count):
        # By another process: closing the file in this one would give up SQLite's locks on it.
        os.spawnlp(os.P_WAIT, "cp", "cp", entry.path, tmp_path / "plain.soildaq")
        try:
            return len(stored(tmp_path / "plain.soildaq")[0]) >= count
        except InputError:
            return False

    async def main():
        async with bench_laboratory(path) as (laboratory, _):
            laboratory.begin()
            entry = await laboratory.start("oed-1", sheet(tmp_path, OFTEN))
            await until(lambda: stored(entry.path)[0][2:])
            counts = await asyncio.to_thread(use, entry)
            await until(lambda: plain_copy_has(entry, counts[-1]))
        return entry, counts

    entry, counts = run_loop(main())
    assert counts == sorted(counts) and counts[0] >= 3
    assert stored(tmp_path / "4.soildaq")[0] == stored(entry.path)[0][: counts[-1]]
    assert [file.name for file in (tmp_path / "backup").iterdir()] == [entry.path.name]


@pytest.fixture(scope="module")
def interrupted(tmp_path_factory):
    """A laboratory that was stopped with both its rigs in a test."""
    folder = tmp_path_factory.mktemp("interrupted")
    path = write_lab(folder)
    path.write_text(path.read_text() + SECOND_RIG)

    async def main():
        async with bench_laboratory(path) as (laboratory, _):
            laboratory.begin()
            entries = [await laboratory.start(rig, sheet(folder, OFTEN)) for rig in laboratory.rigs]
            await until(lambda: stored(entries[0].path)[0][2:])

    run_loop(main())
    return folder


def flipped(old, new):
    def damage(data):
        assert old in data
        return data.replace(old, new)

    return damage


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: b"", "damaged"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"\0" * 100 + data[100:], "damaged"),
        (lambda data: data[:8192] + b"\xff" * 4096 + data[12288:], "damaged"),
        (flipped(b'"target":100.0', b'"target":900.0'), "its header fails"),
        (flipped(b'"paused":false', b'"paused":f\xfflse'), "its place in the test fails"),
        (flipped(b"is zeroed", b"is zerOed"), "fails its checksum"),
        (lambda data: data[:60] + (7).to_bytes(4) + data[64:], "run format 7 is newer"),
    ],
    ids=["empty", "cut short", "first page", "readings", "plan", "checkpoint", "event", "newer"],
)
def test_a_damaged_run_moves_nothing_and_stops_no_other_rig(interrupted, tmp_path, damage, words):
    shutil.copytree(interrupted, tmp_path, dirs_exist_ok=True)
    (file,) = (tmp_path / "runs").glob("oed-1-*.soildaq")
    file.write_bytes(damaged := damage(file.read_bytes()))

    async def main():
        async with bench_laboratory(tmp_path / "lab.yaml") as (laboratory, bench):
            laboratory.begin()
            first, second = laboratory.rigs.values()
            await until(lambda: first.station.polls and second.station.polls)
            assert (rig_state(first), rig_state(second)) == ("alarm", "waiting")
            assert words in rig_status(first)["alarm"] and file.name in rig_status(first)["alarm"]
            assert not any(bench.outputs.values())
            await laboratory.act("oed-1", "abort")
        async with bench_laboratory(tmp_path / "lab.yaml") as (laboratory, _):
            assert rig_state(laboratory.rigs["oed-1"]) == "idle"

    run_loop(main())
    assert file.read_bytes() == damaged


def test_an_unreadable_file_is_traced_to_a_rig_with_a_space_in_its_name(tmp_path):
    (tmp_path / "Frame-2-20260302-091400.soildaq").touch()
    assert [entry.rig for entry in list_runs(tmp_path, ["Frame 1", "Frame 2"])] == ["Frame 2"]


@pytest.mark.parametrize("zeros", ["[1]", '{"lvdt": "7"}', '{"lvdt": NaN}', "null"])
def test_damaged_zeros_cost_only_their_own_rig(tmp_path, zeros, caplog):
    (tmp_path / "zeros.json").write_text(f'{{"a": {zeros}, "b": {{"lvdt": 7}}}}')
    assert (read_zeros(tmp_path, "a"), read_zeros(tmp_path, "b")) == ({}, {"lvdt": 7})
    assert "zero its channels again" in caplog.text


def test_a_run_comes_before_a_stale_copy_of_it(interrupted, tmp_path):
    (file,) = (interrupted / "runs").glob("oed-1-*.soildaq")
    for name in ("a copy.soildaq", file.name, "z copy.soildaq"):
        shutil.copy(file, tmp_path / name)
    assert list_runs(tmp_path)[0].path.name == file.name


def test_a_reading_with_a_changed_digit_is_a_gap_and_the_rest_are_read(tmp_path):
    path = run_loop(virtual_run(write_lab(tmp_path), sheet(tmp_path, DAYS), VirtualClock())).path
    before = stored(path)[0]
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE readings SET vals = ? WHERE seq = 5", [json.dumps({"axial_displacement": 9.0})])
    with open_run_file(path) as run:
        after = run.readings()
    assert (after[4].values, after[4].faults) == ({"axial_displacement": None}, {"": "damaged"})
    assert after[:4] + after[5:] == before[:4] + before[5:]


def test_a_run_is_read_where_sqlite_cannot_make_its_side_files(interrupted, tmp_path):
    (file,) = (interrupted / "runs").glob("oed-1-*.soildaq")
    shutil.copy(file, path := tmp_path / "run.soildaq")
    # As in a read-only folder, but for root too.
    (tmp_path / "run.soildaq-wal").symlink_to(tmp_path / "absent" / "log")
    assert stored(path) == stored(file)


def test_a_new_run_does_not_inherit_the_log_of_a_deleted_one(tmp_path):
    run_format.create(path := tmp_path / "run.soildaq", {"run": "old"})
    with closing(sqlite3.connect(path)) as database:
        database.execute("UPDATE header SET data = 'rubbish'")
        database.commit()
        log = (tmp_path / "run.soildaq-wal").read_bytes()
    path.unlink()
    (tmp_path / "run.soildaq-wal").write_bytes(log)
    run_format.create(path, {"run": "new"})
    with open_run_file(path) as run:
        assert run.id == "new"
