"""What the daemon costs, against a bare pymodbus loop on the same simulators, and how late its readings are."""

import asyncio
import math
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median, quantiles
from subprocess import DEVNULL
from tempfile import TemporaryDirectory

from benchmarks.processes import cpu_seconds, megabytes
from tests.support import COMMAND, ROOT, background, daemon, free_port, listening, mosquitto, soildaq, wait_for

RATE = 10  # Hz
CHANNELS = {"axial_displacement": "mm", "vertical_stress": "kPa", "axial_load": "kN", "temperature": "degC"}
CHANNELS |= {f"spare_{number}": "V" for number in range(4)}
SHEET = (
    "test: oedometer\nspecimen: {diameter: 75 mm, height: 20 mm}\nseating: none\nflood: never\nstresses: [400 kPa]\n"
)
WINDOW = 10.0  # s of each measurement of CPU


def lab_text(ports: list[int], broker: int) -> str:
    points = [f"p{index}: {{table: input, register: {2 * index}, type: int32}}" for index in range(len(CHANNELS))]
    points.append("out: {table: holding, register: 0}")
    lines = ["web: {port: 0}", f'mqtt: {{url: "mqtt://127.0.0.1:{broker}"}}', "buses:"]
    lines += [f'  b{port}: {{url: "tcp://127.0.0.1:{port}"}}' for port in ports] + ["instruments:"]
    lines += [f"  i{port}: {{bus: b{port}, protocol: modbus, points: {{{', '.join(points)}}}}}" for port in ports]
    lines.append("rigs:")
    for port in ports:
        lines += [f"  r{port}:", f"    poll: {RATE} Hz", "    channels:"]
        for index, (role, unit) in enumerate(CHANNELS.items()):
            lines.append(f"      {role}: {{point: i{port}.p{index}, unit: {unit}, scale: 0.0001}}")
        lines.append(f"    actuators: {{vertical_stress: {{point: i{port}.out, unit: kPa, scale: 0.1}}}}")
    return "\n".join(lines)


@contextmanager
def simulators(rigs: int) -> Iterator[tuple[Path, list[int]]]:
    """A Modbus TCP server for each rig, in another process, and a Mosquitto."""
    with TemporaryDirectory() as name, ExitStack() as stack:
        folder, free = Path(name), set[int]()
        while len(free) <= rigs:
            free.add(free_port())
        broker, *ports = free
        (folder / "lab.yaml").write_text(lab_text(ports, broker))
        stack.enter_context(mosquitto(folder, broker))
        stack.enter_context(background([*COMMAND, "simulate"], cwd=folder, stdout=DEVNULL))
        wait_for(lambda: listening(ports[-1]))
        yield folder, ports


def start_all(folder: Path, ports: list[int], sheet: str) -> list[Path]:
    from daq._client import Client

    client = Client(folder / "lab.yaml")
    return [Path(client.post("runs", body={"rig": f"r{port}", "sheet": sheet})["path"]) for port in ports]


def assert_all_running(folder: Path) -> None:
    """A rig in alarm, or with no values, would cost less."""
    from daq._client import Client

    for rig in Client(folder / "lab.yaml").get("status")["rigs"].values():
        assert rig["state"] == "running" and set(rig["quality"].values()) == {"good"}, rig


def share_of_a_core(pid: int) -> float:
    began, used = time.perf_counter(), cpu_seconds(pid)
    time.sleep(WINDOW)
    return (cpu_seconds(pid) - used) / (time.perf_counter() - began)


async def bare_loop(ports: list[int]) -> None:
    """The baseline: it reads the same registers at the same rate, and does nothing with them."""
    from pymodbus.client import AsyncModbusTcpClient

    from daq._laboratory import TOGETHER

    async def poll(port: int, due: float) -> None:
        async with AsyncModbusTcpClient("127.0.0.1", port=port) as client:
            while True:
                due += 1 / RATE
                await asyncio.sleep(due - time.monotonic())
                assert not (await client.read_input_registers(0, count=2 * len(CHANNELS), device_id=1)).isError()

    now, groups = time.monotonic(), math.ceil(len(ports) / TOGETHER)  # in the same bursts as the daemon's
    await asyncio.gather(*(poll(port, now + index % groups / groups / RATE) for index, port in enumerate(ports)))


