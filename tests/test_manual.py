"""The README and the manual: their links, their list of commands, and the examples of the first pages."""

import re
import shlex

import pytest

from analysis._documents import Document
from analysis._sheets import make_source
from daq._lab import make_lab
from tests.support import ROOT, free_port, soildaq

PAGES = {
    page.relative_to(ROOT).as_posix(): page.read_text("utf-8") for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"))
}


def blocks(page, kind):
    return re.findall(rf"```{kind}\n(.*?)```", PAGES[page], re.DOTALL)


def prose(text):
    return re.sub(r"```.*?```", "", text, flags=re.DOTALL)


def anchors(text):
    titles = re.findall(r"^#+ (.*)", prose(text), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", sorted(PAGES))
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', prose(PAGES[page])):
        name, _, anchor = link.partition("#")
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target.read_text("utf-8")), link


def test_the_readme_leads_to_every_page():
    assert [page for page in PAGES if page != "README.md" and f"({page}" not in PAGES["README.md"]] == []


def test_every_command_is_in_the_reference():
    listed = re.findall(r"^  (\w+)  ", soildaq("--help").stdout.partition("Commands:")[2], re.MULTILINE)
    rows = [row.split(" | ")[0] for row in PAGES["docs/commands.md"].splitlines() if row.startswith("| `")]
    assert set(listed) == set(re.findall(r"[ ]`(\w+)", " ".join(rows)))


def test_the_first_commands_work_as_written(tmp_path):
    lines = blocks("docs/first-rig.md", "console")[0].splitlines()
    assert set(blocks("README.md", "console")[0].splitlines()) <= set(lines)
    for line in lines:
        command = shlex.split(line.removeprefix("$ soildaq"))
        done = soildaq(*command, cwd=tmp_path, status=1 if command[0] == "check" else 0)  # no instrument answers
        if command == ["init"]:
            lab = tmp_path / "lab.yaml"
            lab.write_text(re.sub(r"(?<=127\.0\.0\.1:)\d+", lambda _: str(free_port()), lab.read_text()))
        if command[0] == "analyse":
            assert "Compression index" in done.stdout
    assert (tmp_path / "trial.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize(("page", "rig"), [("docs/first-rig.md", "oed-1"), ("docs/lab-file.md", "frame-1")])
def test_the_example_lab_files_load(tmp_path, page, rig):
    lab = make_lab(Document.parse(blocks(page, "yaml")[0], page), tmp_path / "lab.yaml")
    assert "axial_displacement" in lab.rigs[rig].channels


def test_the_example_oedometer_sheet_loads(tmp_path):
    sheet = make_source(Document.parse(blocks("docs/oedometer.md", "yaml")[0], "sheet"), tmp_path / "sheet.yaml").sheet
    assert sheet.test == "oedometer" and sheet.stresses
