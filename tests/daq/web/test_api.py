import asyncio
import io
import json
import math
import re
import socket
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import openpyxl
import pytest

from analysis import InputError
from analysis._documents import Document
from daq._client import Client
from daq._errors import WorkError
from daq._lab import LabEntry
from daq._lab.web import WebSettings
from daq._strict_json import strict_json
from daq._views.records import thinned
from daq._web import shapes
from daq._web.access import MAX_BODY, Guard, Tokens
from daq._web.health import is_stale
from daq._web.server import link, local_host, make_site, serving
from tests.daq.web.served import SHEET, ask, served
from tests.daq.world import rig_text
from tests.support import ENVIRONMENT, ROOT


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Its rig stays idle, after one finished run."""
    sensors = "sensors: {ring: {unit: kN, calibration: {scale: 2}, serial: R7, due: 2020-01-01}}"
    with served(tmp_path_factory.mktemp("lab"), more=sensors) as made:
        made.finished = made.begin()
        made.do(made.finish())
        (made.folder / "private.yaml").write_text("hidden-words: 1")
        yield made


def test_looking_is_free_on_loopback_but_every_action_needs_the_token(lab):
    assert lab.get("/api/status").data["rigs"][lab.name]["state"] == "idle"
    posts = [path for path, methods in lab.get("/openapi.json").data["paths"].items() if "post" in methods]
    assert len(posts) == 4
    for path in posts:
        path = path.format(rig=lab.name, action="pause", run=lab.finished)
        assert [lab.post(path, token=token).status for token in (None, "wrong", "é")] == [401] * 3


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example"},
        {"Host": "other.example@127.0.0.1"},
        {"Host": "["},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(lab, headers):
    assert lab.get("/api/status", token=lab.token, headers=headers).status == 403
    assert lab.post(f"/api/rigs/{lab.name}/pause", headers=headers).status == 403


def test_once_others_can_reach_it_looking_needs_a_token_and_one_may_only_look(tmp_path):
    with served(tmp_path, web="names: [soils.example]") as lab:
        view, named = lab.service.view_link.partition("token=")[2], {"Host": "soils.example"}
        for path in ("/api/status", "/api/runs", "/page/live", "/openapi.json"):
            assert [lab.get(path, token=token).status for token in (None, "wrong", view, lab.token)] == [
                401,
                401,
                200,
                200,
            ]
        assert lab.get("/").status == 200
        assert lab.get("/api/status", token=view, headers=named | {"Origin": "https://soils.example"}).status == 200
        assert lab.get("/api/status", token=view, headers={"Host": "other.example"}).status == 403
        assert lab.post("/api/runs", {"rig": lab.name, "sheet": SHEET}, token=view).status == 403
        assert lab.get("/api/runs", token=view).data == []


def test_a_listener_on_every_address_takes_this_pcs_names_and_addresses_and_trusts_no_one():
    settings, own = WebSettings(host="0.0.0.0"), socket.gethostname()
    guard = Guard(make_site("index.html", ""), settings, Tokens("act", "look"), "")

    async def statuses():
        async with serving(guard, WebSettings(port=0), "") as port:  # the rules alone are those of the open listener
            asked = [("127.0.0.1", None), ("192.0.2.7", "look"), (f"{own}:80", "look"), ("other.example", "act")]
            replies = [asyncio.to_thread(ask, port, "GET", "/api/x", None, key, {"Host": host}) for host, key in asked]
            return [reply.status for reply in await asyncio.gather(*replies)]

    assert asyncio.run(statuses()) == [401, 404, 404, 403]
    assert (local_host(settings), link(settings, 80, "t")) == ("127.0.0.1", f"http://{own}:80/?token=t")


def test_bodies_are_capped_whether_or_not_they_declare_their_length(lab):
    assert lab.post("/api/runs", b" " * (MAX_BODY + 1)).status == 413
    assert lab.post("/api/runs", iter([b" " * 2**16] * 20)).status == 413


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"{", 422),
        (b"[]", 422),
        (b"\xff\xfe\x00", 400),
        (b"[" * 100_000, 400),
        ({"rig": "none", "sheet": SHEET}, 404),
        ({"rig": "RIG", "sheet": "- 1"}, 400),
        ({"rig": "RIG", "sheet": "test: [a]"}, 400),
        ({"rig": "RIG", "sheet": SHEET, "shet": ""}, 422),
        ({"rig": "RIG", "sheet": SHEET + "standard: [a]", "name": "\0"}, 400),
        ({"rig": "RIG", "sheet": SHEET, "changes": {"hold.a.b": 1}}, 400),
        ({"rig": "RIG", "sheet": SHEET, "standard": {"holds": 1}}, 400),
    ],
    ids=range(11),
)
def test_a_misshapen_request_is_refused_in_words(lab, body, status):
    if isinstance(body, dict):
        body = body | {"rig": body["rig"].replace("RIG", lab.name)}
    reply = lab.post("/api/runs", body)
    assert (reply.status, type(reply.data["detail"])) == (status, str)


@pytest.mark.parametrize(
    "path",
    [
        "/static/../__init__.py",
        "/static/..%2F__init__.py",
        "/api/runs/..%2Fprivate.yaml/files/report.pdf",
        "/api/runs/RUN/files/..%2F..%2Fprivate.yaml",
        "/api/runs/RUN/files/token",
        "/token",
    ],
)
def test_no_route_takes_a_path(lab, path):
    assert lab.get(path.replace("RUN", lab.finished)).status in (404, 422)


@pytest.mark.parametrize("key", ["standard", "curve", "readings", "specimen.photographs"])
def test_a_sheet_or_an_amendment_cannot_name_a_file_outside_the_data_folder(lab, key):
    private, shortcut = lab.folder / "private.yaml", lab.lab.data / f"link-{key}"
    shortcut.symlink_to(private)
    for name in (str(private), "../private.yaml", "..\\private.yaml", shortcut.name):
        changes = {key: name}
        body = {"rig": lab.name, "name": str(lab.folder / "sheet.yaml"), "sheet": SHEET, "changes": changes}
        if key == "standard":
            body |= {"sheet": f"{SHEET}standard: {name}", "changes": {}}
        for reply in (lab.post("/api/runs", body), lab.post(f"/api/runs/{lab.finished}/amend", {"changes": changes})):
            assert reply.status == 400
            assert re.search("copy .* into|cannot be amended", reply.data["detail"])
            assert b"hidden-words" not in reply.body


def test_a_strength_sheet_cannot_name_one_either(lab):
    for named in ("specimens: [../x.soildaq]", "failures: ../x.csv", "specimen: {consolidation: ../x.csv}"):
        faults = lab.post("/api/check", {"rig": lab.name, "sheet": f"test: triaxial\nmethod: CU\n{named}"}).data[
            "faults"
        ]
        assert "outside the data folder" in faults[0]["message"]


def test_a_check_gives_the_stages_or_each_fault_under_its_key(lab):
    body = {"rig": lab.name, "sheet": SHEET}
    checked = lab.post("/api/check", body | {"changes": {"hold": "2 h", "specimen.specific_gravity": 2.7}}).data
    assert [(stage["name"], stage["most_s"]) for stage in checked["stages"][1:]] == [
        ("Load to 50 kPa", 7200),
        ("Load to 100 kPa", 7200),
    ]
    wrong = {"specimen.height": "20 kPa", "stresses": ["50 kPa", "lots"]}
    faults = lab.post("/api/check", body | {"changes": wrong}).data["faults"]
    assert {"specimen.height", "stresses.1"} <= {fault["key"] for fault in faults}
    assert len(lab.get("/api/runs").data) == 1


def test_answers_have_the_shapes_that_the_description_gives(lab):
    run = f"/api/runs/{lab.finished}"
    for path, shape in {
        "/api/status": shapes.Status,
        "/api/instruments": shapes.Instruments,
        "/api/runs": shapes.Run,
        f"{run}/readings": shapes.Reading,
        f"{run}/events": shapes.Event,
        f"{run}/result": shapes.Result,
    }.items():
        data = lab.get(path).data
        assert shape.model_validate(data[0] if isinstance(data, list) else data)
    assert [each["seq"] for each in lab.get(f"{run}/readings?after=20").data] == [21, 22]  # 2 × (0 s, and ten to 1 h)


def test_the_docs_list_every_route_and_their_examples_work(lab):
    described = lab.get("/openapi.json").data["paths"]
    routes = {f"{method.upper()} {re.sub('{.*?}', 'X', path)}" for path in described for method in described[path]}
    manual = (ROOT / "docs" / "http-api.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| `(GET|POST) (\S+)`", manual, re.MULTILINE)
    assert {f"{method} {re.sub('[A-Z]+', 'X', path)}" for method, path in listed} == routes
    (example,) = re.findall(r"```json\n(.*?)```", manual, re.DOTALL)
    assert lab.post("/api/check", example.replace("oed-1", lab.name).encode()).data["faults"] == []
    for block in re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / "dashboard.md").read_text("utf-8"), re.DOTALL):
        assert Document.parse(rig_text("oedometer") + block, "lab.yaml").validate(LabEntry)


def test_runs_are_found_by_any_of_their_words(lab):
    found = {words: len(lab.get(f"/api/runs?search={words}").data) for words in ("weir+bh1", "OEDO", "weir+bh2")}
    assert found == {"weir+bh1": 1, "OEDO": 1, "weir+bh2": 0}


def test_exports_download(lab):
    archive, book, ags = (
        lab.get(f"/api/runs/{lab.finished}/files/{name}") for name in ("csv.zip", "results.xlsx", "results.ags")
    )
    assert f"{lab.finished}/readings.csv" in zipfile.ZipFile(io.BytesIO(archive.body)).namelist()
    assert len(openpyxl.load_workbook(io.BytesIO(book.body)).sheetnames) >= 3
    assert b'"GROUP","CONS"' in ags.body
    assert f"{lab.finished}-results.ags" in ags.headers["Content-Disposition"]


def test_an_overdue_calibration_is_listed(lab):
    (sensor,) = lab.get("/api/instruments").data["sensors"]
    assert (sensor["serial"], sensor["due"], sensor["days_left"] < 0) == ("R7", "2020-01-01", True)


def test_values_are_stale_once_a_rig_has_missed_its_polls():
    clock = SimpleNamespace(poll_interval=lambda period, _: period, now=lambda: 100.0)

    def rig(period, polled):
        return SimpleNamespace(clock=clock, spec=SimpleNamespace(period=period), poll=SimpleNamespace(now=polled))

    assert [is_stale(rig(*case)) for case in ((0.1, 99), (0.1, 80), (60, 30))] == [False, True, False]


def test_an_action_from_a_stale_page_cannot_touch_a_later_stage_or_run(tmp_path):
    with served(tmp_path) as lab:
        run, route = lab.begin(), f"/api/rigs/{lab.name}"
        lab.do(lab.wait(60))
        seen = {"run": run, "stage": lab.status["stage"]}
        assert lab.post(f"{route}/next", seen).status == 200
        lab.do(lab.wait(60))
        assert [lab.post(f"{route}/{action}", seen).status for action in ("next", "abort", "confirm")] == [409] * 3
        assert lab.post(f"{route}/abort", {"run": None}).status == 409
        assert (lab.status["state"], lab.status["stage_name"]) == ("running", "Load to 100 kPa")


def test_a_body_is_json_whatever_curl_calls_it(lab):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert lab.post("/api/check", {"rig": lab.name, "sheet": SHEET}, headers=form).data["stages"]


def test_commands_look_without_the_token_and_say_why_they_cannot_act(lab):
    (lab.folder / "lab.yaml").write_text("data: runs")
    client, token = Client(lab.folder / "lab.yaml"), lab.lab.data / "token"
    away = token.rename(lab.folder / "away")
    try:
        assert client.get("status")["rigs"][lab.name]["state"] == "idle"
        with pytest.raises(WorkError, match="run this as the daemon's user"):
            client.post("rigs", lab.name, "pause")
    finally:
        away.rename(token)


@pytest.mark.parametrize("text", ['سد "۲" \\ \0\n\u2028😀', "not Unicode: \udcff"], ids=["odd", "bytes"])
def test_what_goes_out_is_strict_json_with_its_text_unchanged(text):
    sent = strict_json({text: [math.nan, math.inf, (-math.inf, 0.1)], "note": text})
    assert json.loads(sent.decode(), parse_constant=pytest.fail) == {text: [None, None, [None, 0.1]], "note": text}


def test_a_thinned_series_keeps_its_ends_peaks_and_gaps():
    values = [0.0] * 20_000
    values[777], values[12_345], values[15_000] = 9.0, -4.0, None
    series = thinned([SimpleNamespace(time=index, values={"x": value}) for index, value in enumerate(values)], "x")
    kept = dict(zip(series["time_s"], series["values"], strict=True))
    assert len(kept) < 700
    assert [kept[index] for index in (0, 777, 12_345, 15_000, 19_999)] == [0, 9, -4, None, 0]


@pytest.mark.parametrize("section", ["web: {host: 'http://pc'}", "web: {names: ['pc:80']}", "alerts: {urls: [secret]}"])
def test_a_wrong_section_is_refused_with_a_remedy_and_no_secret(section):
    with pytest.raises(InputError, match=r"lab.yaml:\d+ .*; write") as refusal:
        Document.parse(rig_text("oedometer") + section, "lab.yaml").validate(LabEntry)
    assert "secret" not in str(refusal.value)


def test_the_daemon_loads_no_heavy_library_to_serve_pages():
    code = (
        "import sys, daq._service, daq._web.server as s; s.make_site('index.html', 'x');"
        "print([name for name in ('numpy', 'matplotlib', 'apprise') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], env=ENVIRONMENT, text=True).strip() == "[]"
