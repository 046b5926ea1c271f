// One rig: what it needs, its buttons and values, and the course of its run.

import { Steadiness, act, answerButton, otherButtons, place, zeroButton } from "./actions.js";
import { badge, need, pairs, progress, stageLine, times, value, warning } from "./cards.js";
import { Source } from "./connection.js";
import { Course } from "./course.js";
import { fill, h, refresh } from "./dom.js";
import { address, capital, roleWords, sampleWords, stamp, testWords } from "./words.js";

const runLink = (run, words = run) => h("a", { href: `#/run/${address(run)}` }, words);

export function rigPage(name) {
  const [heading, needs, standing, buttons, below] = [h("div.heading"), h("div", { "aria-live": "polite" }), h("div"), h("div.buttons"), h("div")];
  const steadiness = new Steadiness();
  const text = h("input", { id: "note", maxlength: 4000, required: true, autocomplete: "off", dir: "auto" });
  const noteButton = h("button.plain", "Add note");
  const note = h("form.inline", { onsubmit: addNote }, h("label", { for: "note" }, "Note"), text, noteButton);
  const measured = h("section.panel.measured");
  const controls = h("div.columns", measured, h("section.panel", standing, buttons, note));
  const runs = new Source((found) => showLast(found.findLast((each) => each.rig === name)), () => {});
  let course, live, sample;

  async function addNote(event) {
    event.preventDefault();
    if (await act(live, name, "note", { text: text.value, run: course.run })) text.value = "";
  }

  function showLast(last) {
    if (course) return;
    const words = last && [testWords(last.test), sampleWords(last.sample), stamp(last.started)].filter(Boolean).join(", ");
    const open = last && h("a.button.primary", { href: `#/run/${address(last.run)}` }, "Results, final masses and report");
    fill(below, last && h("section.panel", h("div.heading", h("h2", "Last test"), badge(last.state)), h("p", words), open));
  }

  function follow(run) {
    course?.close();
    course = run && new Course(run, { withResults: true, onload: ({ sheet }) => (sample = sampleWords(sheet.sample)) });
    sample = runs.text = runs.path = null;
    fill(below, course?.element);
  }

  function update(now) {
    live = now;
    const rig = Object.hasOwn(live.rigs, name) && live.rigs[name];
    controls.hidden = !rig;
    if (!rig) return refresh(heading, h("h1", name), h("p.fault", "There is no such rig in this laboratory."));
    if (rig.run !== (course?.run ?? null)) follow(rig.run);
    const about = rig.run && h("p.quiet", sample && `${sample} · `, runLink(rig.run));
    refresh(heading, h("h1", name), badge(rig.state), about);
    const answer = answerButton(live, name, rig, steadiness.holds(place(rig)));
    refresh(needs, need(rig).length > 0 && h(`div.prompt.${rig.state}`, h("div", need(rig).map((words) => h("p", words))), answer), warning(rig));
    const rows = Object.keys(rig.values).map((role) => [
      roleWords(role),
      [value(rig, role), zeroButton(live, name, role, roleWords(role))],
    ]);
    const causes = [...new Set(Object.values(rig.faults))].map((words) => h("p.fault", `${capital(words)}.`));
    refresh(measured, pairs(rows, "pairs.large"), causes);
    refresh(standing, stageLine(rig), progress(rig), times(rig, live.utc));
    const start = rig.state === "idle" && h("a.button.primary", { href: `#/start/${address(name)}` }, "Start a test");
    refresh(buttons, live.operator && [start, otherButtons(live, name, rig)]);
    note.hidden = !rig.run || !live.operator;
    noteButton.disabled = !live.mayAct;
    if (course) course.update(live);
    else if (live.connected) runs.want(`api/runs?last=200&search=${address(name)}`, live.edition);
  }

  return { title: name, element: h("div", heading, needs, controls, below), update, close: () => course?.close() };
}
