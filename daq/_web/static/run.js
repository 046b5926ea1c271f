// One run, or one set of runs: results, downloads, and what is known only afterwards.

import { badge } from "./cards.js";
import { Source, post } from "./connection.js";
import { Course } from "./course.js";
import { fill, h, refresh, say } from "./dom.js";
import { Field, SAMPLE, SIZE, markFaults, valueAt } from "./fields.js";
import { Findings, downloads } from "./findings.js";
import { address, sampleWords, stamp, testWords } from "./words.js";

const FAILING = ["triaxial", "unconfined", "direct_shear"];
const AFTERWARDS = [
  { key: "specimen.final_wet_mass", label: "Final wet mass", unit: "g" },
  { key: "specimen.dry_mass", label: "Dry mass", unit: "g" },
  { key: "specimen.wet_mass", label: "Initial wet mass", unit: "g" },
  { key: "specimen.specific_gravity", label: "Specific gravity" },
  { key: "specimen.failure_mode", label: "Mode of failure", tests: FAILING },
  { key: "specimen.failure_angle", label: "Angle of failure", unit: "deg", tests: FAILING },
  { key: "remarks", label: "Remarks", wide: true },
];

class Afterwards {
  problem = h("div", { role: "alert" });
  save = h("button.primary", "Save");

  constructor(run, test) {
    this.path = `api/runs/${address(run)}/amend`;
    const made = (specs) => specs.filter(({ tests }) => tests?.includes(test) ?? true).map((spec) => new Field(spec));
    const [own, sample] = [made(AFTERWARDS), made([...SIZE, ...SAMPLE])];
    const grid = (fields) => h("div.fields", fields.map((field) => field.element));
    const fields = [grid(own), h("details", h("summary", "The specimen's size, and the sample"), grid(sample))];
    this.fields = [...own, ...sample];
    const onsubmit = (event) => this.send(event);
    this.element = h("form.panel", { onsubmit }, h("h2", "After the test"), fields, this.problem, h("div.buttons", this.save));
  }

  edited = (field) => field.input.value !== (field.shown ?? "");

  take(sheet) {
    for (const field of this.fields.filter((each) => !this.edited(each))) {
      field.value = valueAt(sheet, field.spec.key);
      field.shown = field.input.value;
    }
  }

  async send(event) {
    event.preventDefault();
    const edited = this.fields.filter(this.edited);
    if (!edited.length) return say("Nothing has changed.");
    const changes = Object.fromEntries(edited.map((field) => [field.spec.key, field.value]));
    try {
      const { faults } = await post(this.path, { changes, check: true });
      fill(this.problem, markFaults(this.fields, faults).map((words) => h("p.fault", `✖ ${words}`)));
      const wrong = this.element.querySelector("[aria-invalid=true]");
      wrong?.closest("details")?.setAttribute("open", "");
      if (faults.length) return wrong?.focus();
      await post(this.path, { changes });
      for (const field of edited) field.shown = field.input.value;
      say("Saved. The results and the report now include it.");
    } catch (error) {
      say(error.message, true);
    }
  }
}

export function runPage(run) {
  const [heading, forms] = [h("div.heading", h("h1", run)), h("div.columns.afterwards")];
  const findings = new Findings(`page/runs/${address(run)}/findings`);
  const course = new Course(run, { onload });
  const belongs = h("p");
  const sets = new Source((found) => {
    const set = found.find((each) => each.runs.includes(run));
    fill(belongs, set && h("a", { href: `#/set/${address(set.set)}` }, `One of a set of ${set.runs.length}: see them together`));
  }, () => {});
  const below = h("div", { hidden: true }, forms, belongs, findings.element, h("h2", "Course of the test"));
  let afterwards, state;

  function onload(found) {
    const { sheet, rig, started, simulated } = found;
    state = found.state;
    const about = [testWords(sheet.test), sampleWords(sheet.sample), `started ${stamp(started)}`, simulated && "simulated"];
    const place = h("a", { href: `#/rig/${address(rig)}` }, rig);
    refresh(heading, h("h1", run), badge(state), h("p.quiet", place, about.filter(Boolean).map((part) => ` · ${part}`)));
    if (!afterwards) {
      afterwards = new Afterwards(run, sheet.test);
      fill(forms, afterwards.element, downloads(`api/runs/${address(run)}`, run));
      below.hidden = false;
    }
    afterwards.take(sheet);
    update(course.live);
  }

  function update(live) {
    course.update(live);
    findings.update(live, state === "running");
    if (!afterwards) return;
    if (live.connected && FAILING.includes(course.course.sheet.test)) sets.want("api/sets", live.edition);
    afterwards.element.hidden = !live.operator;
    afterwards.save.disabled = !live.mayAct;
  }

  return { title: run, element: h("div", heading, below, course.element), update, close: () => [course, findings].forEach((each) => each.close()) };
}

export function setPage(name) {
  const [about, findings] = [h("p.quiet"), new Findings(`page/sets/${address(name)}/findings`)];
  const sets = new Source((found) => {
    const set = found.find((each) => each.set === name);
    const links = set?.runs.map((run, index) => [` · ${index + 1}: `, h("a", { href: `#/run/${address(run)}` }, run)]);
    fill(about, set && [`${testWords(set.test)} · `, sampleWords(set.sample), links]);
  }, () => {});
  const files = downloads(`api/sets/${address(name)}`, name, ["report.pdf", "results.xlsx", "results.ags"]);

  function update(live) {
    if (live.connected) sets.want("api/sets", live.edition);
    findings.update(live, false);
  }

  return { title: name, element: h("div", h("div.heading", h("h1", `Set ${name}`), about), files, findings.element), update, close: () => findings.close() };
}
