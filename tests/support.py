"""Running the command, the daemon and outside peers as a user would."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-P", "-m", "daq"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}


def soildaq(*arguments, cwd=None, status=0, input=None, env=None):
    """Run the command, and check its exit status and that it shows no traceback."""
    command = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=cwd, input=input or "", env=ENVIRONMENT | (env or {}), capture_output=True, encoding="utf-8"
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert status is None or done.returncode == status, done.stdout + done.stderr
    return done


def soildaq_json(*arguments, **options):
    return [json.loads(line) for line in soildaq(*arguments, "--json", **options).stdout.splitlines()]


# The Debian package of each outside program.
PEERS = {
    "chromium": "chromium",
    "mbpoll": "mbpoll",
    "mosquitto": "mosquitto",
    "mosquitto_passwd": "mosquitto",
    "mosquitto_pub": "mosquitto-clients",
    "mosquitto_sub": "mosquitto-clients",
    "openssl": "openssl",
    "pdftotext": "poppler-utils",
    "systemd-analyze": "systemd",
}


def peer(name):
    """The path of an outside program. Without it a test skips, except in CI."""
    missing = f"{name} is not installed; Debian has it in {PEERS[name]}"
    path = shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if not path:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(missing)
    return path


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return found


def listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def background(command, **options):
    process = subprocess.Popen(list(map(str, command)), **{"env": ENVIRONMENT, "stdin": subprocess.DEVNULL} | options)
    try:
        yield process
    finally:
        process.terminate()
        try:
            process.wait(20)
        finally:
            process.kill()


@contextmanager
def daemon(folder, *arguments, **options):
    """`soildaq serve` on the lab.yaml in `folder`, once it answers. Its output goes to serve.log."""
    log = folder / "serve.log"
    with (
        log.open("w") as output,
        background([*COMMAND, "serve", *arguments], cwd=folder, stdout=output, stderr=output, **options) as process,
    ):
        wait_for(lambda: "Serving" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield process


@contextmanager
def mosquitto(folder, port, settings="allow_anonymous true"):
    (folder / "mosquitto.conf").write_text(f"listener {port} 127.0.0.1\n{settings}\n")
    with background([peer("mosquitto"), "-c", folder / "mosquitto.conf"], stderr=subprocess.DEVNULL) as process:
        wait_for(lambda: listening(port))
        yield process
