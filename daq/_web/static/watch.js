// Every laboratory on a broker.

import { badge, byUrgency, card, needsSomeone } from "./cards.js";
import { askForToken, follow } from "./connection.js";
import { h, refresh } from "./dom.js";
import { duration } from "./words.js";

const WHY = {
  gone: "Its daemon has died, or its PC has lost power or the network.",
  stopped: "Its daemon was stopped.",
  silent: "Nothing is coming from its daemon.",
};

function laboratory([name, lab]) {
  const heard = lab.heard_s === null ? "" : ` Last heard ${duration(Math.round(lab.heard_s))} ago.`;
  const cards = byUrgency(lab.rigs).map(([rig, status]) => card(rig, status, status.utc));
  return h(
    lab.state === "online" ? "section.laboratory" : "section.laboratory.absent",
    { key: name, "aria-label": name },
    h("div.heading", h("h1", name), badge(lab.state)),
    lab.state !== "online" && h("p.need", { key: "why" }, `${WHY[lab.state]}${heard}${cards.length ? " Below is how it was last seen." : ""}`),
    h("div.cards", cards),
  );
}

follow("page/live", "soildaq watch", ({ broker, trouble, laboratories }, connected) => {
  const labs = Object.entries(laboratories);
  const needy = labs.filter(([, lab]) => lab.state === "gone" || Object.values(lab.rigs).some(needsSomeone)).length;
  document.title = `${needy ? `(${needy}) ` : ""}soildaq watch`;
  if (connected) askForToken("");
  refresh(
    document.querySelector("main"),
    trouble && h("div.prompt.alarm", { key: "trouble", role: "alert" }, h("p", `✖ No connection to ${broker}: ${trouble}`)),
    labs.length ? labs.map(laboratory) : !trouble && h("p.quiet", `No laboratory has been heard on ${broker} yet.`),
  );
});
