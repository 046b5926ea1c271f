import logging
import os
import socket
import subprocess
import sys
import threading
from tempfile import TemporaryDirectory

import pytest

from daq import _logs
from tests.daq.rig_bench import write_lab
from tests.support import ENVIRONMENT, ROOT, daemon, free_port, peer

SENSOR = "sensors: {lvdt: {unit: mm, calibration: {scale: 0.0001}, due: 2020-01-31}}"


@pytest.mark.skipif(sys.platform == "win32", reason="systemd's socket")
def test_systemd_is_told_of_readiness_life_and_stopping_and_no_log_has_the_token(tmp_path):
    path = write_lab(tmp_path, SENSOR, free_port())
    path.write_text(path.read_text().replace("unit: mm, scale: 0.0001", "sensor: lvdt"))
    with TemporaryDirectory() as short, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"{short}/notify")
        systemd.settimeout(60)

        def hear(word):
            while systemd.recv(100) != word:
                pass

        told = {"NOTIFY_SOCKET": f"{short}/notify", "WATCHDOG_USEC": "3000000"}
        with daemon(tmp_path, env=ENVIRONMENT | told) as process:
            hear(b"READY=1")
            assert (tmp_path / "runs" / "daemon.json").exists()
            hear(b"WATCHDOG=1")
            process.terminate()
            hear(b"STOPPING=1")
            assert process.wait(60) == 0
    log, token = (tmp_path / "runs" / "soildaq.log").read_text(), (tmp_path / "runs" / "token").read_text()
    assert "WARNING oed-1 axial_displacement: its calibration was due on 2020-01-31" in log
    assert log.endswith("INFO soildaq has stopped\n")
    assert token not in log + (tmp_path / "serve.log").read_text()


@pytest.mark.skipif(not os.path.isdir("/usr/lib/systemd/system"), reason="systemd is not installed")  # noqa: PTH112
def test_systemd_accepts_the_unit(tmp_path):
    unit = (ROOT / "docs" / "soildaq.service").read_text()
    (tmp_path / "soildaq.service").write_text(unit.replace("/opt/soildaq/bin/soildaq", sys.executable))
    done = subprocess.run([peer("systemd-analyze"), "verify", tmp_path / "soildaq.service"], capture_output=True)
    assert done.returncode == 0 and b"soildaq" not in done.stderr, done.stderr


def test_the_log_rotates_and_a_note_cannot_forge_a_line(tmp_path, monkeypatch):
    monkeypatch.setattr(_logs, "MOST_BYTES", 500)
    monkeypatch.setattr(_logs, "PATIENCE", 60)
    with _logs.daemon_log(tmp_path):
        for number in range(200):
            logging.getLogger("daq.test").info("line %d", number)
        logging.getLogger("daq.test").info("%s", "100 %\n2026 ERROR forged\x1b[2J")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["soildaq.log", *(f"soildaq.log.{n}" for n in "12345")]
    assert all(file.stat().st_size <= 520 for file in tmp_path.iterdir())
    assert (tmp_path / "soildaq.log").read_text().endswith("Z INFO 100 %\n    2026 ERROR forged [2J\n")


@pytest.mark.skipif(sys.platform == "win32", reason="a named pipe")
def test_a_log_that_cannot_be_written_holds_nobody_up(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(_logs, "MOST_WAITING", 10)
    os.mkfifo(tmp_path / "soildaq.log")  # opening it blocks until somebody reads
    reader = threading.Thread(target=(tmp_path / "soildaq.log").read_text)
    with _logs.daemon_log(tmp_path):
        for number in range(1000):
            logging.getLogger("daq.test").warning("line %d", number)
        reader.start()
    reader.join()
    lines = capsys.readouterr().err.splitlines()
    assert lines[0].endswith("line 0")
    assert len(lines) <= 11
