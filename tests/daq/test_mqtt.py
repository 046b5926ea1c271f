import asyncio
import json
import logging
import re
import socket
import subprocess
from contextlib import asynccontextmanager, contextmanager, suppress
from urllib.parse import urlsplit

import aiomqtt
import pytest

from analysis import InputError
from daq._clock import VirtualClock
from daq._lab import load_lab
from daq._lab.mqtt import MqttSettings
from daq._mqtt import connection, outbox, publisher, serve_mqtt
from daq._mqtt.broker import embedded_broker
from daq._platform import run_loop
from daq._runs.export import export_csv
from daq._runs.file import open_run_file
from tests.daq.rig_bench import DAYS, bench_laboratory, run_to_end, sheet, until, virtual_run, write_lab
from tests.support import ROOT, background, daemon, free_port, mosquitto, peer, wait_for

SECRET = "s3cret-w0rd"


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(publisher, "RETRY", 0.05)
    monkeypatch.setattr(outbox, "REJOIN", 0.0)


class Heard:
    """What mosquitto_sub has printed."""

    def __init__(self, path):
        self.path = path

    def __call__(self, ending):
        lines = [line.split(" ", 1) for line in self.path.read_text().split("\n")[:-1]]
        return [json.loads(line[1]) for line in lines if line[0].endswith(ending)]

    def seqs(self, kind):
        return [payload["seq"] for payload in self(kind)]


@contextmanager
def subscriber(folder, port, *options):
    path = folder / f"heard-{len(list(folder.glob('heard-*')))}"
    command = [peer("mosquitto_sub"), "-h", "127.0.0.1", "-p", port, "-v", "-q", "1", "-t", "soildaq/#", *options]
    with path.open("w") as output, background(command, stdout=output, stderr=subprocess.DEVNULL):
        yield Heard(path)


@asynccontextmanager
async def publishing(path):
    async with bench_laboratory(path) as (laboratory, _), serve_mqtt(laboratory) as url:
        laboratory.begin()
        yield laboratory, url
        await laboratory.close()


def lab_for(folder, port):
    return write_lab(folder, f'mqtt: {{url: "mqtt://127.0.0.1:{port}"}}')


def keep_session(port):
    """Options of a subscriber whose messages the broker keeps from now on, whenever it connects."""
    options = ["-c", "-i", "keeper"]
    command = [peer("mosquitto_sub"), "-h", "127.0.0.1", "-p", str(port), "-q", "1", "-t", "soildaq/#", "-E"]
    subprocess.run([*command, *options], check=True, stdout=subprocess.DEVNULL)
    return options


def stored_seqs(entry):
    with open_run_file(entry.path) as run:
        return [each.seq for each in run.readings()], [each.seq for each in run.events()]


@pytest.mark.parametrize("embedded", [False, True])
def test_every_topic_reaches_an_outside_subscriber(tmp_path, embedded):
    async def main(path):
        async with publishing(path) as (laboratory, url):
            with subscriber(tmp_path, urlsplit(url).port) as heard:
                await until(lambda: heard("bench/status"))
                entry = await run_to_end(laboratory, sheet(tmp_path))
                await until(lambda: heard("result") and heard("live") and heard("state")[-1]["state"] == "idle")
            with subscriber(tmp_path, urlsplit(url).port) as late:
                await until(lambda: late("status") and late("oed-1/state") and late("oed-1/result"))
        return entry, heard, late

    if embedded:
        entry, heard, late = run_loop(main(write_lab(tmp_path, 'mqtt: {embedded: true, url: "mqtt://127.0.0.1:0"}')))
    else:
        with mosquitto(tmp_path, port := free_port()):
            entry, heard, late = run_loop(main(lab_for(tmp_path, port)))
    assert (heard.seqs("reading"), heard.seqs("event")) == stored_seqs(entry)
    assert [each["planned_s"] for each in heard("reading") if each["planned_s"]] == [0.2, 0.4, 0.6] * 2
    assert heard("reading")[0]["units"] == heard("live")[0]["units"] == {"axial_displacement": "mm"}
    assert "running" in [each["state"] for each in heard("state")]
    assert late("status")[0]["online"] is True
    assert (late("result")[0]["run"], late("result")[0]["test"]) == (entry.run, "oedometer")
    assert not late("reading")
    assert all(each["utc"].endswith("Z") for each in heard(""))
    manual = (ROOT / "docs" / "mqtt.md").read_text(encoding="utf-8")
    for kind in ("live", "reading", "event"):
        example = re.search(rf"### `RIG/{kind}`.*?```json(.*?)```", manual, re.DOTALL)[1]
        assert json.loads(example).keys() == heard(kind)[0].keys()


