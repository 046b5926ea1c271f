"""The direct shear report."""

from dataclasses import replace

from analysis._report.content import Block, Fact, Findings, Line, Pen, Plot, Section
from analysis._report.methods.specimens import (
    STATE,
    Specimens,
    envelope_blocks,
    envelope_line,
    from_origin,
    is_left_out,
    strength_facts,
)
from analysis._report.voice import Data, Plane, Voice
from analysis._sheets.direct_shear import Sheet

_LABELS = ("normal_stress_kpa",)
_AT_FAILURE = (
    *("normal_stress_kpa", "shear_stress_kpa", "horizontal_displacement_mm", "relative_displacement_pct"),
    *("vertical_displacement_mm", "secant_friction_angle_deg", "residual_shear_stress_kpa", "stroke_count"),
)
_CONDUCT = ("shear_rate_mm_per_min", "time_to_failure_s", "failure_taken_at", "stopped_by")


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    specimens, envelopes = Specimens(result, voice), result["envelope"]
    is_set = len(specimens.each) > 1
    kinds = ["peak", "residual"] if any(each["residual"] for each in specimens.each) else ["peak"]
    points = _envelopes(specimens, envelopes, kinds)
    curves = specimens.curves("shear_stress", "relative_displacement_pct", "shear_stress_kpa", _LABELS)
    main = next(iter(points + curves if is_set else curves + points), None)
    curves += specimens.curves(
        "vertical_movement", "relative_displacement_pct", "vertical_displacement_mm", _LABELS, downwards=True
    )
    reversed_box = any(len(each["strokes"]) > 1 for each in specimens.each)
    shear: list[Block] = [
        *specimens.tables(specimens.at_failure, *_CONDUCT),
        *(replace(plot, wide=reversed_box) for plot in curves if plot is not main),
        voice.table(_strokes(specimens), "specimen", "stroke", "travel_mm", "shear_stress_kpa"),
    ]
    strength = envelope_blocks(envelopes, kinds if is_set else (), voice)
    sections = [
        Section(voice.say("section.failure"), specimens.tables(lambda each: _row(specimens, each), *_AT_FAILURE), True),
        Section(voice.say("section.envelopes"), strength, in_summary=True),
        specimens.before(),
        Section(voice.say("section.consolidation"), _consolidation(specimens)),
        Section(voice.say("section.shear"), shear),
        specimens.after(),
    ]
    stresses = voice.say("method.corrected_area" if result["area_correction"] else "method.nominal_area")
    method = " · ".join(filter(None, (voice.term("method", result["method"]), stresses)))
    return Findings(method, _headlines(specimens, envelopes, kinds), main, sections)


def _row(specimens: Specimens, specimen: Data) -> Data:
    residual = specimen["residual"] or {}
    if not (specimen["failure"] or residual):
        return {}
    return specimens.at_failure(specimen) | {
        "residual_shear_stress_kpa": residual.get("shear_stress_kpa"),
        "stroke_count": residual.get("strokes"),
    }


def _headlines(specimens: Specimens, envelopes: Data, kinds: list[str]) -> list[Fact]:
    voice = specimens.voice
    facts = [fact for kind in kinds for fact in strength_facts(envelopes[kind], kind, voice)]
    if len(specimens.each) > 1:
        return facts or [voice.fact(key, None) for key in ("peak_cohesion_kpa", "peak_friction_angle_deg")]
    only = _row(specimens, specimens.each[0])
    known = voice.known(only, "normal_stress_kpa", "horizontal_displacement_mm", "residual_shear_stress_kpa")
    return [voice.fact("shear_strength_kpa", only.get("shear_stress_kpa")), *known, *facts]


def _strokes(specimens: Specimens) -> list[Data]:
    return [
        {"specimen": str(number), "stroke": str(count), **stroke}
        for number, each in enumerate(specimens.each, 1)
        for count, stroke in enumerate(each["strokes"], 1)
        if len(each["strokes"]) > 1
    ]


def _consolidation(specimens: Specimens) -> list[Block]:
    def read(each: Data) -> Data:
        stage = each["consolidation"] or {}
        timing = {"duration_s": stage.get("time_s"), "t50_method": specimens.t50_method(each)}
        return {**each, **stage, **(each["consolidated"] or {}), **timing}

    soaking = ("soaked", "soaking_time_s", "swelling_pressure_kpa")
    stage = ("duration_s", "t50_s", "t50_method", "height_change_mm", "consolidated_height_mm")
    return [*specimens.tables(read, *soaking, *stage, *STATE), *specimens.consolidation_plots()]


def _envelopes(specimens: Specimens, envelopes: Data, kinds: list[str]) -> list[Plot]:
    voice, lines = specimens.voice, list[Line]()
    plane = Plane(voice, "normal_stress_kpa", "shear_stress_kpa")
    left_out: list[tuple[float, float]] = []
    for series, kind in enumerate(kinds):
        used: list[tuple[float, float]] = []
        for index, each in enumerate(specimens.each):
            if point := each["failure" if kind == "peak" else "residual"]:
                (left_out if is_left_out(envelopes[kind], index) else used).append((point[plane.x], point[plane.y]))
        if used:
            lines.append(plane.points(Pen.POINTS, used, voice.say(f"line.{kind}"), series))
        if envelopes[kind]:
            lines.append(envelope_line(envelopes[kind], kind, plane, 4 * max(map(max, used + left_out)), series))
    if left_out:
        lines.append(plane.points(Pen.LEFT_OUT, left_out, voice.say("line.left_out")))
    axes = from_origin(voice, plane.x, plane.y)
    return [Plot("envelope", voice.say("plot.envelope"), *axes, lines, one_scale=True, wide=True)] if lines else []
