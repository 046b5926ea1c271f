"""The parts of a report that the three strength tests share."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from analysis._report.content import Axis, Block, Fact, Line, Note, Pen, Plot, Section
from analysis._report.methods.constructions import construction_plots
from analysis._report.voice import Data, Plane, Voice

STATE = ("water_content_pct", "bulk_density_mg_per_m3", "dry_density_mg_per_m3", "void_ratio", "saturation_pct")
SIZE = ("diameter_mm", "width_mm", "length_mm", "height_mm", "area_mm2", "volume_cm3")
MAKING = (
    *("specific_gravity", "dry_mass_g", "largest_particle_mm", "water_content_from"),
    *("target_dry_density_mg_per_m3", "target_relative_compaction_pct", "curing_time_s"),
)
_STRENGTHS = ("deviator_kpa", "cu_kpa", "qu_kpa", "shear_stress_kpa")
ACROSS = 5  # specimens in one table


def described(specimen: Data, voice: Voice) -> Data:
    """A result's `specimen`, with its words ready for the page."""
    return {
        **specimen,
        "specimen_id": voice.text(specimen.get("id")),
        "condition": voice.term("condition", specimen.get("condition")),
        "water_content_from": voice.text(specimen.get("water_content_from")),
    }


class Specimens:
    """One specimen or a set, side by side in tables and together in plots."""

    def __init__(self, result: Data, voice: Voice) -> None:
        self.each: Sequence[Data] = result["specimens"]
        self.voice = voice

    def name(self, index: int) -> str:
        return self.voice.say("word.specimen", number=index + 1)

    def label(self, index: int, *keys: str) -> str:
        """Its name, with the first of `keys` that is known of it."""
        specimen = self.at_least(self.each[index])
        known = [self.voice.equation(key, specimen[key]) for key in keys if specimen.get(key) is not None]
        if known and len(self.each) == 1:
            return known[0]
        return self.voice.language.inline(f"{index + 1}: {known[0]}") if known else self.name(index)

    def tables(self, read: Callable[[Data], Data | None], *keys: str) -> list[Block]:
        if len(self.each) == 1:
            return [self.voice.facts(read(self.each[0]) or {}, *keys)]
        columns = [(self.name(index), read(specimen) or {}) for index, specimen in enumerate(self.each)]
        groups = [columns[start : start + ACROSS] for start in range(0, len(columns), ACROSS)]
        return [self.voice.side_by_side(dict(group), *keys) for group in groups]

    def before(self) -> Section:
        tables = self.tables(
            lambda each: {**described(each["specimen"], self.voice), **each["initial"]},
            *("specimen_id", "condition", *SIZE, "height_to_width", *MAKING, *STATE),
        )
        return Section(self.voice.say("section.before"), tables)

    def after(self) -> Section:
        tables = self.tables(
            lambda each: {**each, **(each["final"] or {}), "failure_mode": self.voice.text(each["failure_mode"])},
            *("failure_mode", "failure_angle_deg", "oversize_particle_mm", *STATE),
        )
        return Section(self.voice.say("section.after"), tables)

    def at_least(self, values: Data) -> Data:
        """A specimen that was still gaining strength at its last reading is stronger than was measured."""
        if (values["failure"] or {}).get("kind") != "last_reading":
            return values
        return {**values, **{key: self.voice.at_least(key, values[key]) for key in _STRENGTHS if values.get(key)}}

    def at_failure(self, specimen: Data) -> dict[str, Any]:
        failure = specimen["failure"] or {}
        return {
            **self.at_least({**specimen, **failure}),
            "failure_strain_pct": failure.get("axial_strain_pct"),
            "time_to_failure_s": failure.get("time_s"),
            "failure_taken_at": self.voice.term("failure", failure.get("kind")),
            "stopped_by": self.voice.term("stop", specimen.get("stopped_by")),
        }

    def curves(self, name: str, x: str, y: str, labels: Sequence[str], **y_axis: Any) -> list[Plot]:
        """Each specimen's `curve`, with its failure point. There is no plot if none has both quantities."""
        voice, plane, lines = self.voice, Plane(self.voice, x, y), []
        picks: list[tuple[float, float]] = []
        for index, specimen in enumerate(self.each):
            curve, failure = specimen["curve"] or {}, specimen["failure"] or {}
            if has_values(curve.get(x)) and has_values(curve.get(y)):
                lines.append(plane.line(Pen.READINGS, curve[x], curve[y], self.label(index, *labels), index))
                if failure.get(x) is not None and failure.get(y) is not None:
                    picks.append((failure[x], failure[y]))
        if picks:
            lines.append(plane.points(Pen.PICK, picks, voice.say("line.failure")))
        axes = voice.axis(x, from_zero=True), voice.axis(y, from_zero=True, **y_axis)
        return [Plot(name, voice.say(f"plot.{name}"), *axes, lines)] if lines else []

    def t50_method(self, specimen: Data) -> str | None:
        """The plots show two constructions, and the reported t₅₀ may be from neither."""
        stage = specimen["consolidation"] or {}
        curve = stage.get("constructions")
        if not curve or stage["t50_s"] is None:
            return None
        found = stage["t50_s"] == curve["t50_s"]
        return self.voice.term("estimate", curve["method"]) if found else self.voice.say("failure.stated")

    def consolidation_plots(self) -> Iterator[Plot]:
        for index, specimen in enumerate(self.each):
            if curve := (specimen["consolidation"] or {}).get("constructions"):
                yield from construction_plots(curve, self.voice, f"consolidation-{index + 1}", self.name(index))


