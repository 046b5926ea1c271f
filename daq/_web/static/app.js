// The dashboard. A page is {title, element, update(live), close()}, chosen by the address after the "#".

import { needsSomeone } from "./cards.js";
import { askForToken, follow } from "./connection.js";
import { fill, refresh } from "./dom.js";
import { instrumentsPage } from "./instruments.js";
import { overviewPage } from "./overview.js";
import { rigPage } from "./rig.js";
import { runPage, setPage } from "./run.js";
import { runsPage } from "./runs.js";
import { startPage } from "./start.js";

const PAGES = new Map([
  ["rig", [rigPage, "#/"]],
  ["start", [startPage, "#/start"]],
  ["runs", [runsPage, "#/runs"]],
  ["run", [runPage, "#/runs"]],
  ["set", [setPage, "#/runs"]],
  ["instruments", [instrumentsPage, "#/instruments"]],
]);
const main = document.querySelector("main");
let page, live;

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function turn() {
  const [, kind, name = ""] = location.hash.split("/");
  const [make, section] = PAGES.get(kind) ?? [overviewPage, "#/"];
  page?.close?.();
  page = make(decoded(name));
  fill(main, page.element);
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === section ? "page" : null;
  if (live) show();
}

function show() {
  const needy = Object.values(live.rigs).filter(needsSomeone).length;
  document.title = `${needy ? `(${needy}) ` : ""}${page.title} · ${live.laboratory}`;
  refresh(document.getElementById("laboratory"), live.laboratory, live.simulated && live.laboratory !== "simulated" && " (simulated)");
  if (live.connected) askForToken(live.operator ? "" : "View only. Unlock to operate.");
  page.update(live);
}

addEventListener("hashchange", () => {
  turn();
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
});
turn();
const look = follow("page/live", "the daemon", (status, connected) => {
  live = { ...status, connected, mayAct: connected && status.operator, look };
  show();
});
