"""How soon a nine-day run's page is there, and what twenty open pages do to the readings."""

import os
import re
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from benchmarks.polling import SHEET, delays, simulators, start_all
from benchmarks.processes import megabytes
from daq._client import Client
from tests.daq.web.browsing import chromium, visit
from tests.support import daemon, soildaq

NINE_DAYS = """test: oedometer
specimen: {diameter: 75 mm, height: 20 mm, wet_mass: 163.5 g, dry_mass: 119.3 g, specific_gravity: 2.70}
stresses: [25 kPa, 50 kPa, 100 kPa, 200 kPa, 400 kPa, 800 kPa, 1600 kPa, 400 kPa, 100 kPa]
hold: 24 h
"""
RIGS, PAGES, WINDOW = 8, 20, 30.0
# Notes, on the page's own clock, when the stage's curve and the results are first drawn.
STOPWATCH = """
window.drawn = {};
new MutationObserver(() => {
  for (const part of [".course", ".main-plot"]) {
    if (document.querySelector(`${part} .frame canvas`)) window.drawn[part] ??= performance.now() / 1000;
  }
}).observe(document, { childList: true, subtree: true });
"""


def link(folder: Path) -> str:
    found = re.search(r"http://\S+", (folder / "serve.log").read_text())
    assert found
    return found[0]


def loading(folder: Path) -> list[tuple[float, float]]:
    """The seconds to the curve and to the results, in browsers with nothing cached. The first finds the daemon cold."""
    times = []
    with daemon(folder), chromium() as browser:
        run = Client(folder / "lab.yaml").get("runs")[0]["run"]
        time.sleep(2)
        for _ in range(6):
            with visit(browser, "about:blank", allowed=[link(folder).partition("?")[0]]) as page:
                page.add_init_script(STOPWATCH)
                page.goto(f"{link(folder)}#/run/{run}")
                page.locator(".main-plot .frame canvas").wait_for()
                page.locator(".course .frame canvas").first.wait_for()
                times.append(tuple(page.evaluate("[drawn['.course'], drawn['.main-plot']]")))
    return times


def lateness(folder: Path, ports: list[int]) -> tuple[list[float], int, float, int]:
    """The ms by which each reading was late, how many were missed, the daemon's peak MB, and the pages that kept up."""
    with daemon(folder) as process, ExitStack() as stack:
        paths = start_all(folder, ports, SHEET + "read_at: [1 s]\nread_every: 1 s")
        run = Client(folder / "lab.yaml").get("runs")[0]["run"]
        places = [*(f"rig/r{port}" for port in ports), "", "instruments", "runs", f"run/{run}"]
        os.nice(19)  # browsers are on other machines, and would not take the daemon's processor
        browser = stack.enter_context(chromium())
        pages = [
            stack.enter_context(visit(browser, f"{link(folder)}#/{places[number % len(places)]}"))
            for number in range(PAGES)
        ]
        began = time.time()
        pages[0].wait_for_timeout(1000 * WINDOW)
        ended, size = time.time(), megabytes(process.pid, "VmHWM")
        connected = sum(not page.locator("body.lost").count() for page in pages)  # a busy PC starves the browsers
    return *delays(paths, began, ended), size, connected


def measure() -> list[tuple[str, str, str]]:
    with simulators(RIGS) as (folder, ports):
        (folder / "sheet.yaml").write_text(NINE_DAYS)
        soildaq("run", "sheet.yaml", "-o", "runs/nine-days.soildaq", "--simulate", cwd=folder)
        first, *later = loading(folder)
        late, missed, size, connected = lateness(folder, ports)
    curve, results = (
        f"{first[part]:.2f} s at first, then {median(each[part] for each in later):.2f} s" for part in (0, 1)
    )
    return [
        ("A nine-day run's page: its curves, readings and events", "under 1 s", curve),
        ("That page's results and constructions", "under 1 s", results),
        (
            f"Lateness with {PAGES} pages open: {RIGS} rigs of 8 channels at 10 Hz",
            "no reading over 20 ms late",
            f"the worst {max(late):.1f} ms, the median {median(late):.1f} ms; {missed} of {len(late) + missed} missed; "
            f"{size:.0f} MB; {connected} pages connected at the end",
        ),
    ]


if __name__ == "__main__":
    print(*measure(), sep="\n")
