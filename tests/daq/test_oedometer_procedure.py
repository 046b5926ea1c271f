"""The oedometer procedure on simulated frames. Truth is the simulator's, or Terzaghi's."""

import math
from itertools import pairwise

import pytest

from analysis import InputError
from tests.daq.world import rig_text, runs, world

HEAD = "test: oedometer\nspecimen: {diameter: 75 mm, height: 20 mm}\n"
BARE = HEAD + "seating: none\nflood: never\n"
SCHEDULE = [6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14400, 28800, 57600, 86400]
GAUGE = "axial_displacement"


async def increments(lab):
    return [each for each in await lab.stored("stages") if each.purpose == "increment" and each.outcome["applied"]]


@runs
async def test_every_scheduled_reading_is_taken_on_time_through_a_reload_loop(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(HEAD + "stresses: [100 kPa, 400 kPa, 100 kPa, {stress: 800 kPa, hold: 3 d}]")
        await lab.finish(step=7200)
        assert [stress for _, stress in lab.model.history] == pytest.approx([4.9, 100, 400, 100, 800])
        assert lab.model.flooded
        readings, stages = await lab.stored("readings"), await increments(lab)
        for stage, (loaded, _), extra in zip(stages, list(lab.model.history)[1:], [[], [], [], [2, 3]], strict=True):
            own = [each for each in readings if each.stage == stage.number]
            assert [each.planned for each in own] == [0, *SCHEDULE, *(days * 86400 for days in extra)]
            assert all(not each.faults and each.time == pytest.approx(each.planned, abs=0.01) for each in own)
            assert stage.origin == pytest.approx(loaded, abs=0.01)
        assert [each.seq for each in readings] == list(range(1, len(readings) + 1))


@runs
async def test_unloading_goes_in_quarters(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(BARE + "stresses: [1600 kPa]\nunload_to: 50 kPa\nhold: 1 min")
        await lab.finish(step=60)
        assert [stress for _, stress in lab.model.history] == pytest.approx([1600, 400, 100, 50])


@runs
async def test_a_hold_to_the_end_of_primary_ends_soon_after_it(tmp_path):
    async with world(tmp_path, creep_ratio=0.0) as lab:
        await lab.start(BARE + "stresses: [200 kPa, 400 kPa]\nhold: end_of_primary")
        await lab.finish()
        for stage in await increments(lab):
            factor = lab.soil.cv * (stage.ended - stage.origin) / 9.4**2
            assert 1.5 < factor < 10  # U is 98 % at T = 1.5
            assert stage.outcome["ended"] == "end_of_primary"


@pytest.mark.parametrize(("cv", "seconds", "warned"), [(1e-4, 7200, True), (2.0, 1800, False)])
@runs
async def test_a_hold_to_the_end_of_primary_keeps_within_its_limits(tmp_path, cv, seconds, warned):
    async with world(tmp_path, cv=cv) as lab:
        await lab.start(BARE + "stresses: [400 kPa]\nhold: {until: end_of_primary, least: 30 min, most: 2 h}")
        await lab.finish()
        (stage,) = await increments(lab)
        assert stage.ended - stage.origin == pytest.approx(seconds, abs=1)
        assert bool(await lab.events("warning")) == warned


@runs
async def test_a_hold_until_settled_goes_on_by_whole_days(tmp_path):
    async with world(tmp_path, cv=1e-3, creep_ratio=0.0, bedding=0.0) as lab:
        await lab.start(BARE + "stresses: [100 kPa]\nhold: settled")
        await lab.finish(step=7200)
        (stage,) = await increments(lab)
        total = 10 * 0.05 * math.log10(100 / 5)

        def left(day):
            return total * 8 / math.pi**2 * math.exp(-(math.pi**2) / 4 * 1e-3 * day * 86400 / 9.7**2)

        days = next(day for day in range(2, 8) if left(day - 1) - left(day) <= 0.01)
        assert stage.ended - stage.origin == pytest.approx(days * 86400, abs=1)


@runs
async def test_swelling_is_held_back_and_lower_loads_are_left_out(tmp_path):
    async with world(tmp_path, swelling_pressure=120.0) as lab:
        await lab.start(HEAD + "stresses: [25 kPa, 50 kPa, 200 kPa, 400 kPa, 50 kPa]\nhold: 1 h")
        await lab.finish()
        (flooding,) = [each for each in await lab.stored("stages") if each.purpose == "flooding"]
        steps = [stress for time, stress in lab.model.history if time < flooding.ended]
        # It ends on the soil's swelling line, having swelled 0.01 mm for each step.
        swell = 10 * 0.05 * math.log10(120 / flooding.outcome["swelling_pressure"])
        assert flooding.outcome["swelling_pressure"] == pytest.approx(steps[-1], abs=0.01)
        assert swell == pytest.approx(0.01 * len(steps), abs=0.015)
        assert all(b - a == pytest.approx(max(4.9, a / 4), abs=0.02) for a, b in pairwise(steps))
        assert [each.spec["target"] for each in await increments(lab)] == [200, 400, 50]


@runs
async def test_flooding_waits_for_the_stress_that_the_sheet_names(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(HEAD + "stresses: [50 kPa, 100 kPa, 200 kPa]\nhold: 10 min\nflood: 100 kPa")
        await lab.until(lambda: lab.model.flooded, step=30)
        assert lab.model.stress == pytest.approx(100)


@pytest.mark.parametrize(("cv", "bedding", "within"), [(0.063, 0.03, 0.6), (0.063, 0.0, 1.0), (0.003, 0.0, 3.0)])
@runs
async def test_a_dead_weight_load_is_dated_by_the_gauge(tmp_path, cv, bedding, within):
    async with world(tmp_path, "oedometer-manual", cv=cv, bedding=bedding) as lab:
        await lab.start(BARE + "stresses: [100 kPa, 200 kPa, 50 kPa]\nhold: 24 h")
        # 100 kPa on a 75 mm specimen is 441.8 N, or 4.505 kg at a lever ratio of 10.
        for stress, words in ((100, "Add 4.5 kg to"), (200, "to make 9.01 kg"), (50, "Take 6.76 kg off")):
            await lab.until(lambda: lab.status["state"] == "waiting", step=1 if stress == 100 else 86400 / 4 + 1)
            assert words in lab.status["prompt"]
            await lab.wait(47.3)
            lab.by_hand("vertical_stress", stress)
            await lab.until(lambda: lab.status["state"] == "running")
        await lab.finish(step=7200)
        readings = await lab.stored("readings")
        for stage, (loaded, _) in zip(await increments(lab), lab.model.history, strict=True):
            assert stage.origin == pytest.approx(loaded, abs=within)
            assert [each.planned for each in readings if each.stage == stage.number and not each.faults] == [
                0,
                *SCHEDULE,
            ]


@runs
async def test_a_knock_is_not_taken_for_the_load_and_confirm_is_the_fallback(tmp_path):
    async with world(tmp_path, "oedometer-manual") as lab:
        await lab.start(BARE + "stresses: [100 kPa]\nhold: 1 min")
        await lab.wait(30)
        true = lab.model.measure
        lab.model.measure = lambda role, time: true(role, time) + 0.05
        await lab.wait(2)
        lab.model.measure = true
        await lab.wait(200)
        assert lab.status["state"] == "waiting"
        confirmed = lab.clock.now()
        await lab.act("confirm")
        await lab.finish(step=30)
        assert (await increments(lab))[0].origin == pytest.approx(confirmed, abs=1)


@runs
async def test_pause_holds_the_next_load_but_not_the_readings(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(BARE + "stresses: [100 kPa, 200 kPa]\nhold: 4 min")
        await lab.wait(10)
        await lab.act("pause")
        await lab.wait(600)
        assert (lab.status["state"], lab.model.stress) == ("paused", 100)
        assert [each.planned for each in await lab.stored("readings")][:7] == [0, *SCHEDULE[:6]]
        await lab.act("resume")
        await lab.wait(1)
        assert lab.model.stress == 200


@runs
async def test_next_and_abort_are_recorded_and_abort_leaves_the_load_on(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(BARE + "stresses: [100 kPa, 200 kPa, 400 kPa]")
        await lab.wait(100)
        await lab.act("next")
        await lab.wait(100)
        await lab.act("note", "=ring nº 4")
        assert "not on disk" not in await lab.act("abort")
        await lab.wait(100)
        assert (lab.status["state"], lab.model.stress) == ("idle", 200)
        kinds = [event.kind for event in await lab.stored("events")]
        assert [kind for kind in kinds if kind in ("next", "note", "abort", "aborted")] == [
            "next",
            "note",
            "abort",
            "aborted",
        ]
        assert await lab.stored("state") == "aborted"


@runs
async def test_amend_changes_stages_to_come_and_survives_a_restart(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(BARE + "stresses: [100 kPa, 200 kPa]\nhold: 10 min")
        await lab.wait(100)
        with pytest.raises(InputError, match="have begun"):
            await lab.laboratory.amend(lab.run.id, {"stresses": ["50 kPa", "200 kPa"]})
        with pytest.raises(InputError, match="beyond the limits"):
            await lab.laboratory.amend(lab.run.id, {"stresses": ["100 kPa", "99 MPa"]})
        await lab.laboratory.amend(lab.run.id, {"stresses": ["100 kPa", "300 kPa", "600 kPa"]})
        await lab.shut_down()
        await lab.boot()
        await lab.finish()
        assert [stress for _, stress in lab.model.history] == [100, 300, 600]


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        (HEAD + "stresses: [100 kPa, 20 MPa]", r"sheet.yaml:3 stresses.1: 20000 kPa is beyond the limits"),
        ("test: oedometer\nspecimen: {diameter: 75 mm}", "specimen.height: missing"),
        (HEAD + "stresses: [100 mm]", "sheet.yaml:3 stresses.0"),
        (HEAD + "stresses: [100 kPa]\nflood: 200 kPa", "sheet.yaml:4 flood: no load reaches it"),
    ],
)
@runs
async def test_a_wrong_sheet_is_refused_before_anything_moves(tmp_path, sheet, words):
    async with world(tmp_path) as lab:
        with pytest.raises(InputError) as refusal:
            await lab.start(sheet)
        await lab.wait(5)
        assert refusal.match(words)
        assert not lab.model.history and not list(tmp_path.rglob("*.soildaq"))


@runs
async def test_a_gauge_nudged_in_flooding_does_not_bring_on_the_largest_load(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(HEAD + "stresses: [1600 kPa]")
        await lab.until(lambda: lab.model.flooded, step=10)
        true = lab.model.measure
        lab.model.measure = lambda role, time: true(role, time) - 0.5
        await lab.wait(300)
        assert lab.model.stress <= 4 * 4.91


@runs
async def test_amending_away_all_that_is_to_come_ends_the_test(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(BARE + "stresses: [100 kPa, 200 kPa]")
        await lab.wait(10)
        await lab.act("pause")
        await lab.act("next")
        await lab.laboratory.amend(lab.run.id, {"stresses": ["100 kPa"]})
        assert await lab.stored("state") == "completed"


@runs
async def test_a_stress_too_great_for_the_load_cell_is_refused_at_the_start(tmp_path):
    cell = "      axial_load: {point: io.load, unit: kN, limits: [0 kN, 5 kN]}\n    actuators:"
    text = rig_text("oedometer").replace("    actuators:", cell)
    async with world(tmp_path, text.replace("      lvdt:", "      load: {register: 8}\n      lvdt:")) as lab:
        with pytest.raises(InputError, match=r"stresses.1: this is a load of 7.07 kN"):
            await lab.start(HEAD + "stresses: [800 kPa, 1600 kPa]")
