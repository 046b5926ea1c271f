"""The shrinkage limit report."""

from dataclasses import replace

from analysis._report.content import Findings, Note, Pen, Plot, Section
from analysis._report.voice import Data, Plane, Voice
from analysis._sheets.shrinkage import Sheet

_MEASURED = ("wet_mass_g", "dry_mass_g", "water_content_pct", "wet_volume_cm3", "dry_volume_cm3")


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    headlines = [voice.fact(key, result[key]) for key in ("shrinkage_limit_pct", "shrinkage_ratio")]
    headlines += voice.known(result, "volumetric_shrinkage_pct")
    notes = []
    if result["approximate"]:
        headlines = [replace(fact, value=f"≈ {fact.value}") for fact in headlines]
        notes.append(Note(voice.say("note.approximate")))
    facts = voice.facts(result, *_MEASURED, "implied_specific_gravity")
    sections = [Section(voice.say("section.measurements"), [facts, *notes], in_summary=True)]
    return Findings(voice.term("method", result["method"]) or "", headlines, _plot(result, voice), sections)


def _plot(result: Data, voice: Voice) -> Plot | None:
    """The pat loses as much volume as water down to the limit, and none below it."""
    plane = Plane(voice, "water_content_pct", "volume_cm3")
    limit, water, wet, dry = (result[key] for key in ("shrinkage_limit_pct", *_MEASURED[2:]))
    if None in (limit, water, wet, dry):
        return None
    lines = [
        plane.line(Pen.POINTS, (0, water), (dry, wet), voice.say("line.measured")),
        plane.line(Pen.CURVE, (0, limit, water), (dry, dry, wet)),
        plane.line(Pen.PICK, [limit], [dry], voice.equation("shrinkage_limit_pct", limit), 1),
    ]
    axes = voice.axis(plane.x), voice.axis(plane.y, from_zero=True)
    return Plot("shrinkage", voice.say("plot.shrinkage"), *axes, lines, wide=True)
