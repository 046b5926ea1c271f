import re
from unittest.mock import Mock

import pypdf
import pytest
from playwright.sync_api import expect

from daq._runs import recorder
from daq._runs.writer import Writer
from tests.daq.web.browsing import PHONE, chromium, fits, visit
from tests.daq.web.served import SHEET, served

MARKUP = "<img src=x onerror=alert(1)> & <b>dam</b>"


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def points(page, title):
    label = page.locator("figure", has_text=title).get_by_role("img").get_attribute("aria-label")
    return int(re.search(r"(\d+) points", label)[1])


def test_a_technician_runs_a_dead_weight_test_from_the_form_to_the_report(browser, tmp_path):
    with served(tmp_path, "oedometer-manual") as lab, visit(browser, lab.service.link, viewport=PHONE) as page:
        page.get_by_role("article").get_by_role("link", name="Start a test").click()
        assert "token" not in page.url
        typed = {"Diameter": "75 kPa", "Wet mass": "163.5", "Specific gravity": "2.7", "Stresses": "100, 200"}
        for label, text in (typed | {"Hold each for": "2", "Seating": "none", "Description": MARKUP}).items():
            page.get_by_label(label).fill(text)
        page.get_by_label("Project", exact=True).fill(MARKUP)
        press(page, "Start the test")
        expect(page.locator(".field", has_text="Diameter")).to_contain_text("✖")
        expect(page.get_by_label("Diameter")).to_be_focused()
        page.get_by_label("Diameter").fill("75.1; 74.9")
        expect(page.locator(".field", has_text="Height")).to_contain_text("missing")
        page.get_by_label("Height").fill("1.99; 2.01 cm")  # the first is not meant in mm
        expect(page.locator(".field", has_text="Height")).to_contain_text("no unit")
        page.get_by_label("Height").fill("2 cm")
        expect(page.get_by_role("region", name="Stages")).to_contain_text("Load to 200 kPa")
        expect(page.get_by_text("Duration: 4 h 30 min")).to_be_visible()  # with the half hour that shows no swelling
        assert fits(page)
        press(page, "Start the test")

        prompt = page.locator(".prompt")
        expect(page.get_by_role("heading", level=1)).to_have_text("dead-weight")
        lab.do(lab.until(lambda: lab.run.prompt))
        expect(prompt).to_contain_text("Flood the cell")
        lab.do(lab.load_by_hand())
        press(page, "Confirm")
        expect(prompt).to_have_count(0)
        lab.do(lab.until(lambda: lab.run.prompt, step=60))
        # 100 kPa × 4418 mm² ÷ 9.80665 ÷ 10
        expect(prompt).to_contain_text("Add 4.5 kg to the hanger")
        lab.do(lab.load_by_hand())
        lab.do(lab.wait(20))
        expect(page.get_by_role("region", name="Readings")).to_contain_text("15 s")
        early = points(page, "Against √t")
        lab.do(lab.wait(6000))
        expect(page.get_by_role("region", name="Readings")).to_contain_text("1 h")
        assert points(page, "Against √t") > early
        assert page.get_by_role("button", name="Zero").count() == 0
        # 0.197 × (9.8 mm)² ÷ 2 m²/year is 5 min.
        expect(page.locator(".estimate")).to_contain_text(re.compile("t₅₀ ≈ [45] min"))
        page.get_by_label("Note").fill(MARKUP)
        page.keyboard.press("Enter")
        expect(page.get_by_role("region", name="Events")).to_contain_text(MARKUP)
        assert fits(page)
        assert not page.errors

        lab.do(lab.shut_down())
        expect(page.get_by_role("alert")).to_contain_text("No connection")
        expect(page.locator(".value")).to_have_css("text-decoration-line", "line-through")
        expect(page.get_by_role("button", name="Abort…")).to_be_disabled()
        lab.do(lab.boot())
        expect(page.locator("#banner")).to_be_empty()
        # Chromium itself logs each connection that fails.
        assert all("net::ERR_" in error for error in page.errors)
        page.errors.clear()
        assert None in lab.get(f"/page/runs/{lab.run.id}").data["stage"]["trace"]["axial_displacement"]["values"]

        lab.do(lab.until(lambda: lab.run.prompt, step=120))
        expect(prompt).to_contain_text("to make 9.01 kg")
        lab.do(lab.load_by_hand())
        lab.do(lab.finish())
        page.get_by_role("link", name="Results, final masses and report").click()
        page.get_by_label("Dry mass").fill("200")
        press(page, "Save")
        expect(page.locator(".field", has_text="Dry mass")).to_contain_text("are they swapped?")
        page.get_by_label("Dry mass").fill("110")
        press(page, "Save")
        # 2.7 × 88.36 cm³ ÷ 110 g − 1
        expect(page.locator(".headlines")).to_contain_text("1.169")
        with page.expect_download() as download:
            press(page, "Report (PDF)")
        assert "1.169" in pypdf.PdfReader(download.value.path()).pages[0].extract_text()
        assert fits(page)

        page.get_by_role("link", name="Runs").click()
        expect(page.get_by_role("region", name="Runs")).to_contain_text(MARKUP)
        assert page.locator("main img, main b").count() == 0
        page.get_by_label("Search").fill("nothing like it")
        expect(page.get_by_text("No run matches.")).to_be_visible()