def test_offline_is_said_at_a_clean_stop_and_willed_by_a_killed_daemon(tmp_path):
    async def main(path):
        async with publishing(path):
            await until(lambda: heard("status"))

    with mosquitto(tmp_path, port := free_port()), subscriber(tmp_path, port, *keep_session(port)) as heard:
        run_loop(main(lab_for(tmp_path, port)))
        write_lab(tmp_path, f'mqtt: {{url: "mqtt://127.0.0.1:{port}"}}', free_port())
        with daemon(tmp_path) as process:
            wait_for(lambda: heard("status")[2:])
            process.kill()
            wait_for(lambda: heard("status")[3:])
    told = [(each["online"], each.get("reason")) for each in heard("status")]
    assert told == [(True, None), (False, "stopped"), (True, None), (False, "lost")]


def test_a_broker_down_at_start_is_caught_up_across_daemon_restarts_and_only_once(tmp_path, monkeypatch):
    monkeypatch.setattr("daq._mqtt.backlog.PAGE", 7)
    path = lab_for(tmp_path, port := free_port())

    async def unheard():
        async with publishing(path) as (laboratory, _):
            return [await run_to_end(laboratory, sheet(tmp_path)) for _ in range(2)]

    async def heard_until(results):
        async with publishing(path):
            await until(lambda: len(heard("result")) == results)

    entries = run_loop(unheard())
    with mosquitto(tmp_path, port), subscriber(tmp_path, port, *keep_session(port)) as heard:
        run_loop(heard_until(2))
        run_loop(heard_until(3))
    for index, kind in enumerate(("reading", "event")):
        expected = [(entry.run, seq) for entry in entries for seq in stored_seqs(entry)[index]]
        assert [(each["run"], each["seq"]) for each in heard(kind)] == expected
    assert [each["run"] for each in heard("result")] == [entries[0].run, entries[1].run, entries[1].run]


def test_a_restarted_broker_gets_what_it_missed_even_beyond_the_memory_bound(tmp_path, monkeypatch):
    monkeypatch.setattr(outbox, "MOST_FRESH", 3)
    port = free_port()

    async def main():
        async with publishing(lab_for(tmp_path, port)) as (laboratory, _):
            with mosquitto(tmp_path, port), subscriber(tmp_path, port, *keep_session(port)) as before:
                entry = await laboratory.start("oed-1", sheet(tmp_path))
                await until(lambda: before("event"))
            await until(lambda: entry.state == "completed")
            await laboratory.chores_done()
            # Nothing is awaited here, so the subscription is there before the daemon reconnects.
            with mosquitto(tmp_path, port), subscriber(tmp_path, port, *keep_session(port)) as after:
                await until(lambda: after("result") and after("state") and after("status"))
        return entry, before, after

    entry, before, after = run_loop(main())
    for kind, stored in zip(("reading", "event"), stored_seqs(entry), strict=True):
        assert before.seqs(kind) == stored[: len(before(kind))]
        assert after.seqs(kind) == stored[-len(after(kind)) :]
    assert after("event")[-1]["kind"] == "completed"
    assert len(after("reading")) >= 3


