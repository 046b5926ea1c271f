// The course of a run: the plots that suit one stage, its readings, and the run's events.

import { Source } from "./connection.js";
import { fill, h, refresh, table } from "./dom.js";
import { Plots } from "./plots.js";
import { address, capital, duration, number, roleWords, stamp, withUnit } from "./words.js";

const AGE = 1500; // ms
const LEAST_SPAN = { mm: 0.02, kN: 0.01, kPa: 4, cm3: 0.05, degC: 1 };
const FIRST = ["kPa", "cm3", "kN", "mm"]; // of the plots against time
const GRAVE = ["alarm", "warning", "fault", "outage", "load_lost"];
const NO_T50 = {
  unfinished: "t₅₀ is not known yet: primary consolidation has not ended.",
  too_fast: "Consolidation was too fast to show a t₅₀.",
  no_movement: "There is too little movement to show a t₅₀.",
};

function consolidationPlots(stage, trace, units, t50) {
  const { gauge } = stage;
  const taken = stage.readings.filter((reading) => reading.values[gauge] !== null);
  const y = { label: withUnit(gauge === "volume" ? "Volume change" : "Settlement", units[gauge]), downwards: true };
  y.least_span = LEAST_SPAN[units[gauge]];
  const plot = (name, title, x, across, from) => {
    const line = (pen, label, times, values) => {
      const kept = (_, index) => times[index] >= from;
      return { pen, label, x: times.filter(kept).map((time) => across(time / 60)), y: values.filter(kept) };
    };
    const values = taken.map((reading) => reading.values[gauge]);
    const lines = [
      line("curve", "Trace", trace[gauge].time_s, trace[gauge].values),
      line("points", "Readings", taken.map((reading) => reading.time_s), values),
    ];
    const reach = 10 * (Math.max(...values) - Math.min(...values));
    if (t50) lines.push(line("construction", "t₅₀", [t50, t50], [values[0] - reach, values[0] + reach]));
    return { name, title, x, y, lines };
  };
  return [
    plot("root", "Against √t", { label: "√t (√min)", from_zero: true }, Math.sqrt, 0),
    plot("log", "Against log t", { label: "Time (min)", logarithmic: true }, (time) => time, 0.9),
  ];
}

/** Channels in one unit share a plot. */
function timePlots(trace, units, roles) {
  const last = Math.max(0, ...roles.map((role) => trace[role].time_s.at(-1) ?? 0));
  const [size, unit] = last > 3 * 3600 ? [3600, "h"] : last > 180 ? [60, "min"] : [1, "s"];
  const rank = (shared) => [...FIRST, shared].indexOf(shared);
  return [...new Set(roles.map((role) => units[role]))].sort((one, other) => rank(one) - rank(other)).map((shared) => {
    const together = roles.filter((role) => units[role] === shared);
    const name = together.length > 1 ? ({ kPa: "Pressure", mm: "Displacement" }[shared] ?? "Value") : roleWords(together[0]);
    const lines = together.map((role, series) => ({
      pen: "curve",
      series,
      label: together.length > 1 ? roleWords(role) : "",
      x: trace[role].time_s.map((time) => time / size),
      y: trace[role].values,
    }));
    const y = { label: withUnit(name, shared), least_span: LEAST_SPAN[shared] };
    return { name: `time ${shared}`, title: `${name} against time`, x: { label: `Time (${unit})`, from_zero: true }, y, lines };
  });
}

function estimateWords(estimate) {
  if (!estimate) return "Estimating t₅₀…";
  if (estimate.t50_s) return `t₅₀ ≈ ${duration(estimate.t50_s)}. Primary consolidation has ended.`;
  if (estimate.provisional_t50_s) return `t₅₀ ≈ ${duration(estimate.provisional_t50_s)} so far (provisional).`;
  return NO_T50[estimate.state] ?? "The curve does not show a t₅₀.";
}

function readingsTable({ stage, units }) {
  const roles = Object.keys(units);
  const reason = (quality) => (roles.length > 1 ? quality : quality.split(": ").pop()).replaceAll("_", " ");
  const rows = stage.readings.map((reading) => [
    duration(reading.planned_s ?? reading.time_s),
    ...roles.map((role) => (reading.values[role] == null ? "–" : number(reading.values[role], units[role]))),
    reading.quality === "good" ? "good" : h("span.fault", `✖ ${reason(reading.quality)}`),
    stamp(reading.utc),
  ]);
  const titles = ["Time", ...roles.map((role) => withUnit(roleWords(role), units[role])), "Quality", "Taken"];
  return table("Readings", titles, rows.reverse(), roles.map((_, index) => index + 1));
}

