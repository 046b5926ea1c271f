// Starting a test from a form.

import { post } from "./connection.js";
import { fill, h, refresh, say, table } from "./dom.js";
import { Field, SAMPLE, SIZE, group, markFaults } from "./fields.js";
import { TESTS, address, durationRange } from "./words.js";

const STANDARD = "Empty for the standard's";
const options = (...words) => Object.fromEntries(words.map((word) => [word, word]));

const SPECIMEN = [
  ...SIZE,
  { key: "specimen.wet_mass", label: "Wet mass", unit: "g" },
  { key: "specimen.water_content", label: "Water content", unit: "%", hint: "Of the trimmings, if known" },
  { key: "specimen.specific_gravity", label: "Specific gravity" },
  { key: "specimen.condition", label: "Condition", choices: { "": "", ...options("undisturbed", "remoulded") } },
  { key: "specimen.id", label: "Specimen name" },
];
const SETTINGS = {
  oedometer: [
    { key: "stresses", label: "Stresses", unit: "kPa", list: true, wide: true, hint: `In order, with unloading: 25; 50; 100; 25. ${STANDARD}` },
    { key: "hold", label: "Hold each for", unit: "h", hint: `A time, end_of_primary or settled. ${STANDARD}` },
    { key: "seating", label: "Seating stress", unit: "kPa", hint: `Or none. ${STANDARD}` },
    { key: "flood", label: "Flood at", unit: "kPa", hint: `Or at_once, or never. ${STANDARD}` },
  ],
  triaxial: [
    { key: "method", label: "Method", choices: { "": "", ...options("CU", "CD", "UU") } },
    { key: "effective_stress", label: "Effective stress", unit: "kPa", hint: "For CU and CD" },
    { key: "cell_pressure", label: "Cell pressure", unit: "kPa", hint: "For UU" },
    { key: "strain_rate", label: "Strain rate", unit: "%/min", hint: "Empty to have it worked out" },
    { key: "membrane.thickness", label: "Membrane thickness", unit: "mm" },
    { key: "filter_strips", label: "Filter strips", choices: { "": "", ...options("no", "yes") } },
  ],
  unconfined: [{ key: "strain_rate", label: "Strain rate", unit: "%/min", hint: STANDARD }],
  direct_shear: [
    { key: "method", label: "Method", choices: { "": "", ...options("quick", "slow", "residual") } },
    { key: "normal_stress", label: "Normal stress", unit: "kPa" },
    { key: "shear_rate", label: "Shear rate", unit: "mm/min", hint: "Empty to have it worked out" },
  ],
};
const DRAFT = "soildaq draft";

function likelyTest({ values }) {
  if ("shear_load" in values) return "direct_shear";
  if (!("axial_load" in values) || "vertical_stress" in values) return "oedometer";
  return "cell_pressure" in values || "pore_pressure" in values ? "triaxial" : "unconfined";
}

/** The daemon names the keys of a sheet, which the form shows by their labels. */
function inFormWords(words) {
  const label = (written, key) => SAMPLE.find((spec) => spec.key === key)?.label ?? written;
  return words.replace(/(sample\.\w+)(?: \([A-Z_]+\))?/g, label).replace(/; add (it|them) to the sheet$/, ", now or after the test.");
}

