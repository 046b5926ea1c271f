"""The command line, as a user meets it: real processes, real time and outside peers."""

import csv
import json
import signal
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support import (
    COMMAND,
    background,
    daemon,
    free_port,
    listening,
    mosquitto,
    peer,
    soildaq,
    soildaq_json,
    wait_for,
)

SHORT = """
test: oedometer
specimen: {diameter: 75 mm, height: 20 mm}
seating: none
flood: never
stresses: [50 kPa, 100 kPa]
hold: 3 s
read_at: [1 s, 2 s, 3 s]
"""


@pytest.fixture
def ports(tmp_path):
    """What `init` writes, moved to ports that are free."""
    soildaq("init", tmp_path)
    chosen = {usual: free_port() for usual in ("5020", "5021", "1883")}
    text = (tmp_path / "lab.yaml").read_text().replace("8750", "0")
    for usual, port in chosen.items():
        text = text.replace(f":{usual}", f":{port}")
    (tmp_path / "lab.yaml").write_text(text)
    (tmp_path / "short.yaml").write_text(SHORT)
    return chosen


@pytest.fixture
def plain_server(ports):
    with background([sys.executable, Path(__file__).with_name("plain_modbus.py"), ports["5020"]]):
        wait_for(lambda: listening(ports["5020"]))
        yield


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_run_under_serve_on_a_plain_server_reaches_mosquitto_and_the_export(tmp_path, ports, plain_server):
    lab = tmp_path / "lab.yaml"
    lab.write_text(lab.read_text().replace("# mqtt:", "mqtt:"))
    heard = tmp_path / "heard.txt"
    listen = [peer("mosquitto_sub"), "-h", "127.0.0.1", "-p", ports["1883"], "-q", "1", "-v", "-t", "soildaq/lab/#"]

    def messages(topic):
        lines = heard.read_text().rpartition("\n")[0].splitlines()
        return [json.loads(line.partition(" ")[2]) for line in lines if line.startswith(f"soildaq/lab/{topic} ")]

    with ExitStack() as stack:
        stack.enter_context(mosquitto(tmp_path, ports["1883"]))
        stack.enter_context(background(listen, stdout=stack.enter_context(heard.open("w"))))
        serve = stack.enter_context(daemon(tmp_path))
        wait_for(lambda: messages("status"))
        (started,) = soildaq_json("start", "short.yaml", "--rig", "oed-1", cwd=tmp_path)
        soildaq("start", "oedometer.yaml", "--rig", "oed-2", cwd=tmp_path)
        assert "busy" in soildaq("start", "short.yaml", "--rig", "oed-2", cwd=tmp_path, status=2).stderr
        assert 'did you mean "oed-' in soildaq("confirm", "oed1", cwd=tmp_path, status=2).stderr
        (status,) = soildaq_json("status", cwd=tmp_path)
        assert (status["rigs"]["oed-2"]["state"], status["rigs"]["oed-2"]["stage"]) == ("waiting", 1)
        (live,) = soildaq_json("read", "--rig", "oed-2", "--count", "1", cwd=tmp_path)
        assert live["value"] is None and live["quality"] != "good"
        assert "oed-2: Add 0.221 kg" in soildaq("status", cwd=tmp_path).stdout
        for action in ("pause", "resume", "next", "abort"):
            soildaq(action, "oed-2", cwd=tmp_path)
        wait_for(lambda: messages("oed-1/result"))
        assert [each["state"] for each in soildaq_json("runs", cwd=tmp_path)] == ["completed", "aborted"]
        assert messages("oed-1/result")[0]["increments"][1]["void_ratio"] is None
        masses = ["specimen.dry_mass=119.3 g", "specimen.specific_gravity=2.7"]
        soildaq("amend", started["run"], *masses, cwd=tmp_path)
        wait_for(lambda: len(messages("oed-1/result")) == 2)
        # H_s = 119.3 g / (2.7 g/cm³ × 44.179 cm²) = 10.0014 mm
        assert messages("oed-1/result")[1]["increments"][1]["void_ratio"] == pytest.approx(19.9 / 10.0014 - 1, abs=1e-3)
        serve.send_signal(signal.SIGTERM)
        assert serve.wait(30) == 0
        wait_for(lambda: messages("status")[-1]["online"] is False)
    assert [each["seq"] for each in messages("oed-1/reading")] == list(range(1, 9))
    soildaq("export", started["path"], "--format", "csv", "-o", "out", cwd=tmp_path)
    readings = rows(tmp_path / "out" / "readings.csv")
    assert [float(row["planned (s)"]) for row in readings] == [0, 1, 2, 3] * 2
    taken = [(index, row) for index, row in enumerate(readings) if row["quality"] == "good"]
    expected = [0, 0.05, 0.05, 0.05, 0.05, 0.1, 0.1, 0.1]
    assert len(taken) >= 6  # a stalled machine may miss one, and must then say so
    assert all(float(row["axial_displacement (mm)"]) == pytest.approx(expected[index]) for index, row in taken)
    assert "no daemon is running" in soildaq("status", cwd=tmp_path, status=1).stderr


