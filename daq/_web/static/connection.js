// Talking to the server: the token, requests, and saying so when it cannot be reached.

import { fill, h, refresh } from "./dom.js";
import { duration } from "./words.js";

const PERIOD = 1000; // ms. Pages ask rather than hold a stream open, of which a browser allows a host only six.
const PATIENCE = 4000; // ms
const STORE = `soildaq token ${location.pathname}`;

let token = new URLSearchParams(location.search).get("token");
if (token) history.replaceState(null, "", location.pathname + location.hash);
remember(token);

function remember(given) {
  try {
    if (given) localStorage.setItem(STORE, given);
    token = given || localStorage.getItem(STORE);
  } catch {
    token = given; // storage is switched off
  }
}

export class Refused extends Error {
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

export async function request(path, options = {}) {
  const headers = { "Content-Type": "application/json" };
  if (/^[\x21-\x7e]+$/.test(token ?? "")) headers.Authorization = `Bearer ${token}`;
  let response;
  try {
    response = await fetch(path, { ...options, headers });
  } catch {
    throw new Error("the daemon did not answer. Look at the rig's state before trying again.");
  }
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refused(response.status, body.detail ?? response.statusText);
}

export const get = async (path, patience = 120000) =>
  (await request(path, { signal: AbortSignal.timeout(patience) })).json();

export const post = async (path, body) =>
  (await request(path, { method: "POST", body: JSON.stringify(body), signal: AbortSignal.timeout(60000) })).json();

/** Keeps one address's answer in view. `show` is called when it changes, and `fail` when it is refused. */
export class Source {
  constructor(show, fail) {
    Object.assign(this, { show, fail, at: -Infinity });
  }

  /** Fetches again if `path` or `edition` is new, or the answer is older than `age` ms. */
  async want(path, edition, age = Infinity) {
    if (document.hidden && this.path) return; // a tab in the background costs the daemon nothing more
    const known = path === this.path && edition === this.edition;
    if (path === this.path && (this.busy || (known && performance.now() - this.at < age))) return;
    Object.assign(this, { path, edition, busy: true });
    let text;
    try {
      text = await (await request(path, { signal: AbortSignal.timeout(120000) })).text();
    } catch (error) {
      if (path !== this.path) return;
      if (!(error.status < 500)) this.edition = NaN;
      this.text = null;
      if (error instanceof Refused) this.fail(error.message);
    }
    if (path !== this.path) return;
    Object.assign(this, { busy: false, at: performance.now() });
    if (text !== undefined && text !== this.text) this.show(JSON.parse((this.text = text)));
  }
}

/** Calls `show(data, connected)` each second. Gives a function that asks at once. */
export function follow(path, server, show) {
  let data, heard, timer;
  let asked = 0;
  async function look() {
    clearTimeout(timer);
    const turn = ++asked;
    // A phone that wakes must not pass off what it showed before it slept.
    if (Date.now() - heard > 2 * PATIENCE) document.body.classList.add("lost");
    const outcome = await get(path, PATIENCE).catch((error) => error);
    if (turn !== asked) return;
    timer = setTimeout(look, PERIOD);
    const connected = !(outcome instanceof Error);
    if (connected) [data, heard] = [outcome, Date.now()];
    const locked = outcome.status === 401;
    if (locked) askForToken("This page needs a token.");
    const since = heard ? ` What is shown is ${duration(Math.round((Date.now() - heard) / 1000))} old.` : "";
    const words = h("p", h("strong", `✖ No connection to ${server}.`), h("span", { "aria-hidden": "true" }, since));
    refresh(document.getElementById("banner"), !connected && !locked && [words, h("p", "Trying again by itself.")]);
    document.body.classList.toggle("lost", !connected);
    if (data) show(data, connected);
    if (!connected) document.title = "No connection · soildaq";
  }
  document.addEventListener("visibilitychange", () => document.hidden || look());
  look();
  return look;
}

export function askForToken(reason) {
  const place = document.getElementById("access");
  if (place.reason === reason) return;
  place.reason = reason;
  const input = h("input", { id: "token", type: "password", autocomplete: "off", required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    remember(input.value.trim().split("token=").pop());
    location.reload();
  };
  const label = h("label", { for: "token" }, "Paste the link printed at the start, or its token");
  const form = h("form.inline", { onsubmit }, label, input, h("button.plain", "Unlock"));
  fill(place, reason && h("details", { open: reason.includes("needs") }, h("summary", reason), form));
}
