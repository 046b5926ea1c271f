"""The unconfined compression report."""

from collections.abc import Iterator
from dataclasses import replace

from analysis._report.content import Fact, Findings, Pen, Plot, Section
from analysis._report.methods.specimens import Specimens, from_origin
from analysis._report.voice import Data, Plane, Voice
from analysis._sheets.unconfined import Sheet

_RESULTS = (
    *("condition", "qu_kpa", "cu_kpa", "failure_strain_pct", "failure_taken_at", "strain_rate_pct_per_min"),
    *("time_to_failure_s", "stopped_by", "initial_tangent_kpa", "secant_50_kpa", "secant_peak_kpa"),
)


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    specimens = Specimens(result, voice)
    curves = specimens.curves("stress_strain", "axial_strain_pct", "axial_stress_kpa", ("qu_kpa",))
    sections = [
        Section(voice.say("section.failure"), specimens.tables(lambda each: _row(specimens, each), *_RESULTS), True),
        specimens.before(),
        Section(voice.say("section.moduli"), list(_moduli(specimens))),
        specimens.after(),
    ]
    return Findings("", _headlines(specimens, result), replace(curves[0], wide=True) if curves else None, sections)


def _row(specimens: Specimens, specimen: Data) -> Data:
    data = specimens.at_failure(specimen) | (specimen["moduli"] or {})
    condition = specimens.voice.term("condition", specimen["specimen"]["condition"])
    return data | {"condition": condition}


def _headlines(specimens: Specimens, result: Data) -> list[Fact]:
    voice = specimens.voice
    if len(specimens.each) == 1:
        only = _row(specimens, specimens.each[0])
        return [voice.fact("qu_kpa", only["qu_kpa"]), *voice.known(only, "cu_kpa", "failure_strain_pct")]
    strength, facts = result["mean_qu_kpa"], voice.known(result, "mean_remoulded_qu_kpa", "sensitivity")
    if strength is None and facts:
        return facts
    mean = "mean_" if sum(each["specimen"]["condition"] != "remoulded" for each in specimens.each) > 1 else ""
    return [voice.fact(f"{mean}qu_kpa", strength), voice.fact(f"{mean}cu_kpa", strength and strength / 2), *facts]


def _moduli(specimens: Specimens) -> Iterator[Plot]:
    voice = specimens.voice
    plane = Plane(voice, "axial_strain_pct", "axial_stress_kpa")
    for index, specimen in enumerate(specimens.each):
        if not (moduli := specimen["moduli"]):
            continue
        curve, strength, strain = specimen["curve"], specimen["qu_kpa"], specimen["failure"]["axial_strain_pct"]
        lines = [plane.line(Pen.READINGS, curve[plane.x], curve[plane.y])]
        starts = {
            "initial_tangent_kpa": moduli["initial_tangent_intercept_kpa"],
            "secant_50_kpa": 0,
            "secant_peak_kpa": 0,
        }
        for series, (key, start) in enumerate(starts.items()):
            if modulus := moduli[key]:
                ends = (0, 100 * (strength - start) / modulus), (start, strength)
                lines.append(plane.line(Pen.CONSTRUCTION, *ends, voice.equation(key, modulus), series))
        label = voice.equation("qu_kpa", specimens.at_least(specimen)["qu_kpa"])
        lines.append(plane.line(Pen.PICK, [strain], [strength], label))
        yield Plot(f"moduli-{index + 1}", specimens.name(index), *from_origin(voice, plane.x, plane.y), lines)
