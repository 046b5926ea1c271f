// A rig at a glance: its state, what it needs, its values and its times.

import { h } from "./dom.js";
import { dayAndTime, duration, number, roleWords, secondsBetween, testWords, unitWords } from "./words.js";

// Most urgent first. Each has its own sign and words, so that colour is never needed.
const STATES = {
  alarm: "▲ Alarm",
  gone: "✖ Gone",
  silent: "? Silent",
  waiting: "◆ Needs you",
  paused: "‖ Paused",
  damaged: "✖ Damaged",
  running: "► Running",
  online: "● Online",
  completed: "✓ Completed",
  aborted: "■ Aborted",
  stopped: "■ Stopped",
  idle: "○ Idle",
};
const PROGRESS = {
  b_value: ["B", "", 2],
  stroke: ["Stroke", "", 0],
  axial_strain_pct: ["Axial strain", "%", 2],
  deviator_stress_kpa: ["Deviator stress", "kPa", 1],
  shear_stress_kpa: ["Shear stress", "kPa", 1],
  peak_stress_kpa: ["Peak so far", "kPa", 1],
  rate_mm_per_min: ["Rate", "mm/min", 4],
};
const ORDER = Object.keys(STATES);

export const badge = (state) => (ORDER.includes(state) ? h(`span.badge.${state}`, STATES[state]) : h("span.badge", "?"));
const ailing = (rig) => rig.stale || Object.values(rig.values).includes(null);
/** A test whose gauge has died is still running, but records only gaps. */
export const needsSomeone = (rig) => rig.state === "alarm" || rig.state === "waiting" || Boolean(rig.run && ailing(rig));

export function byUrgency(rigs) {
  const rank = (rig) => ORDER.indexOf(rig.state) - (ailing(rig) ? 0.5 : 0);
  return Object.entries(rigs).sort(([, one], [, other]) => rank(one) - rank(other));
}

/** In paragraphs. The disk's alarm does not halt a test, whose prompt must still be answered. */
export function need(rig) {
  const motor = rig.motorised ? " The motor is stopped." : rig.purpose === "shear" ? " Stop the motor by hand." : "";
  const paused = rig.state === "paused" && `Paused.${motor} Readings by time go on.`;
  return [rig.alarm || paused, !(rig.halted ?? (rig.alarm || paused)) && rig.prompt].filter(Boolean);
}

export const warning = (rig) => rig.warning && h("p.warnings", { key: "warning" }, `▲ ${rig.warning}`);

export function stageLine(rig) {
  if (!rig.run) return h("p.quiet", "No test");
  const place = rig.stages && rig.position && `${testWords(rig.test)}, step ${rig.position} of ${rig.stages}`;
  return h("p.stage", h("strong", rig.stage_name), place && h("span.quiet", place));
}

export function value(rig, role) {
  const [amount, unit] = [rig.values[role], rig.units[role]];
  if (amount === null) return h("span.fault", `✖ no value (${rig.quality[role] ?? "unknown"})`);
  const shown = h(rig.stale ? "span.value.stale" : "span.value", `${number(amount, unit)} ${unitWords(unit)}`);
  return rig.stale ? [shown, h("span.fault", " stale")] : shown;
}

export const pairs = (rows, look = "pairs") =>
  h(`dl.${look}`, rows.filter(Boolean).map(([name, content]) => h("div", h("dt", name), h("dd", [content]))));

export const values = (rig) => pairs(Object.keys(rig.values).map((role) => [roleWords(role), value(rig, role)]));

/** What the stage makes of the values. */
export function progress(rig) {
  const known = Object.entries(PROGRESS).filter(([key]) => rig.progress?.[key] != null && !(rig.halted && rig.motorised && key === "rate_mm_per_min"));
  const shown = (key, unit, places) => h(rig.stale ? "span.value.stale" : "span.value", `${rig.progress[key].toFixed(places)} ${unit}`);
  return known.length > 0 && pairs(known.map(([key, [name, ...how]]) => [name, shown(key, ...how)]), "pairs.times");
}

export function times(rig, now) {
  if (!rig.run) return null;
  const wait = Math.max(0, Math.ceil(secondsBetween(now, rig.next_reading_utc)));
  const [first, last] = [rig.finish_utc, rig.latest_finish_utc].map(dayAndTime);
  const finish = first === last ? [["Expected finish", first || "not known yet"]] : [
    first && ["Finish, at the earliest", first],
    ["Finish, at the latest", last || "not known yet"],
  ];
  const rows = [
    rig.stage_time_s != null && ["In this stage", duration(Math.floor(Math.max(0, rig.stage_time_s)))],
    ["Next reading", Number.isNaN(wait) ? "none by time" : `in ${duration(wait)}`],
    rig.next_stage_name && ["Then", rig.next_stage_name],
    ...finish,
  ];
  return pairs(rows, "pairs.times");
}

export function card(name, rig, now, { title = name, action } = {}) {
  return h(
    `article.card.${ORDER.includes(rig.state) ? rig.state : "idle"}${rig.run && ailing(rig) ? ".ailing" : ""}`,
    { key: name, "aria-label": name },
    h("header", h("h2", title), badge(rig.state)),
    stageLine(rig),
    need(rig).map((words, index) => h("p.need", { key: `need ${index}` }, words)),
    action && h("div.buttons", { key: "action" }, action),
    warning(rig),
    values(rig),
    progress(rig),
    times(rig, now),
  );
}
