import io
import json
import re
import subprocess
from contextlib import ExitStack

import pytest
from hypothesis import given
from hypothesis import strategies as st
from playwright.sync_api import expect
from rich.console import Console

from daq._watch.board import MOST_LABS, Board
from daq._watch.following import Vigil
from daq._watch.terminal import lines, picture
from tests.daq.web.browsing import PHONE, chromium, fits, visit
from tests.daq.web.served import ask, web_hook
from tests.support import COMMAND, background, daemon, free_port, mosquitto, peer, soildaq, wait_for

LAB = """name: {name}
web: {{port: 0}}
mqtt: {{url: "mqtt://127.0.0.1:{broker}"}}
buses: {{gauge: {{url: no-such-port}}}}
instruments: {{dial: {{bus: gauge, profile: mitutoyo-digimatic}}}}
rigs: {{oed-1: {{channels: {{axial_displacement: {{point: dial.reading, unit: mm}}}}}}}}
"""


def test_three_daemons_are_followed_and_one_that_is_killed_is_shown_as_gone_and_alerted(tmp_path):
    broker, log = free_port(), tmp_path / "watch.log"
    with ExitStack() as stack:
        stack.enter_context(mosquitto(tmp_path, broker))
        hook, accepted = stack.enter_context(web_hook())
        command = [*COMMAND, "watch", f"mqtt://127.0.0.1:{broker}", "--web", "--port", "0", "--alert", hook]
        output = stack.enter_context(log.open("w"))
        watcher = stack.enter_context(background(command, stdout=output, stderr=output))
        daemons = {}
        for name in ("east", "north", "west"):
            (tmp_path / name).mkdir()
            (tmp_path / name / "lab.yaml").write_text(LAB.format(name=name, broker=broker))
            daemons[name] = stack.enter_context(daemon(tmp_path / name))
        wait_for(lambda: all(f"{name}/oed-1: idle" in log.read_text() for name in daemons))
        for topic, payload in (("east/status", "{"), ("east/oed-1/state", "[1]"), ("odd/status", '{"online": 3}')):
            publish = [peer("mosquitto_pub"), "-h", "127.0.0.1", "-p", str(broker), "-t", f"soildaq/{topic}"]
            subprocess.run([*publish, "-m", payload], check=True)
        daemons["north"].kill()
        daemons["west"].terminate()
        link, port = re.search(r"http://127.0.0.1:(\d+)/", log.read_text()).group(0, 1)
        with chromium() as browser, visit(browser, link, viewport=PHONE) as page:
            expect(page.locator(".heading")).to_have_text(["north✖ Gone", "east● Online", "west■ Stopped"])
            expect(page.get_by_role("region", name="east")).to_contain_text("no value")
            assert fits(page)
        wait_for(lambda: accepted and "north: gone" in log.read_text())
        assert [each["title"] for each in accepted] == ["north: daemon gone"]
        assert ask(int(port), "GET", "/api/status").data["ignored"] == 3
        assert ask(int(port), "POST", "/api/rigs/oed-1/abort", {}).status == 401
        watcher.terminate()
        assert watcher.wait(30) == 0
    assert not re.search("Traceback|exception", log.read_text())


def board_with(*messages, now=0):
    board = Board()
    board.connected(now)
    for topic, data in messages:
        board.take(f"soildaq/{topic}", json.dumps(data).encode(), False, now)
    return board


def shown(board, now=0):
    view = {"broker": "mqtt://b", "trouble": board.trouble, "laboratories": board.laboratories(now)}
    Console(file=(screen := io.StringIO()), width=200).print(picture(view))
    return screen.getvalue() + "\n".join(words for _, words in lines(view))


ONLINE = ("a/status", {"online": True})
TESTING = ("a/r/state", {"state": "running", "run": "r-1"})
WORDS = ["running", "2026-01-01T00:00:00Z", "0001-01-01T00:00:00+14:00", "\x1b[2J[/bold]\ud800"]
SCALARS = st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from([*WORDS, 10**400])
VALUES = SCALARS | st.lists(SCALARS, max_size=2) | st.dictionaries(st.sampled_from(WORDS), SCALARS, max_size=2)
KEYS = ("online", "values", "units", "quality", "utc", "alarm", "stage_name", "stage_time_s", "next_reading_utc")
PAYLOADS = st.fixed_dictionaries({"state": st.just("alarm") | VALUES}, optional=dict.fromkeys(KEYS, VALUES))


@given(st.lists(st.tuples(st.sampled_from(["a/status", "a/r/state", "a/r/live"]), PAYLOADS | VALUES), max_size=4))
def test_no_message_breaks_the_board_or_commands_the_terminal(messages):
    board = board_with(ONLINE, TESTING, *messages)
    json.dumps(board.laboratories(1), allow_nan=False)
    assert b"\x1b" not in shown(board).encode()


def test_a_flood_or_a_huge_message_is_left_out():
    board = board_with(*((f"lab-{number}/status", {"online": True}) for number in range(MOST_LABS + 50)))
    for payload in (b"[" * 30_000, b"\xff\xfe\x00", b'{"online": false, "x": "%s"}' % (b"x" * 10**6)):
        board.take("soildaq/lab-1/status", payload, False, 0)
    assert (len(board.laboratories(0)), board.ignored, board.presence("lab-1", 0)) == (MOST_LABS, 53, "online")
    board.take("soildaq/lab-1/status", b"", False, 0)
    assert "lab-1" not in board.laboratories(0)


def test_values_go_stale_and_then_the_daemon_silent():
    board = board_with(ONLINE, TESTING, ("a/r/live", {"values": {"volume": 1.5}, "units": {"volume": "cm3"}}))
    assert "STALE" not in shown(board, 5)
    assert "STALE: volume 1.5 cm3" in shown(board, 20)
    assert [board.presence("a", now) for now in (20, 60)] == ["online", "silent"]


@pytest.mark.parametrize(
    ("messages", "expected"),
    [
        ([("a/status", {"online": False, "reason": "lost"})], [("a: daemon gone", 0)]),
        ([("a/status", {"online": False, "reason": "stopped"})], []),
        ([TESTING, ("a/status", {"online": False, "reason": "stopped"})], [("a: daemon stopped", 60)]),
    ],
)
def test_a_death_is_alerted_once_and_a_clean_stop_only_if_it_leaves_a_test(messages, expected):
    posted = []

    class Box:
        def post(self, alert, after):
            posted.append((alert.title, after))

        def withdraw(self, topic):
            pass

    vigil, board = Vigil("mqtt://b", Box()), board_with(ONLINE, *messages)
    for now in (1, 2):
        vigil.look(None, board.laboratories(now))
    assert posted == expected


def test_a_wrong_url_is_refused_with_a_remedy():
    assert "mqtt://HOST:1883" in soildaq("watch", "broker", status=2).stderr


def test_a_rig_that_is_polled_slowly_is_stale_only_once_a_poll_is_overdue():
    board = board_with(("a/status", {"online": True}), ("a/r/state", {"state": "idle"}))
    for now in range(80):
        poll = {"utc": f"2026-03-02T09:00:{min(now // 30, 1) * 30:02}Z", "values": {"load": 1}}
        board.take("soildaq/a/r/live", json.dumps(poll).encode(), False, now)
    assert ["STALE" in shown(board, now) for now in (59, 79)] == [False, True]