@pytest.mark.parametrize("greeting", [b"", b"\x20\x02\x00\x00"], ids=["silent", "silent after accepting"])
def test_a_broker_that_never_answers_costs_no_reading_and_no_socket(tmp_path, monkeypatch, greeting):
    monkeypatch.setattr(connection, "TIMEOUT", 0.1)
    accepted, closed = [], []

    async def mute(reader, writer):
        accepted.append(writer)
        await reader.read(1)
        writer.write(greeting)
        await reader.read()
        closed.append(writer.close())

    async def main():
        server = await asyncio.start_server(mute, "127.0.0.1", 0)
        port = server.sockets[0].getsockname()[1]
        async with publishing(lab_for(tmp_path, port)) as (laboratory, _):
            entry = await run_to_end(laboratory, sheet(tmp_path))
            await until(lambda: len(closed) >= 3 and len(closed) >= len(accepted) - 1)
            server.close()
            await until(lambda: len(closed) == len(accepted))
            monkeypatch.setattr(connection, "TIMEOUT", 5)
            with mosquitto(tmp_path, port), subscriber(tmp_path, port, *keep_session(port)) as heard:
                await until(lambda: heard("result"))
        return entry, heard

    entry, heard = run_loop(main())
    assert entry.state == "completed"
    assert (heard.seqs("reading"), heard.seqs("event")) == stored_seqs(entry)
    assert len([each for each in heard("reading") if each["planned_s"]]) == 6


def test_a_damaged_run_or_mark_does_not_hold_back_the_others(tmp_path):
    path = lab_for(tmp_path, port := free_port())
    entry = run_loop(virtual_run(path, sheet(tmp_path, DAYS), VirtualClock()))
    (tmp_path / "runs" / "broken.soildaq").write_bytes(entry.path.read_bytes()[:5000])
    (tmp_path / "runs" / "published").mkdir()
    (tmp_path / "runs" / "published" / f"{entry.run}.json").write_text("")

    async def main():
        async with publishing(path):
            await until(lambda: heard("result"))

    with mosquitto(tmp_path, port), subscriber(tmp_path, port, *keep_session(port)) as heard:
        run_loop(main())
    assert (heard.seqs("reading"), heard.seqs("event")) == stored_seqs(entry)


def test_the_embedded_broker_is_on_loopback_and_sends_nothing_unasked():
    assert MqttSettings(embedded=True).host == "127.0.0.1"

    async def main():
        async with embedded_broker("127.0.0.1", 0) as url:
            port = urlsplit(url).port
            with socket.create_connection(("127.0.0.1", port)) as browser:
                browser.sendall(b"GET / HTTP/1.1\r\n\r\n")
            async with aiomqtt.Client("127.0.0.1", port) as first:
                await first.subscribe("one")
                await first.publish("one", "kept", 1, True)
                await anext(first.messages)
                async with aiomqtt.Client("127.0.0.1", port) as second:
                    await second.subscribe("two")
                    await first.publish("two", "asked for", 1)
                    return (await anext(second.messages)).payload

    assert run_loop(main()) == b"asked for"


def test_the_embedded_broker_drops_a_subscriber_that_stops_reading():
    async def main():
        async with embedded_broker("127.0.0.1", 0) as url, aiomqtt.Client("127.0.0.1", urlsplit(url).port) as client:
            reader, writer = await asyncio.open_connection("127.0.0.1", urlsplit(url).port)
            connect, subscribe = b"\x10\x0d\0\x04MQTT\x04\x02\0\0\0\x01x", b"\x82\x06\0\x01\0\x01#\0"
            for request, answer in ((connect, 4), (subscribe, 5)):
                writer.write(request)
                await reader.readexactly(answer)
            for _ in range(40):
                await client.publish("large", bytes(2**20), 1)
            received = 0
            with suppress(ConnectionError):
                received = len(await reader.read())
            writer.close()
            return received

    assert run_loop(main()) < 30 * 2**20


def test_an_embedded_broker_whose_port_is_taken_is_no_harm(tmp_path, caplog):
    async def main(port):
        path = write_lab(tmp_path, f'mqtt: {{embedded: true, url: "mqtt://127.0.0.1:{port}"}}')
        async with publishing(path) as (laboratory, _):
            await until(lambda: laboratory.rigs["oed-1"].values)

    with socket.create_server(("127.0.0.1", 0)) as taken:
        run_loop(main(taken.getsockname()[1]))
    assert "change mqtt.url" in caplog.text