def test_the_keyboard_works_next_and_abort_ask_first_and_a_question_left_open_goes_stale(browser, tmp_path):
    with served(tmp_path) as lab, visit(browser, f"{lab.service.link}#/instruments", allowed=["409"]) as page:
        press(page, f"Zero {lab.name} axial displacement")
        press(page, "Zero it")
        expect(page.get_by_role("status")).to_contain_text("zeroed")
        run = lab.begin(SHEET.replace("100 kPa", "100 kPa, 200 kPa"))
        page.goto(page.url.replace("instruments", f"rig/{lab.name}"))
        page.get_by_role("button", name="Pause").focus()
        page.keyboard.press("Enter")
        expect(page.get_by_text("‖ Paused")).to_be_visible()
        press(page, "Resume")
        expect(page.get_by_text("► Running")).to_be_visible()
        page.get_by_role("button", name="Pause").focus()
        for key in ("Tab", "Tab", "Enter"):
            page.keyboard.press(key)
        expect(page.get_by_role("dialog")).to_contain_text("Abort the test")
        page.keyboard.press("Enter")  # Cancel has the focus
        press(page, "Next stage…")
        expect(page.get_by_role("dialog")).to_contain_text("Load to 50 kPa")
        lab.do(lab.wait(3700))
        expect(page.locator(".stage")).to_contain_text("Load to 100 kPa")
        press(page, "End the stage")
        expect(page.get_by_role("status")).to_contain_text("has moved on")
        assert not {"next", "abort"} & {event["kind"] for event in lab.get(f"/api/runs/{run}/events").data}
        press(page, "Abort…")
        press(page, "Abort the test")
        expect(page.get_by_text("■ Aborted")).to_be_visible()


TWO_RIGS = """name: two
buses: {line: {url: "tcp://127.0.0.1:0", timeout: 10 s}}
instruments:
  io: {bus: line, protocol: modbus, points: {a: {table: input, register: 0}, b: {table: input, register: 1}}}
rigs:
  a: {channels: {axial_displacement: {point: io.a, unit: mm, scale: 0.001}}}
  b: {channels: {axial_displacement: {point: io.b, unit: mm, scale: 0.001}}}
"""


def test_a_viewer_sees_the_most_urgent_rig_first_and_can_press_nothing(browser, tmp_path, monkeypatch):
    monkeypatch.setattr(recorder, "PULSE", 0.05)
    with served(tmp_path, TWO_RIGS, web="names: [soils.example]") as lab:
        lab.name = "b"
        lab.begin()
        with visit(browser, lab.service.link.partition("?")[0], allowed=["401"], viewport=PHONE) as page:
            page.get_by_label("Paste the link").fill(lab.service.view_link)
            press(page, "Unlock")
            expect(page.get_by_role("article").locator("h2")).to_have_text(["b", "a"])
            expect(page.get_by_role("article").first).to_contain_text("◆ Needs you")
            expect(page).to_have_title(re.compile(r"^\(1\)"))
            expect(page.get_by_role("button", name="Confirm")).to_be_disabled()
            assert fits(page)

            card = page.get_by_role("article").first
            lab.loop.call_soon_threadsafe(lab.run.event, "warning", "The room is too warm.")
            expect(card).to_contain_text("The room is too warm.")
            with monkeypatch.context() as full:
                full.setattr(Writer, "commit", Mock(side_effect=OSError("disk full")))
                # The test goes on meanwhile, so its prompt must still be shown and answered.
                expect(card.locator(".need")).to_have_text([re.compile("disk full"), re.compile("50 kPa")])
                expect(card.get_by_role("button")).to_have_text("Confirm")


def test_shear_is_plotted_as_it_goes_and_a_set_shows_its_envelope(browser, tmp_path):
    sheet = (
        "test: direct_shear\nmethod: quick\nsample: {id: U1}\nspecimen: {width: 60 mm, height: 20 mm}\nnormal_stress: "
    )

    async def attend(done):
        while not done():
            if lab.run.prompt:
                await lab.load_by_hand()
                lab.press("confirm")
            await lab.wait(20)

    with served(tmp_path, "direct_shear") as lab, visit(browser, f"{lab.service.link}#/rig/{lab.name}") as page:
        lab.begin(f"{sheet}100 kPa")
        lab.do(attend(lambda: lab.status["purpose"] == "shear"))
        lab.do(lab.wait(300))
        expect(page.locator("figure", has_text="Shear stress τ")).to_be_visible()
        for following in ("300 kPa", None):
            lab.do(attend(lambda: not lab.run or lab.run.state != "running"))
            lab.do(lab.finish())
            if following:
                lab.begin(sheet + following)
        page.get_by_role("link", name="Runs").click()
        page.get_by_role("region", name="Sets").get_by_role("link").click()
        (found,) = lab.get("/api/sets").data
        angle = lab.get(f"/api/sets/{found['set']}/result").data["envelope"]["peak"]["friction_angle_deg"]
        expect(page.locator(".headlines")).to_contain_text(f"{angle:.1f}°")
        expect(page.locator(".main-plot")).to_contain_text("nvelope")