def cost(rigs: int, rounds: int) -> tuple[float, float, float]:
    """µs of CPU for each poll, of the daemon and of the baseline, taken in turns; and the daemon's MB."""
    ours, theirs, size = [], [], 0.0
    with simulators(rigs) as (folder, ports):
        for turn in range(rounds):
            with daemon(folder) as process:
                if turn == 0:
                    start_all(folder, ports, SHEET)
                time.sleep(5)
                ours.append(share_of_a_core(process.pid))
                size = megabytes(process.pid)
                assert_all_running(folder)
            with background([sys.executable, "-m", __spec__.name, *ports], cwd=ROOT) as process:
                time.sleep(3)
                theirs.append(share_of_a_core(process.pid))
                assert process.poll() is None
    return median(ours) * 1e6 / rigs / RATE, median(theirs) * 1e6 / rigs / RATE, size


def delays(paths: list[Path], began: float, ended: float) -> tuple[list[float], int]:
    """The ms by which each scheduled reading between those times was late, and how many were missed."""
    from daq._runs.file import open_run_file

    readings = []
    for path in paths:
        with open_run_file(path) as run:
            readings += [each for each in run.readings() if each.planned and began < each.utc < ended]
    late = [1000 * (each.time - (each.planned or 0)) for each in readings if not each.faults]
    return late, len(readings) - len(late)


def lateness(rigs: int) -> tuple[list[float], int, int, float]:
    """The ms by which each reading was late, how many were missed, the reports made meanwhile, and the peak MB."""
    from daq._client import Client

    with simulators(rigs) as (folder, ports):
        done, sheet = folder / "runs" / "done.soildaq", ROOT / "config" / "templates" / "oedometer.yaml"
        soildaq("run", sheet, "-o", done, "--simulate")
        with daemon(folder) as process:
            client, report, reports = Client(folder / "lab.yaml"), done.with_suffix("") / "report.pdf", 0
            paths = start_all(folder, ports, SHEET + "read_at: [2 s]\nread_every: 2 s")
            name, began = client.get("runs")[0]["run"], time.time()
            while time.time() < began + 40:
                report.unlink(missing_ok=True)
                client.post("runs", name, "amend", body={"changes": {"remarks": f"Report {reports}"}})
                reports += bool(wait_for(report.exists, 120))
            ended, size = time.time(), megabytes(process.pid, "VmHWM")
        return *delays(paths, began, ended), reports, size


def measure() -> list[tuple[str, str, str]]:
    (few, _, few_size), (ours, theirs, _), (many, _, many_size) = cost(6, 1), cost(32, 3), cost(64, 1)
    late, missed, reports, size = lateness(64)
    return [
        (
            "CPU per poll: 32 rigs of 8 channels at 10 Hz, storing and publishing",
            "at most 1.4 × bare pymodbus",
            f"{ours / theirs:.2f} × ({ours:.0f} µs against {theirs:.0f} µs)",
        ),
        (
            "Lateness: 64 rigs of 8 channels at 10 Hz, while reports are made",
            "99th percentile under 10 ms; none missed",
            f"{quantiles(late, n=100)[98]:.1f} ms, the worst {max(late):.0f} ms; {missed} of {len(late) + missed} "
            f"missed; {reports} reports",
        ),
        ("Peak memory of that daemon", "under 150 MB", f"{size:.0f} MB"),
        (
            "From 6 rigs to 64",
            "grows no faster than the rigs (10.7 ×)",
            f"CPU {many * 64 / (few * 6):.1f} ×; memory {few_size:.0f} to {many_size:.0f} MB",
        ),
    ]


if __name__ == "__main__":
    if sys.argv[1:]:
        asyncio.run(bare_loop([int(port) for port in sys.argv[1:]]))
    print(*measure(), sep="\n")