def has_values(column: Sequence[float | None] | None) -> bool:
    return column is not None and any(value is not None for value in column)


def is_left_out(envelope: Data | None, index: int) -> bool:
    return envelope is not None and all(point["specimen"] != index + 1 for point in envelope["points"])


def strength_facts(envelope: Data | None, kind: str, voice: Voice) -> list[Fact]:
    if envelope is None:
        return []
    return [voice.fact(f"{kind}_{key}", envelope[key]) for key in ("cohesion_kpa", "friction_angle_deg")]


def envelope_line(envelope: Data, kind: str, plane: Plane, reach: float, series: int = 0) -> Line:
    """τ = c + σ tan φ, from the axis to `reach`."""
    cohesion, angle = envelope["cohesion_kpa"], envelope["friction_angle_deg"]
    parts = [plane.voice.equation(f"{kind}_{key}", envelope[key]) for key in ("cohesion_kpa", "friction_angle_deg")]
    top = cohesion + reach * math.tan(math.radians(angle))
    return plane.line(Pen.FIT, (0, reach), (cohesion, top), plane.voice.language.inline(", ".join(parts)), series)


def envelope_blocks(envelopes: Data, kinds: Sequence[str], voice: Voice) -> list[Block]:
    """How each envelope was fitted, or why there is none."""
    blocks: list[Block] = []
    for kind in kinds:
        name = voice.say(f"envelope.{kind}")
        if (envelope := envelopes[kind]) is None:
            blocks.append(
                Note(
                    voice.say("note.no_envelope", name=name, reason=voice.language.message(envelopes["reasons"][kind]))
                )
            )
            continue
        numbers = ", ".join(str(point["specimen"]) for point in envelope["points"])
        words = [voice.say("note.envelope", name=name, specimens=numbers)]
        if envelope["r_squared"] is not None:
            words.append(voice.say("note.r_squared", value=voice.value("r_squared", envelope["r_squared"])))
        words += [voice.say(f"note.{key}") for key in ("through_origin", "horizontal", "overridden") if envelope[key]]
        blocks.append(Note(" ".join(words)))
    return blocks


def from_origin(voice: Voice, x: str, y: str) -> tuple[Axis, Axis]:
    return voice.axis(x, from_zero=True), voice.axis(y, from_zero=True)
