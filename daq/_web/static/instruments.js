// Raw values, error rates and calibrations.

import { zeroButton } from "./actions.js";
import { Source } from "./connection.js";
import { h, refresh, table } from "./dom.js";
import { figures, number, roleWords, unitWords } from "./words.js";

const SOON = 30; // days

function dueWords({ days_left: days }) {
  if (days === null) return "no date set";
  if (days < 0) return h("strong.fault", `✖ overdue by ${-days} d`);
  return days <= SOON ? h("strong", `▲ due in ${days} d`) : `in ${days} d`;
}

export function instrumentsPage() {
  const element = h("div", h("h1", "Instruments"));
  const source = new Source((found) => show((health = found)), () => {});
  let live, health;

  function channelRow(each) {
    const { rig, channel, raw, value, unit, quality, polls, failures } = each;
    const look = quality === "stale" ? "span.value.stale" : "span.value";
    return [
      h("strong", `${rig} ${roleWords(channel).toLowerCase()}`),
      [`${each.instrument}.${each.point}`, h("span.unit", [each.profile, `on ${each.bus}`].filter(Boolean).join(" "))],
      [h("span.narrow", "raw "), raw === null ? "–" : h(look, figures(raw, 10))],
      value === null ? "–" : h(look, `${number(value, unit)} ${unitWords(unit)}`),
      quality === "good" ? "good" : h("span.fault", `✖ ${quality}${each.detail ? `: ${each.detail}` : ""}`),
      [h("span.narrow", "failed polls "), `${polls ? figures((100 * failures) / polls, 2) : 0} % (${failures} of ${polls})`],
      zeroButton(live, rig, channel, roleWords(channel)),
    ];
  }

  function show() {
    const titles = ["Channel", "Point", "Raw", "Value", "Quality", "Failed polls", ""];
    const sensors = health.sensors.map((each) => [each.sensor, each.serial, each.channels.join(", "), each.calibrated, each.due, dueWords(each)]);
    const late = health.sensors.filter(({ days_left: days }) => days !== null && days <= SOON).length;
    refresh(
      element,
      h("h1", "Instruments"),
      late > 0 && h("p.need", { key: "late" }, `▲ Calibrations overdue or due within ${SOON} days: ${late}. They are listed below.`),
      h("div.stacked.channels", table("Channels", titles, health.channels.map(channelRow), [2, 3, 5])),
      h("p.quiet", "Polls are counted from when the daemon started."),
      h("h2", "Calibrations"),
      sensors.length
        ? table("Calibrations", ["Sensor", "Serial", "Used for", "Calibrated", "Due", ""], sensors)
        : h("p.quiet", "The lab file names no calibrated sensors."),
    );
  }

  function update(now) {
    live = now;
    if (live.connected) source.want("api/instruments", live.edition, 500);
    if (health) show();
  }

  return { title: "Instruments", element, update };
}