export function startPage(wanted) {
  const made = (specs) => specs.map((spec) => new Field(spec));
  const [rig, test] = made([{ key: "rig", label: "Rig", choices: {} }, { key: "test", label: "Test", choices: TESTS }]);
  const [sample, specimen] = [made(SAMPLE), made(SPECIMEN)];
  const more = h("textarea", { id: "more", name: "more", rows: 5, spellcheck: "false" });
  const file = h("input", { id: "file", type: "file", accept: ".yaml,.yml", onchange: openSheet });
  const sheet = h(
    "details",
    h("summary", "Use a sheet, or set anything else"),
    h("div.field", h("label", { for: "file" }, "Open a sheet"), file),
    h("div.field", h("label", { for: "more" }, "Sheet"), more, h("p.hint", "YAML, such as “unload_to: 25 kPa”. What is filled in above goes over it.")),
  );
  const [changing, preview, submit] = [h("div"), h("div"), h("button.primary", "Start the test")];
  const form = h(
    "form.columns.start",
    { novalidate: true, onsubmit: start, oninput: edited, onkeydown: holdEnter },
    h("div", group("Where and what", [rig, test]), changing, group("Sample", sample), sheet),
    h("section.panel.sticky", h("h2", "Stages"), preview, h("div.buttons", submit)),
  );
  let live, fields, timer, tried, busy;
  let checks = 0;

  // Enter in a field must not load a specimen.
  function holdEnter(event) {
    if (event.key === "Enter" && event.target.matches("input:not([type=file]), select")) event.preventDefault();
  }

  function lay() {
    const settings = made(SETTINGS[test.value]);
    const own = specimen.filter(({ spec }) => spec.tests?.includes(test.value) ?? true);
    fields = [test, ...own, ...settings, ...sample];
    fill(changing, group("Specimen", own), group("Procedure", settings));
  }

  function body() {
    const filled = fields.filter((field) => field !== test && field.value !== null);
    const named = /^["']?test["']?\s*:|^\s*\{/m.test(more.value);
    return {
      rig: rig.value,
      sheet: named ? more.value : `${more.value}\ntest: ${test.value}`,
      changes: Object.fromEntries(filled.map((field) => [field.spec.key, field.value])),
    };
  }

  async function openSheet() {
    if (!file.files.length) return;
    const bytes = new Uint8Array(await file.files[0].arrayBuffer());
    const encoding = { 255: "utf-16le", 254: "utf-16be" }[bytes[0]] ?? "utf-8";
    try {
      more.value = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      return say(`${file.files[0].name} is not UTF-8 text; save it as that.`, true);
    }
    edited({ target: more });
  }

  function edited({ target }) {
    const named = more.value.match(/^test\s*:\s*["']?(\w+)/m)?.[1];
    const before = test.value;
    if (Object.hasOwn(TESTS, named)) test.input.value = named;
    else if (target === rig.input) test.input.value = likelyTest(live.rigs[rig.value]);
    if (target === test.input || test.value !== before) lay();
    keepDraft();
    clearTimeout(timer);
    timer = setTimeout(check, 350);
  }

  // What was typed outlasts a look at another page.
  function keepDraft(typed = [...fields.map((field) => field.input), more]) {
    try {
      sessionStorage.setItem(`${DRAFT} ${rig.value}`, JSON.stringify(typed.map((input) => [input.name, input.value])));
    } catch {
      // storage is switched off
    }
  }

  function restoreDraft() {
    try {
      for (const [name, value] of JSON.parse(sessionStorage.getItem(`${DRAFT} ${rig.value}`)) ?? []) {
        if (form.elements[name]) form.elements[name].value = value;
        if (name === "test") lay();
      }
      sheet.open = more.value !== "";
    } catch {
      // likewise
    }
  }

  async function check() {
    if (!live.operator) return refresh(preview, h("p", "Starting a test needs the operator's token."));
    const turn = ++checks;
    const checked = await post("api/check", body()).catch((error) => ({ faults: [{ key: "", message: error.message }] }));
    if (turn !== checks) return false;
    // Nobody is told off for a field that they have not come to yet.
    const others = markFaults(fields, checked.faults, (field) => tried || field.value !== null);
    if (checked.faults.length) {
      const failed = fields.filter((field) => field.failed);
      const verb = failed.every((field) => field.value === null) ? "fill in" : "put right";
      const next = `To see the stages, ${verb}: ${failed.map((field) => field.spec.label).join(", ")}.`;
      refresh(preview, others.length ? others.map((words) => h("p.fault", `✖ ${words}`)) : h("p.quiet", next));
      return false;
    }
    const rows = checked.stages.map((stage, index) => [index + 1, stage.name, durationRange(stage.least_s, stage.most_s)]);
    const total = h("p", h("strong", `Duration: ${durationRange(checked.least_s, checked.most_s)}`), ", plus any wait for the operator.");
    refresh(preview, table("Stages", ["", "Stage", "Lasts"], rows, [0]), total, checked.warnings.map((words) => h("p.hint", inFormWords(words))));
    return true;
  }

  async function start(event) {
    event.preventDefault();
    if (busy) return;
    busy = tried = true;
    clearTimeout(timer);
    const asked = body();
    try {
      if (!(await check())) return form.querySelector("[aria-invalid=true]")?.focus();
      say(`Started ${(await post("api/runs", asked)).run}.`);
      keepDraft([]);
      await live.look();
      location.hash = `#/rig/${address(asked.rig)}`;
    } catch (error) {
      say(error.message, true);
    } finally {
      busy = false;
    }
  }

  function update(now) {
    const reconnected = now.connected && !live?.connected;
    live = now;
    const rigs = Object.entries(live.rigs);
    if (!rigs.length) return fill(form, h("p", "The lab file has no rigs."));
    const option = ([name, { state }]) => h("option", { key: name, value: name }, state === "idle" ? name : `${name} (${state})`);
    refresh(rig.input, rigs.map(option));
    if (!fields) {
      rig.input.value = (rigs.find(([name]) => name === wanted) ?? rigs.find(([, each]) => each.state === "idle") ?? rigs[0])[0];
      test.input.value = likelyTest(live.rigs[rig.value]);
      lay();
      restoreDraft();
    }
    const free = live.rigs[rig.value].state === "idle";
    rig.mark(free || busy ? [] : ["This rig is not free; wait, or choose another."]);
    submit.disabled = !live.mayAct || !free;
    if (reconnected) check();
  }

  return { title: "Start a test", element: h("div", h("h1", "Start a test"), form), update, close: () => clearTimeout(timer) };
}
