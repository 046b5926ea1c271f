// Finding a run or a set.

import { badge } from "./cards.js";
import { Source } from "./connection.js";
import { h, refresh, table } from "./dom.js";
import { address, sampleWords, stamp, testWords } from "./words.js";

const MOST = 200;
let searched = ""; // outlasts a visit to one of the runs

export function runsPage() {
  const [runList, setList] = [h("div"), h("div")];
  const search = h("input", { id: "search", type: "search", value: searched, placeholder: "Project, borehole, sample, rig, test or date", oninput: () => update(live) });
  const fail = (message) => refresh(runList, h("p.fault", message));
  const sources = { runs: new Source((found) => show((runs = found)), fail), sets: new Source((found) => show((sets = found)), fail) };
  let live, runs;
  let sets = [];

  function show() {
    if (!runs) return;
    const rows = runs.map((run) => [
      h("a", { href: `#/run/${address(run.run)}` }, run.run),
      badge(run.state),
      testWords(run.test),
      run.error ?? sampleWords(run.sample),
      stamp(run.started),
    ]);
    const more = runs.length === MOST && h("p.quiet", `The latest ${MOST}. Search to find older ones.`);
    const none = h("p.quiet", searched ? "No run matches." : "There are no runs yet.");
    refresh(runList, rows.length ? h("div.stacked", table("Runs", ["Run", "State", "Test", "Sample", "Started"], rows.reverse())) : none, more);
    const found = new Set(runs.map((run) => run.run));
    const setRows = sets.filter((set) => set.runs.some((run) => found.has(run))).map((set) => [
      h("a", { href: `#/set/${address(set.set)}` }, set.set),
      `${testWords(set.test)} ${set.method ?? ""}`,
      sampleWords(set.sample),
      `${set.runs.length} specimen${set.runs.length === 1 ? "" : "s"}`,
    ]);
    refresh(setList, setRows.length > 0 && [h("h2", "Sets"), h("div.stacked", table("Sets", ["Set", "Test", "Sample", "Size"], setRows.reverse())), h("h2", "Single runs")]);
  }

  function update(now) {
    [live, searched] = [now, search.value];
    if (!live?.connected) return;
    sources.runs.want(`api/runs?last=${MOST}&search=${address(searched)}`, live.edition);
    sources.sets.want("api/sets", live.edition);
  }

  const form = h("div.inline", { role: "search" }, h("label", { for: "search" }, "Search"), search);
  return { title: "Runs", element: h("div", h("h1", "Runs"), form, setList, runList), update };
}
