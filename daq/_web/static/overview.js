// Every rig, the most urgent first.

import { Steadiness, answerButton, place } from "./actions.js";
import { byUrgency, card, needsSomeone } from "./cards.js";
import { h, refresh } from "./dom.js";
import { address } from "./words.js";

export function overviewPage() {
  const [element, order, places] = [h("div"), new Steadiness(), new Map()];

  function update(live) {
    const rigs = byUrgency(live.rigs);
    const urgent = rigs.filter(([, rig]) => rig.prompt || rig.alarm || rig.halted).map(([name]) => name);
    const inPlace = order.holds(urgent.join());
    const cards = rigs.map(([name, rig]) => {
      if (!places.has(name)) places.set(name, new Steadiness());
      const steady = places.get(name).holds(place(rig)) && inPlace;
      const start = rig.state === "idle" && live.operator && h("a.button.plain", { href: `#/start/${address(name)}` }, "Start a test");
      const title = h("a", { href: `#/rig/${address(name)}` }, name);
      return card(name, rig, live.utc, { title, action: answerButton(live, name, rig, steady) || start });
    });
    const [waiting, testing] = [needsSomeone, (rig) => rig.run].map((test) => rigs.filter(([, rig]) => test(rig)).length);
    const summary = `${testing} of ${rigs.length} testing; ${waiting || "none"} ${waiting > 1 ? "need" : "needs"} someone.`;
    const heading = h("div.heading", h("h1", "Rigs"), h("p.quiet", rigs.length ? summary : "The lab file has no rigs."));
    refresh(element, heading, h("div.cards", cards));
  }

  return { title: "Rigs", element, update };
}