@pytest.fixture
def guarded(tmp_path):
    """The port of a Mosquitto that wants TLS, a client certificate and a password."""
    key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", "key.pem"]
    name = ["-subj", "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1"]
    for command in (
        [peer("openssl"), "req", "-x509", *key, *name, "-out", "ca.pem"],
        [peer("mosquitto_passwd"), "-c", "-b", "users", "daq", SECRET],
    ):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    files = {"cafile": "ca.pem", "certfile": "ca.pem", "keyfile": "key.pem", "password_file": "users"}
    # Started by root, it would change to a user who cannot read these files.
    settings = "user root\nrequire_certificate true\n" + "\n".join(f"{k} {tmp_path / v}" for k, v in files.items())
    with mosquitto(tmp_path, port := free_port(), settings):
        yield port


@pytest.mark.parametrize("source", ["password_env: BROKER_PASSWORD", "password_file: secret.txt"])
def test_tls_and_a_password_that_is_written_nowhere(tmp_path, guarded, monkeypatch, caplog, source):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setenv("BROKER_PASSWORD", SECRET)
    (tmp_path / "secret.txt").write_text(SECRET + "\r\n")
    files = "ca_file: ca.pem, cert_file: ca.pem, key_file: key.pem"
    path = write_lab(tmp_path, f'mqtt: {{url: "mqtts://127.0.0.1:{guarded}", username: daq, {source}, {files}}}')
    pem = tmp_path / "ca.pem"
    login = ["--cafile", pem, "--cert", pem, "--key", tmp_path / "key.pem", "--insecure", "-u", "daq", "-P", SECRET]

    async def main():
        async with publishing(path) as (laboratory, _):
            await until(lambda: heard("status"))
            entry = await run_to_end(laboratory, sheet(tmp_path))
            await until(lambda: heard("result"))
            return entry

    with subscriber(tmp_path, guarded, *login) as heard:
        entry = run_loop(main())
    assert heard.seqs("reading") == stored_seqs(entry)[0]
    export_csv(entry.path, tmp_path / "runs" / "export")
    written = [file.read_bytes() for file in (tmp_path / "runs").rglob("*") if file.is_file()]
    assert not any(SECRET.encode() in each for each in [*written, heard.path.read_bytes(), caplog.text.encode()])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"password_env": "WRONG"}, "refused the login"),
        ({"password_env": "UNSET_VARIABLE"}, "is not set"),
        ({"password_env": None, "password_file": "absent.txt"}, "absent.txt"),
        ({"ca_file": None}, "check mqtt.ca_file"),
        ({"ca_file": "users"}, "give PEM files"),
    ],
)
def test_a_refused_connection_says_why(tmp_path, guarded, monkeypatch, change, words):
    monkeypatch.setenv("RIGHT", SECRET)
    monkeypatch.setenv("WRONG", "other")
    good = {"username": "daq", "password_env": "RIGHT", "ca_file": "ca.pem", "cert_file": "ca.pem"}
    settings = MqttSettings(url=f"mqtts://127.0.0.1:{guarded}", key_file="key.pem", **good | change)
    assert words in run_loop(connection.broker_trouble(settings, tmp_path))


@pytest.mark.parametrize(
    ("section", "words"),
    [
        (f'url: "mqtt://daq:{SECRET}@127.0.0.1"', "password_env"),
        (f"username: daq, password: {SECRET}", "password_env"),
        ("url: 127.0.0.1", "mqtt://HOST"),
        ('url: "mqtt://127.0.0.1:port"', "mqtt://HOST"),
        ('url: "mqtt://127.0.0.1:0"', "port 0"),
        ("password_env: X", "username"),
        ("ca_file: ca.pem", "mqtts://"),
        ("embedded: true, username: daq", "Mosquitto"),
    ],
)
def test_a_wrong_section_is_refused_without_repeating_a_secret(tmp_path, section, words):
    with pytest.raises(InputError, match=r"lab.yaml:3 mqtt") as refusal:
        load_lab(write_lab(tmp_path, f"mqtt: {{{section}}}"))
    assert words in str(refusal.value)
    assert SECRET not in str(refusal.value)
