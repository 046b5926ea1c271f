// Results, as the report gives them, and the files to download.

import { Source, request } from "./connection.js";
import { fill, h, say, table } from "./dom.js";
import { Plots, lettered } from "./plots.js";

const FILES = { "report.pdf": "Report (PDF)", "results.xlsx": "Workbook (XLSX)", "results.ags": "AGS4", "csv.zip": "CSV files (ZIP)" };

/** Fetched, not linked, because a link cannot carry the token. */
export function downloads(path, stem, files = Object.keys(FILES)) {
  const problem = h("p.fault", { role: "alert" });
  async function download(button, file) {
    if (button.ariaDisabled) return;
    button.ariaDisabled = "true";
    fill(button, "Making it…");
    fill(problem);
    try {
      const href = URL.createObjectURL(await (await request(`${path}/files/${file}`)).blob());
      h("a", { href, download: `${stem}-${file}` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
      say(`${FILES[file]} is in your downloads.`);
    } catch (error) {
      fill(problem, `✖ ${error.message}`);
    }
    button.ariaDisabled = null;
    fill(button, FILES[file]);
  }
  const buttons = files.map((file, index) =>
    h(index ? "button.plain" : "button.primary", { onclick: (event) => download(event.target, file) }, FILES[file]),
  );
  return h("section.panel", h("h2", "Download"), h("div.buttons", buttons), problem);
}

const named = ({ name, symbol }) => lettered([name, symbol].filter(Boolean).join(" "));
const facts = (list, look) =>
  h(`dl.${look}`, list.map((fact) => h("div", h("dt", named(fact)), h("dd", { dir: "auto" }, lettered(`${fact.value}${fact.unit === "°" ? "" : " "}${fact.unit}`)))));

function block(part) {
  if (part.kind === "facts") return facts(part.facts, "pairs.facts");
  if (part.kind === "note") return h("p.quiet", lettered(part.text));
  const titles = part.headings.map((heading) => [named(heading), heading.unit && h("span.unit", lettered(heading.unit))]);
  const numbers = part.widths.length ? [] : titles.map((_, column) => column);
  return table("Results", titles, part.rows.map((row) => row.map(lettered)), numbers);
}

const hasContent = (part) => (part.rows ?? part.facts ?? [part]).length > 0;

export class Findings {
  element = h("section.findings", h("h2", "Results"), h("p.quiet", "Analysing…"));
  opened = new Map();
  plots = [];

  constructor(path) {
    this.path = path;
    this.source = new Source((found) => this.show(found), (problem) => this.show({ problem }));
  }

  update(live, running) {
    if (live.connected) this.source.want(this.path, live.edition, running ? 10000 : Infinity);
  }

  grid(plots) {
    this.plots.push(new Plots().show(plots));
    return this.plots.at(-1).element;
  }

  section({ title, blocks, in_summary: first }) {
    const parts = [];
    for (const part of blocks.filter(hasContent)) {
      if (part.kind !== "plot") parts.push(block(part));
      else if (Array.isArray(parts.at(-1))) parts.at(-1).push(part);
      else parts.push([part]);
    }
    const attributes = { open: this.opened.get(title) ?? first, ontoggle: (event) => this.opened.set(title, event.target.open) };
    return parts.length > 0 && h("details", attributes, h("summary", lettered(title)), parts.map((part) => (Array.isArray(part) ? this.grid(part) : part)));
  }

  show(found) {
    for (const plots of this.plots.splice(0)) plots.close();
    if (found.problem) return fill(this.element, h("h2", "Results"), h("p", `There are none yet: ${found.problem}`));
    fill(
      this.element,
      h("h2", "Results"),
      h("p.quiet", lettered(found.method)),
      facts(found.headlines, "headlines"),
      found.warnings.length > 0 && h("ul.warnings", found.warnings.map(({ message }) => h("li", `▲ ${message}`))),
      found.main_plot && h("div.main-plot", this.grid([{ ...found.main_plot, wide: true }])),
      found.sections.map((section) => this.section(section)),
    );
  }

  close() {
    this.source.path = null;
    for (const plots of this.plots) plots.close();
  }
}
