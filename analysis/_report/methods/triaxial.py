"""The triaxial report."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analysis._report.content import Block, Fact, Findings, Note, Pen, Plot, Section
from analysis._report.methods.specimens import (
    STATE,
    Specimens,
    envelope_blocks,
    envelope_line,
    from_origin,
    has_values,
    is_left_out,
    strength_facts,
)
from analysis._report.voice import Data, Plane, Voice
from analysis._sheets.triaxial import Sheet

_LABELS = ("effective_stress_kpa", "cell_pressure_kpa")
_AT_FAILURE = (
    *("cell_pressure_kpa", "back_pressure_kpa", "effective_stress_kpa", "axial_strain_pct", "deviator_kpa", "cu_kpa"),
    *("volumetric_strain_pct", "pore_pressure_kpa", "excess_pore_pressure_kpa", "sigma3_kpa", "sigma1_kpa"),
    *("sigma3_effective_kpa", "sigma1_effective_kpa", "stress_ratio", "pore_pressure_parameter_a"),
    "pore_pressure_parameter_a_over_b",
)
_CONDUCT = (
    *("strain_rate_pct_per_min", "time_to_failure_s", "failure_criterion", "failure_taken_at", "stopped_by"),
    *("membrane_modulus_kpa", "membrane_kpa", "membrane_applied", "filter_strips_kpa"),
)


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    specimens, envelopes = Specimens(result, voice), result["envelope"]
    # In a drained test the two are the same, once the back pressure is taken off.
    kinds = {"UU": ["total"], "CU": ["effective", "total"], "CD": ["effective"]}[result["method"]]
    if any((each["failure"] or {}).get("p_effective_kpa") is not None for each in specimens.each):
        kinds = list(dict.fromkeys([*kinds, "effective"]))
    circles = [plot for kind in kinds for plot in _mohr_circles(specimens, envelopes[kind], kind)]
    curves = specimens.curves("deviator_stress", "axial_strain_pct", "deviator_kpa", _LABELS)
    is_set = len(specimens.each) > 1
    main = next(iter(circles + curves if is_set else curves + circles), None)
    if result["method"] == "CD":
        curves += specimens.curves("volume", "axial_strain_pct", "volumetric_strain_pct", _LABELS, downwards=True)
    else:
        curves += specimens.curves("pore_pressure", "axial_strain_pct", "excess_pore_pressure_kpa", _LABELS)
    curves += specimens.curves("stress_ratio", "axial_strain_pct", "stress_ratio", _LABELS)
    paths = _stress_paths(specimens, envelopes)
    failures = specimens.tables(lambda each: each["failure"] and specimens.at_failure(each), *_AT_FAILURE)
    conduct = specimens.tables(lambda each: _conduct(specimens, each), *_CONDUCT)
    strength = [*envelope_blocks(envelopes, kinds if is_set else (), voice), *(p for p in circles if p is not main)]
    sections = [
        Section(voice.say("section.failure"), failures, in_summary=True),
        specimens.before(),
        Section(voice.say("section.saturation"), list(_saturation(specimens))),
        Section(voice.say("section.consolidation"), _consolidation(specimens)),
        Section(voice.say("section.shear"), [*conduct, *(plot for plot in curves if plot is not main), *paths]),
        Section(voice.say("section.envelopes" if is_set else "section.circles"), strength, in_summary=True),
        specimens.after(),
    ]
    return Findings(voice.say(f"method.{result['method']}"), _headlines(specimens, result, kinds), main, sections)


def _headlines(specimens: Specimens, result: Data, kinds: list[str]) -> list[Fact]:
    voice = specimens.voice
    facts = [fact for kind in kinds for fact in strength_facts(result["envelope"][kind], kind, voice)]
    if len(specimens.each) == 1:
        failure = specimens.at_failure(specimens.each[0])
        confined = "cell_pressure_kpa" if failure["effective_stress_kpa"] is None else "effective_stress_kpa"
        strength = replace(voice.fact("deviator_kpa", failure.get("deviator_kpa")), name=voice.say("quantity.strength"))
        keys = ("failure_strain_pct", "cu_kpa", "volumetric_strain_pct", "pore_pressure_parameter_a", confined)
        return [strength, *voice.known(failure, *keys), *facts]
    none = [voice.fact(f"{kinds[0]}_{key}", None) for key in ("cohesion_kpa", "friction_angle_deg")]
    return [*voice.known(result, "mean_cu_kpa"), *facts] or none


def _conduct(specimens: Specimens, specimen: Data) -> Data:
    corrections = dict(specimen["corrections"] or {})
    if corrections.get("membrane_kpa") is None:
        corrections["membrane_applied"] = None
    data = specimens.at_failure(specimen) | corrections
    criterion = None if data.get("criterion") == "stated" else data.get("criterion")
    return data | {"failure_criterion": specimens.voice.term("criterion", criterion)}


def _saturation(specimens: Specimens) -> Iterator[Block]:
    def read(each: Data) -> Data | None:
        stage = each["saturation"]
        return {**each, **stage, "duration_s": stage["time_s"]} if stage else None

    yield from specimens.tables(read, "duration_s", "back_pressure_kpa", "b_value", "height_change_mm")
    checks = [
        {"specimen": str(number), **check}
        for number, each in enumerate(specimens.each, 1)
        for check in (each["saturation"] or {}).get("b_checks", ())
    ]
    keys = ("cell_pressure_kpa", "back_pressure_kpa", "cell_increase_kpa", "pore_increase_kpa", "b_value")
    voice = specimens.voice
    yield voice.table(checks, "specimen", *keys)
    plane, lines = Plane(voice, "back_pressure_kpa", "b_value"), []
    for index in range(len(specimens.each)):
        own = [check for check in checks if check["specimen"] == str(index + 1) and check[plane.x] is not None]
        if len(own) > 1:
            x, y = [check[plane.x] for check in own], [check[plane.y] for check in own]
            lines.append(plane.line(Pen.READINGS, x, y, specimens.name(index), index))
    if lines:
        yield Plot("saturation", voice.say("plot.saturation"), *from_origin(voice, plane.x, plane.y), lines)


def _consolidation(specimens: Specimens) -> list[Block]:
    def read(each: Data) -> Data | None:
        stage = each["consolidation"]
        timing = stage and {"duration_s": stage["time_s"], "t50_method": specimens.t50_method(each)}
        return stage and {**each, **stage, **(each["consolidated"] or {}), **timing}

    stage = ("effective_stress_kpa", "duration_s", "t50_s", "t50_method", "height_change_mm", "volume_change_cm3")
    size = ("consolidated_height_mm", "consolidated_area_mm2", "consolidated_volume_cm3")
    return [*specimens.tables(read, *stage, *size, *STATE), *specimens.consolidation_plots()]


def _mohr_circles(specimens: Specimens, envelope: Data | None, kind: str) -> list[Plot]:
    voice, centre = specimens.voice, "p_effective_kpa" if kind == "effective" else "p_kpa"
    plane = Plane(voice, f"{kind}_normal_stress_kpa", "shear_stress_kpa")
    turn, lines, reach = np.linspace(0, np.pi, 121), [], 0.0
    for index, specimen in enumerate(specimens.each):
        if (failure := specimen["failure"]) and failure[centre] is not None:
            x, y = failure[centre] + failure["q_kpa"] * np.cos(turn), failure["q_kpa"] * np.sin(turn)
            label = specimens.label(index, *_LABELS)
            label = voice.say("line.not_fitted", name=label) if is_left_out(envelope, index) else label
            lines.append(plane.line(Pen.CURVE, x, y, label, index))
            reach = max(reach, x[0])
    if not lines:
        return []
    if envelope:
        lines.append(envelope_line(envelope, kind, plane, 3 * reach))
    axes = from_origin(voice, plane.x, plane.y)
    return [Plot(f"mohr-{kind}", voice.say(f"plot.mohr_{kind}"), *axes, lines, one_scale=True, wide=len(lines) > 1)]


def _stress_paths(specimens: Specimens, envelopes: Data) -> list[Block]:
    effective = any(has_values((each["curve"] or {}).get("p_effective_kpa")) for each in specimens.each)
    across, envelope = ("p_effective_kpa", envelopes["effective"]) if effective else ("p_kpa", envelopes["total"])
    voice, blocks = specimens.voice, list[Block]()
    for plot in specimens.curves("stress_paths", across, "q_kpa", _LABELS):
        lines = list(plot.lines)
        if envelope:
            reach, fit = 3 * max(point["x_kpa"] for point in envelope["points"]), envelope["line"]
            heights = fit["intercept_kpa"], fit["intercept_kpa"] + reach * fit["slope"]
            lines.append(Plane(voice, across, "q_kpa").line(Pen.FIT, (0, reach), heights, voice.say("line.envelope")))
        blocks += [replace(plot, lines=lines, one_scale=True), Note(voice.say("note.stress_paths"))]
    return blocks
