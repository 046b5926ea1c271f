"""The compaction report."""

from dataclasses import replace

import numpy as np

from analysis._report.content import Findings, Line, Note, Pen, Plot, Section
from analysis._report.voice import Data, Plane, Voice
from analysis._sheets.compaction import Sheet

_PEAK = ("max_dry_density_mg_per_m3", "optimum_water_content_pct")
_AT_OPTIMUM = ("air_content_at_optimum_pct", "saturation_at_optimum_pct")
_EFFORT = ("mould_volume_cm3", "rammer_mass_kg", "drop_mm", "layers", "blows", "energy_kj_per_m3")
_POINT = (
    *("water_content_pct", "bulk_density_mg_per_m3", "dry_density_mg_per_m3", "dry_unit_weight_kn_per_m3"),
    *("void_ratio", "saturation_pct", "air_content_pct", "zero_air_density_mg_per_m3"),
)


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    points = result["points"]
    rows = [{"point": str(number), **point} for number, point in enumerate(points, 1)]
    notes = [Note(voice.language.term("peak", result["peak"]))] if result["peak"] else []
    if unused := [row["point"] for row in rows if not row["used"]]:
        notes.append(Note(voice.say("note.points_left_out", numbers=", ".join(unused))))
    soil = ("specific_gravity", "max_dry_unit_weight_kn_per_m3", "void_ratio_at_optimum")
    sections = [
        Section(voice.say("section.points"), [voice.table(rows, "point", *_POINT), *notes], in_summary=True),
        Section(voice.say("section.effort"), [voice.facts(result, *_EFFORT, *soil)], in_summary=True),
    ]
    headlines = [
        *(voice.fact(key, value) for key, value in _peak(result, voice).items()),
        *voice.known(result, *_AT_OPTIMUM),
    ]
    return Findings(voice.term("method", result["method"]) or "", headlines, _curve(result, voice), sections)


def _peak(result: Data, voice: Voice) -> Data:
    density, water = (result[key] for key in _PEAK)
    return {
        _PEAK[0]: voice.at_least(_PEAK[0], density) if result["peak"] == "highest_point" else density,
        _PEAK[1]: water,
    }


def _curve(result: Data, voice: Voice) -> Plot:
    plane, lines = Plane(voice, "water_content_pct", "dry_density_mg_per_m3"), list[Line]()
    for used, pen, label in ((True, Pen.POINTS, "line.measured"), (False, Pen.LEFT_OUT, "line.left_out")):
        if points := [(point[plane.x], point[plane.y]) for point in result["points"] if point["used"] == used]:
            lines.append(plane.points(pen, points, voice.say(label)))
    if curve := result["curve"]:
        lines.append(plane.line(Pen.CURVE, curve[plane.x], curve[plane.y]))
    for series, line in enumerate(result["air_void_lines"] or ()):
        label = voice.say("line.air_voids", share=f"{line['air_content_pct']:g} %")
        lines.append(plane.line(Pen.GUIDE, line[plane.x], line[plane.y], label, series))
    density, water = (result[key] for key in _PEAK)
    if density is not None and water is not None:
        label = voice.language.inline(", ".join(voice.equation(*each) for each in _peak(result, voice).items()))
        lines.append(plane.line(Pen.PICK, [water], [density], label, 1))
        # The frame reaches up to the air-void lines on the wet side, however loose the soil.
        wet = (water + max(point[plane.x] for point in result["points"])) / 2
        for line in result["air_void_lines"][:1]:
            reach = plane.line(Pen.GUIDE, [wet], [max(density, float(np.interp(wet, line[plane.x], line[plane.y])))])
            lines.append(replace(reach, whole=True))
    return Plot("compaction", voice.say("plot.compaction"), voice.axis(plane.x), voice.axis(plane.y), lines, wide=True)
