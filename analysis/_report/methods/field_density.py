"""The field density report."""

import math
from dataclasses import replace

import numpy as np

from analysis._report.content import Fact, Findings, Pen, Plot, Section
from analysis._report.methods.specimens import STATE
from analysis._report.voice import Data, Plane, Voice
from analysis._sheets.field_density import Sheet

_MEASURED = ("sand_density_mg_per_m3", "sand_in_cone_g", "sand_in_hole_g", "volume_cm3", "wet_mass_g", "dry_mass_g")
_DERIVED = ("specific_gravity", *STATE, "air_content_pct", "bulk_unit_weight_kn_per_m3", "dry_unit_weight_kn_per_m3")
_COMPACTION = ("max_dry_density_mg_per_m3", "relative_compaction_pct", "required_compaction_pct")
_TARGET = (
    *("dry_density_mg_per_m3", "water_content_pct", "zero_air_density_mg_per_m3", "air_content_pct"),
    *("highest_water_content_pct", "reachable"),
)
_SPAN = 5.0  # % of water, either side of the points on the plot


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    headlines = [
        voice.fact("dry_density_mg_per_m3", result["dry_density_mg_per_m3"]),
        *voice.known(result, "bulk_density_mg_per_m3", "water_content_pct", *_COMPACTION[1:2]),
    ]
    if result["passes"] is not None:
        share, required = result["relative_compaction_pct"], result["required_compaction_pct"]
        if not result["passes"] and round(share, 1) >= required:  # a near miss must not read as the pass mark
            headlines[-1] = replace(headlines[-1], value=f"{math.floor(100 * share) / 100:.2f}")
        verdict = voice.say("word.passes" if result["passes"] else "word.fails")
        headlines += [*voice.known(result, "required_compaction_pct"), Fact(voice.say("quantity.verdict"), verdict)]
    sections = [
        Section(voice.say("section.measurements"), [voice.facts(result, *_MEASURED)], in_summary=True),
        Section(voice.say("section.state"), [voice.facts(result, *_DERIVED, _COMPACTION[0])], in_summary=True),
        Section(voice.say("section.target"), [voice.facts(result["target"] or {}, *_TARGET)], in_summary=True),
    ]
    return Findings(voice.term("method", result["method"]) or "", headlines, _plot(result, voice), sections)


def _plot(result: Data, voice: Voice) -> Plot | None:
    plane = Plane(voice, "water_content_pct", "dry_density_mg_per_m3")
    states = {"line.measured": result, "line.target": result["target"] or {}}
    states = {label: each for label, each in states.items() if None not in (each.get(plane.x), each.get(plane.y))}
    if not states:
        return None
    lines = [
        plane.line(Pen.PICK, [each[plane.x]], [each[plane.y]], voice.say(label), series)
        for series, (label, each) in enumerate(states.items())
    ]
    known = [each[plane.x] for each in states.values()]
    water = np.linspace(max(0.0, min(known) - _SPAN), max(known) + _SPAN, 30)
    if greatest := result["max_dry_density_mg_per_m3"]:
        levels = {voice.equation("max_dry_density_mg_per_m3", greatest): greatest}
        if share := result["required_compaction_pct"]:
            levels[voice.equation("required_compaction_pct", share)] = greatest * share / 100
        for series, (label, level) in enumerate(levels.items()):
            lines.append(plane.line(Pen.CURVE, water[[0, -1]], [level, level], label, series))
    if gs := result["specific_gravity"]:
        label = voice.say("line.air_voids", share="0 %")
        lines.append(plane.line(Pen.CURVE, water, gs / (1 + gs * water / 100), label, 2))
    return Plot(
        "field-density", voice.say("plot.field_density"), voice.axis(plane.x), voice.axis(plane.y), lines, wide=True
    )