def test_what_init_writes_works_against_simulate(tmp_path, ports):
    (tmp_path / "oedometer.yaml").write_text(SHORT)
    assert "kept" in soildaq("init", tmp_path).stdout and (tmp_path / "oedometer.yaml").read_text() == SHORT
    dead = soildaq("check", cwd=tmp_path, status=1)
    assert "no good value from io, dial" in dead.stderr and str(ports["5020"]) in dead.stdout
    with background([*COMMAND, "simulate"], cwd=tmp_path):
        wait_for(lambda: listening(ports["5020"]) and listening(ports["5021"]))
        (found,) = soildaq_json("check", "oedometer-short.yaml", cwd=tmp_path)
        assert [(plan["rigs"], plan["most_s"]) for plan in found["plans"]] == [(["oed-1", "oed-2"], 24)]
        values = soildaq_json("read", "--count", "2", cwd=tmp_path)
        assert sorted(each["rig"] for each in values) == ["oed-1", "oed-1", "oed-2", "oed-2"]
        assert all(each["quality"] == "good" and abs(each["value"]) < 0.01 for each in values)
        (tmp_path / "short.yaml").write_text(SHORT.replace("50 kPa, ", ""))
        done = soildaq("run", "short.yaml", "-o", "one.soildaq", "--rig", "oed-1", cwd=tmp_path)
        assert "Load to 100 kPa" in done.stderr and "Completed" in done.stdout
    before = (tmp_path / "one.soildaq").read_bytes()
    again = soildaq("run", "short.yaml", "-o", "one.soildaq", "--simulate", cwd=tmp_path, status=2)
    assert "never overwritten" in again.stderr and (tmp_path / "one.soildaq").read_bytes() == before


def test_a_wrong_lab_file_is_refused_with_its_place_and_a_remedy(tmp_path, ports):
    lab = tmp_path / "lab.yaml"
    lab.write_text(text := lab.read_text().replace("point: io.lvdt", "point: io.lvtd"))
    line = next(number for number, each in enumerate(text.splitlines(), 1) if "lvtd" in each)
    for name in ("check", "serve", "read"):
        said = soildaq(name, cwd=tmp_path, status=2).stderr
        assert f"lab.yaml:{line} rigs.oed-1.channels.axial_displacement" in said and 'mean "io.lvdt"?' in said


def test_a_simulated_test_gives_back_its_soil_and_its_seed_repeats_it(tmp_path):
    soildaq("init", tmp_path)
    (tmp_path / "soil.yaml").write_text("cv: 3.5 m2/year\ncompression_index: 0.3\npreconsolidation: 120 kPa\n")
    for name in ("a.soildaq", "b.soildaq"):
        soildaq("run", "oedometer.yaml", "-o", name, "--simulate", "--soil", "soil.yaml", "--seed", 7, cwd=tmp_path)
    first, second = soildaq_json("analyse", "a.soildaq", "b.soildaq", cwd=tmp_path)
    assert first["increments"] == second["increments"]
    assert first["compression_index"] == pytest.approx(0.3, rel=0.05)
    for increment in first["increments"][3:7]:
        for method in ("root_time", "log_time", "model_fit"):
            assert increment[method]["cv_m2_per_year"] == pytest.approx(3.5, rel=0.1)


def test_a_real_record_replays_to_the_same_result(tmp_path, shared):
    sheet = shared / "cases" / "oedometer-logged.yaml"
    soildaq("replay", sheet, "-o", "real.soildaq", cwd=tmp_path)
    direct, replayed = soildaq_json("analyse", sheet, "real.soildaq", cwd=tmp_path)
    assert len(replayed["increments"]) == 7
    for one, other in zip(direct["increments"], replayed["increments"], strict=True):
        assert other["void_ratio"] == pytest.approx(one["void_ratio"], abs=1e-4)
        for method in ("root_time", "log_time", "model_fit"):
            expected = one[method] and pytest.approx(one[method]["cv_m2_per_year"], rel=0.02)
            assert (other[method] and other[method]["cv_m2_per_year"]) == expected


def test_the_demo_ends_with_its_results_and_reports(tmp_path):
    said = soildaq("demo", "-o", tmp_path).stdout
    assert "Oedometer" in said and "CU triaxial set" in said
    assert all((tmp_path / f"{name}.pdf").read_bytes().startswith(b"%PDF") for name in ("oedometer", "cu-set"))
    assert list(tmp_path.glob("oedometer-plots/*.png")) and list(tmp_path.glob("cu-set-plots/*.png"))
    assert [each["state"] for each in soildaq_json("runs", "--lab", tmp_path / "demo.yaml")] == ["completed"] * 4


def test_quick_commands_import_nothing_heavy(tmp_path):
    said = soildaq("status", cwd=tmp_path, status=2, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    imported = {line.rpartition("|")[2].strip() for line in said.splitlines()}
    assert "typer" in imported and not imported & {"numpy", "pint", "pymodbus", "fastapi", "asyncio"}