function eventList(events) {
  const item = ({ seq, utc, kind, message }) => {
    const grave = GRAVE.includes(kind);
    const heading = `${grave ? "▲ " : ""}${capital(kind.replace("_", " "))}`;
    return h("li", { key: seq }, h("p", h(grave ? "strong.fault" : "strong", heading), h("time.quiet", stamp(utc))), h("p.said", { dir: "auto" }, message));
  };
  return h("div.scroll", { tabindex: 0, role: "region", "aria-label": "Events" }, h("ol.events", events.map(item).reverse()));
}

const lastOf = (shown, count) => count > shown.length && h("p.quiet", `The last ${shown.length} of ${count}; the CSV export has all.`);

export class Course {
  chosen = 0; // the latest stage
  plots = new Plots();
  results = new Plots();
  choice = h("select", { id: "stage", onchange: () => this.choose(Number(this.choice.value)) });
  words = h("p.estimate");
  problem = h("div");
  records = h("div.columns");
  drawn = h("div.plots-together", this.plots.element, this.results.element);
  chooser = h("div.inline", { hidden: true }, h("label", { for: "stage" }, "Stage"), this.choice, this.words);
  element = h("section.course", this.chooser, this.problem, this.drawn, this.records);

  /** With `withResults`, the curves of the whole test so far stand beside those of the stage. */
  constructor(run, { withResults = false, onload = () => {} } = {}) {
    Object.assign(this, { path: `page/runs/${address(run)}`, run, withResults, onload });
    const fail = (message) => fill(this.problem, h("p.fault", message));
    this.source = new Source((course) => this.take(course), fail);
    this.findings = new Source((found) => this.results.show(found.live ?? []), fail);
    this.estimates = new Source((estimate) => Object.assign(this, { estimate }).draw(), fail);
  }

  choose(stage) {
    this.chosen = stage;
    this.update(this.live);
  }

  take(course) {
    if (course.stage?.number !== this.course?.stage?.number) this.estimate = this.estimates.text = null;
    this.course = course;
    this.chooser.hidden = false;
    fill(this.problem);
    const option = (value, words) => h("option", { key: `${value}`, value }, words);
    const latest = this.chosen || !course.stage ? "Latest" : `Latest: ${course.stage.name}`;
    refresh(this.choice, option(0, latest), course.stages.map((stage) => option(stage.number, `${stage.number}. ${stage.name}`)));
    const { stage, events } = course;
    const readings = stage?.readings.length ? [readingsTable(course), lastOf(stage.readings, stage.reading_count)] : h("p.quiet", "None in this stage.");
    refresh(this.records, h("section", h("h2", "Readings"), readings), h("section", h("h2", "Events"), eventList(events), lastOf(events, course.event_count)));
    this.records.classList.toggle("apart", Object.keys(course.units).length > 2);
    this.drawn.classList.toggle("results-first", stage?.purpose === "shear" || stage?.purpose === "saturation");
    this.onload(course);
    this.update(this.live);
  }

  update(live) {
    this.live = live;
    const { course } = this;
    if (live.connected) {
      const running = !course || course.state === "running";
      this.source.want(`${this.path}?stage=${this.chosen}`, `${live.edition} ${this.rig?.prompt_id}`, running ? AGE : Infinity);
      // Asked again with no new reading, since the daemon may have given the estimate that it made just before the last.
      if (course?.stage?.gauge) this.estimates.want(`${this.path}/estimate?stage=${course.stage.number}`, course.stage.reading_count, running ? 2 * AGE : Infinity);
      if (course && this.withResults) this.findings.want(`${this.path}/findings`, live.edition, 2 * AGE);
    }
    this.draw();
  }

  get rig() {
    return Object.values(this.live.rigs).find((rig) => rig.run === this.run);
  }

  draw() {
    const { stage, units } = this.course ?? {};
    if (!stage) return;
    const [trace, rig] = [structuredClone(stage.trace), this.rig];
    // The stored trace may be minutes behind the last poll.
    for (const [role, series] of rig?.stage === stage.number && !rig.stale ? Object.entries(trace) : []) {
      if (rig.stage_time_s <= series.time_s.at(-1)) continue;
      series.time_s.push(rig.stage_time_s);
      series.values.push(rig.values[role] ?? null);
    }
    const others = Object.keys(units).filter((role) => role !== stage.gauge);
    const t50 = this.estimate?.t50_s ?? this.estimate?.provisional_t50_s;
    this.plots.show([...(stage.gauge ? consolidationPlots(stage, trace, units, t50) : []), ...timePlots(trace, units, others)]);
    refresh(this.words, stage.gauge && estimateWords(this.estimate));
  }

  close() {
    this.source.path = this.findings.path = this.estimates.path = null;
    this.plots.close();
    this.results.close();
  }
}
