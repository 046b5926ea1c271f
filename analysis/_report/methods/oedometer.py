"""The oedometer report."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from analysis._report.content import Block, Fact, Facts, Findings, Line, Note, Pen, Plot, Section, Table
from analysis._report.methods.constructions import construction_plots
from analysis._report.methods.specimens import MAKING, SIZE, STATE, described
from analysis._report.numbers import CONSOLIDATION_STRESS, KINDS
from analysis._report.voice import NOTHING, Data, Plane, Voice
from analysis._sheets.oedometer import Sheet

_CV = "cv_m2_per_year"
_YIELD_METHODS = ("casagrande", "pacheco_silva", "work")
_RATIOS = ("initial_ratio", "primary_ratio", "secondary_ratio")


def findings(sheet: Sheet, result: Data, voice: Voice) -> Findings:
    voice = replace(voice, kinds=KINDS | {"kpa": CONSOLIDATION_STRESS})
    increments = result["increments"]
    left_out = sheet.overrides.leave_out
    timed = any(each["state"] != "no_readings" for each in increments)
    constructions = [
        plot
        for each in increments
        for plot in construction_plots(each, voice, f"increment-{each['number']:02}", _increment_name(each, voice))
    ]
    sections = [
        Section(voice.say("section.specimen"), _specimen(result, voice)),
        Section(voice.say("section.increments"), _compression(increments, left_out, voice), in_summary=True),
        Section(voice.say("section.rates"), list(_rates(increments, voice)), in_summary=True),
        Section(voice.say("section.ratios"), [_estimates(increments, voice, _RATIO_COLUMNS)]),
        Section(voice.say("section.against_stress"), list(_against_stress(increments, voice))),
        Section(
            voice.say("section.preconsolidation"), list(_preconsolidation(result, left_out, voice)), in_summary=True
        ),
        Section(voice.say("section.constructions"), constructions),
    ]
    method = [voice.say("method.incremental"), *[voice.say(f"method.{result['drainage']}")] * timed]
    main = _compression_plot(result, left_out, voice)
    return Findings(" · ".join(method), _headlines(result, voice), main, sections)


def _increment_name(increment: Data, voice: Voice) -> str:
    stress = voice.amount("stress_kpa", increment["stress_kpa"])
    return voice.say("word.increment", number=increment["number"], stress=stress)


def _headlines(result: Data, voice: Voice) -> list[Fact]:
    by_strain = result["compression_curve"]["axis"] != "void_ratio"
    keys = ("compression_ratio", "swelling_ratio") if by_strain else ("compression_index", "swelling_index")
    return [
        voice.fact("preconsolidation_kpa", result["preconsolidation"]["stress_kpa"]),
        *(voice.fact(key, result[key]) for key in keys),
        *voice.known({**result, **result["specimen"], **result["flooding"]}, "initial_void_ratio", "ocr"),
        *voice.known(result["flooding"], "swelling_pressure_kpa"),
    ]


def _specimen(result: Data, voice: Voice) -> list[Block]:
    specimen, flooding = described(result["specimen"], voice), result["flooding"]
    states = {
        voice.say(f"word.{when}"): {key: specimen[f"{prefix}_{key}"] for key in STATE} | {"height_mm": specimen[height]}
        for when, prefix, height in (("before", "initial", "height_mm"), ("after", "final", "final_height_mm"))
    }
    facts = [
        *voice.known(specimen, "specimen_id", *SIZE, "height_of_solids_mm", *MAKING),
        *voice.known(flooding | {"flooding_stress_kpa": flooding["stress_kpa"]}, "flooded", "flooding_stress_kpa"),
        *voice.known(flooding, "swelling_pressure_kpa", "swelling_movement_mm"),
    ]
    return [Facts(facts), voice.side_by_side(states, "height_mm", *STATE)]


def _compression(increments: Sequence[Data], left_out: Sequence[int], voice: Voice) -> list[Block]:
    rows = [
        {**each, "increment": str(each["number"]), _CV: _cv_or_bound(each, voice)}
        | {"frame_deflection_mm": each["frame_deflection_mm"] or None}
        for each in increments
    ]
    movement = ("duration_s", "frame_deflection_mm", "settlement_mm", "height_mm", "axial_strain_pct", "void_ratio")
    blocks: list[Block] = [voice.table(rows, "increment", "stress_kpa", *movement, "av_per_mpa", "mv_m2_per_mn", _CV)]
    cut_short = [each["number"] for each in increments if not each["complete"]]
    for key, numbers in (("note.end_not_read", cut_short), ("note.left_out_by_hand", left_out)):
        if numbers:
            blocks.append(
                Note(voice.say("note.increments", numbers=", ".join(map(str, numbers)), words=voice.say(key)))
            )
    return blocks


def _cv_or_bound(increment: Data, voice: Voice) -> float | str | None:
    bounds = increment["bounds"] or {}
    for sign, key in ((">", "cv_at_least_m2_per_year"), ("<", "cv_at_most_m2_per_year")):
        if increment[_CV] is None and bounds.get(key):
            return f"{sign} {voice.value(_CV, bounds[key])}"
    value: float | None = increment[_CV]
    return value


_RATE_COLUMNS = (
    *(("root_time", key) for key in ("t90_s", _CV)),
    *(("log_time", key) for key in ("t50_s", _CV)),
    *(("model_fit", key) for key in ("t50_s", _CV, "cv_interval_m2_per_year")),
    *((None, key) for key in ("permeability_m_per_s", "secondary_compression_index")),
)
_RATIO_COLUMNS = tuple((method, key) for method in ("root_time", "log_time") for key in _RATIOS)


def _estimates(increments: Sequence[Data], voice: Voice, columns: Sequence[tuple[str | None, str]]) -> Table:
    """A column is a method and one of its keys, or a key of the increment itself."""
    table = voice.table([{**each, "increment": str(each["number"])} for each in increments], "increment", "stress_kpa")
    headings, rows = list(table.headings), [list(row) for row in table.rows]
    for method, key in columns:
        cells = [voice.value(key, ((each[method] if method else each) or {}).get(key)) for each in increments]
        if set(cells) - {NOTHING}:
            heading = voice.heading(key)
            headings.append(replace(heading, name=voice.say(f"estimate.{method}")) if method else heading)
            rows = [[*row, cell] for row, cell in zip(rows, cells, strict=True)]
    return Table(headings, rows if len(headings) > len(table.headings) else [])


def _rates(increments: Sequence[Data], voice: Voice) -> Iterator[Block]:
    known = any(each["secondary_compression_index"] is not None for each in increments)
    yield _estimates(increments, voice, _RATE_COLUMNS if known else [*_RATE_COLUMNS, (None, "secondary_strain_pct")])
    groups: dict[str, list[str]] = {}
    for each in increments:
        if each["state"] not in ("finished", "no_readings"):
            groups.setdefault(voice.language.term("progress", each["state"]), []).append(str(each["number"]))
        if each["method"] and each[_CV]:
            words = voice.say("note.reported", method=voice.language.term("estimate", each["method"]))
            groups.setdefault(words, []).append(str(each["number"]))
        if each["overridden"]:
            groups.setdefault(voice.say("note.overridden"), []).append(str(each["number"]))
    for words, numbers in groups.items():
        every = len(numbers) == len(increments)
        yield Note(words if every else voice.say("note.increments", numbers=", ".join(numbers), words=words))


def _against_stress(increments: Sequence[Data], voice: Voice) -> Iterator[Plot]:
    """Each at the stress that ends its increment, as in the table."""
    loaded = [each for each in increments if each["stress_kpa"] > 0]
    series = {
        "mv_m2_per_mn": {
            voice.say(f"line.{kind}"): [
                (each["stress_kpa"], each["mv_m2_per_mn"]) for each in loaded if each["kind"] == kind
            ]
            for kind in ("loading", "unloading", "reloading")
        },
        _CV: {
            voice.say(f"estimate.{method}"): [(each["stress_kpa"], (each[method] or {}).get(_CV)) for each in loaded]
            for method in ("root_time", "log_time", "model_fit")
        },
    }
    for key, groups in series.items():
        plane, lines = Plane(voice, "stress_kpa", key), []
        for index, (label, pairs) in enumerate(groups.items()):
            if known := [(stress, value) for stress, value in pairs if value is not None and value > 0]:
                lines.append(plane.points(Pen.POINTS, known, label, index))
        if lines:
            name, axes = key.split("_")[0], [voice.axis(each, logarithmic=True) for each in (plane.x, plane.y)]
            yield Plot(name, voice.say(f"plot.{name}"), axes[0], axes[1], lines)


def _curve(result: Data, left_out: Sequence[int], voice: Voice) -> tuple[Plane, Line, list[Line]]:
    """The points that the results come from, and any others."""
    plane = Plane(voice, "stress_kpa", result["compression_curve"]["axis"])
    loaded = [each for each in result["increments"] if each["stress_kpa"] > 0 and each[plane.y] is not None]
    points: dict[bool, list[tuple[float, float]]] = {True: [], False: []}
    for each in loaded:
        points[each["complete"] and each["number"] not in left_out].append((each[plane.x], each[plane.y]))
    others = [plane.points(Pen.LEFT_OUT, points[False], voice.say("line.left_out"))] if points[False] else []
    return plane, plane.points(Pen.READINGS, points[True]), others


def _on_log_stress(name: str, title: str, plane: Plane, lines: Sequence[Line]) -> Plot:
    x, y = plane.voice.axis(plane.x, logarithmic=True), plane.voice.axis(plane.y, downwards=plane.y != "void_ratio")
    return Plot(name, title, x, y, lines)


def _compression_plot(result: Data, left_out: Sequence[int], voice: Voice) -> Plot | None:
    plane, readings, others = _curve(result, left_out, voice)
    if not readings.x:
        return None
    lines = [replace(readings, label=voice.say("line.end_of_increment")), *others]
    kind = "index" if plane.y == "void_ratio" else "ratio"
    slopes = {"virgin": f"compression_{kind}", "swelling": f"swelling_{kind}"}
    for line in result["compression_curve"]["lines"]:
        if key := slopes.get(line["name"]):
            label, series = voice.equation(key, result[key]), list(slopes).index(line["name"])
            lines.append(plane.line(Pen.CONSTRUCTION, line[plane.x], line[plane.y], label, series))
    stresses = {"preconsolidation_kpa": result["preconsolidation"]["stress_kpa"]}
    for series, (key, stress) in enumerate((stresses | {"in_situ_stress_kpa": result["in_situ_stress_kpa"]}).items()):
        if stress:
            x = voice.scaled(plane.x, [stress, stress])
            lines.append(
                Line(Pen.FIT, x, [min(readings.y), max(readings.y)], voice.equation(key, stress), (3, 1)[series])
            )
    return replace(_on_log_stress("compression", voice.say("plot.compression"), plane, lines), wide=True)


def _preconsolidation(result: Data, left_out: Sequence[int], voice: Voice) -> Iterator[Block]:
    found = result["preconsolidation"]
    estimates = [f"{method}_kpa" for method in _YIELD_METHODS]
    slopes = ("compression_index", "swelling_index", "recompression_index", "compression_ratio", "swelling_ratio")
    yield Facts(
        [*voice.known(found, *estimates, "spread_pct"), *voice.known(result, "in_situ_stress_kpa", "ocr", *slopes)]
    )
    if found["overridden"]:
        yield Note(voice.say("note.preconsolidation_by_hand"))
    elif found["stress_kpa"]:
        yield Note(voice.say("note.preconsolidation", method=voice.language.term("estimate", found["method"])))
    if found["reason"]:
        yield Note(voice.language.message(found["reason"]))
    if found["smoothing"] and found["casagrande_kpa"]:
        yield Note(voice.say("note.smoothing", smoothing=voice.language.message(found["smoothing"])))
    for method in _YIELD_METHODS:
        if construction := (found["constructions"] or {}).get(method):
            yield _yield_construction(method, construction, result, left_out, voice)


def _yield_construction(method: str, construction: Data, result: Data, left_out: Sequence[int], voice: Voice) -> Plot:
    plane, readings, others = _curve(result, left_out, voice)
    parts = {line["name"]: line for line in construction["lines"]}
    if method == "work":
        plane, work = Plane(voice, "stress_kpa", "work_kj_per_m3"), parts.pop("work")
        lines = [plane.line(Pen.READINGS, work[plane.x], work[plane.y])]
    else:
        smooth = [line for line in result["compression_curve"]["lines"] if line["name"] == "smooth"]
        lines = [replace(readings, pen=Pen.POINTS), *(plane.line(Pen.CURVE, s[plane.x], s[plane.y]) for s in smooth)]
        lines += others
    for series, (name, line) in enumerate(parts.items()):
        label = voice.language.term("line", name)
        drawn = plane.line(Pen.CONSTRUCTION, line[plane.x], line[plane.y], label, series)
        lines.append(replace(drawn, whole=name == "steps"))
    stress = result["preconsolidation"][f"{method}_kpa"]
    for series, point in enumerate(reversed(construction["points"])):
        is_answer = point["name"] == "pc"
        label = (
            voice.equation("preconsolidation_kpa", stress) if is_answer else voice.language.term("line", point["name"])
        )
        lines.append(plane.line(Pen.PICK, [point[plane.x]], [point[plane.y]], label, series))
    name, title = f"preconsolidation-{method.replace('_', '-')}", voice.say(f"estimate.{method}")
    if method != "work":
        return replace(_on_log_stress(name, title, plane, lines), wide=method == "casagrande")
    # The last loads would leave the bend in a corner.
    largest = max(lines[0].x)
    reach = min(largest, 5 * voice.scaled(plane.x, [stress or 0.0])[0] or largest)
    x = voice.axis(plane.x, from_zero=True, up_to=reach if reach < largest else None)
    return Plot(name, title, x, voice.axis(plane.y, from_zero=True), lines)
