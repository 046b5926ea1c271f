// The operator's buttons. Each sends what was on the screen, and the daemon refuses it if the rig has moved on.

import { post } from "./connection.js";
import { ask, button, say } from "./dom.js";
import { address } from "./words.js";

const SETTLING = 700; // ms for a person to notice that what is under their finger has changed
const pending = new Set();

/** Tells whether something has stayed the same for long enough to be acted on. */
export class Steadiness {
  holds(signature) {
    if (signature !== this.signature) this.since = this.signature === undefined ? -Infinity : performance.now();
    this.signature = signature;
    return performance.now() - this.since > SETTLING;
  }
}

export const place = (rig) => JSON.stringify([rig.run, rig.stage, rig.prompt_id, rig.state, rig.alarm]);

export async function act(live, name, action, body) {
  const key = `${name} ${action}`;
  if (pending.has(key)) return false;
  pending.add(key);
  try {
    say((await post(`api/rigs/${address(name, action)}`, body)).message);
    return true;
  } catch (error) {
    say(error.message, true);
    return false;
  } finally {
    await live.look();
    pending.delete(key);
  }
}

/** What answers the rig's need, if anything does. */
export function answerButton(live, name, rig, steady) {
  const [seen, options] = [{ run: rig.run, stage: rig.stage }, { usable: live.mayAct && steady, look: "primary" }];
  if (rig.halted) return button("Resume", () => act(live, name, "resume", seen), options);
  return rig.prompt && button("Confirm", () => act(live, name, "confirm", { ...seen, prompt_id: rig.prompt_id }), options);
}

export function otherButtons(live, name, rig) {
  const [seen, usable] = [{ run: rig.run, stage: rig.stage }, live.mayAct];
  const checked = (action, ...question) => async () => (await ask(...question)) && act(live, name, action, seen);
  if (!rig.run) {
    const free = checked("abort", `Free ${name}?`, "Its unfinished run will not be resumed. The file stays.", "Free it");
    return rig.state === "alarm" && button("Free the rig…", free, { usable, look: "danger" });
  }
  const next = checked("next", `End “${rig.stage_name}” now?`, "The test goes on to the next stage, and cannot go back.", "End the stage");
  const stays = "It cannot be resumed. Motors stop, pressures and stress stay as they are, and all readings are kept.";
  return [
    button("Pause", () => act(live, name, "pause", seen), { usable: usable && rig.state !== "paused" }),
    button("Next stage…", next, { usable }),
    button("Abort…", checked("abort", `Abort the test on ${name}?`, stays, "Abort the test"), { usable, look: "danger" }),
  ];
}

/** There is none for a channel whose zero the test depends on. */
export function zeroButton(live, name, role, words) {
  const { run = null, measuring = [] } = live.rigs[name] ?? {};
  if (!live.operator || measuring.includes(role)) return null;
  const effect = `What it measures now will read as 0${run ? ", in the test that is running too" : ""}.`;
  const zero = async () =>
    (await ask(`Zero ${name}'s ${words.toLowerCase()}?`, effect, "Zero it")) &&
    act(live, name, "zero", { text: role, run });
  return button("Zero…", zero, { usable: live.mayAct, look: "plain.small", name: `Zero ${name} ${words.toLowerCase()}` });
}
