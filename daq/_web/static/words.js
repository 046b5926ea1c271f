// Numbers, times and names as a person reads them.

export const TESTS = {
  oedometer: "Oedometer",
  triaxial: "Triaxial",
  unconfined: "Unconfined compression",
  direct_shear: "Direct shear",
};

const PLACES = { mm: 3, kN: 4, kPa: 1, cm3: 3, degC: 1 };
const UNITS = { cm3: "cm³", degC: "°C" };

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const roleWords = (role) => capital(role.replaceAll("_", " "));
export const testWords = (test) => (Object.hasOwn(TESTS, test) ? TESTS[test] : (test ?? ""));
export const unitWords = (unit) => (Object.hasOwn(UNITS, unit) ? UNITS[unit] : (unit ?? ""));
export const withUnit = (name, unit) => (unit ? `${name} (${unitWords(unit)})` : name);
export const figures = (value, count = 6) => String(Number(value.toPrecision(count))).replace(/^-/, "−");

export function number(value, unit) {
  if (!Object.hasOwn(PLACES, unit)) return figures(value);
  return value.toFixed(PLACES[unit]).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

export function duration(seconds) {
  if (seconds < 59.5) return `${seconds < 10 ? figures(seconds, 2) : Math.round(seconds)} s`;
  const scales = [[3600, "min", 60, "s", 1], [172800, "h", 3600, "min", 60], [Infinity, "d", 86400, "h", 3600]];
  const [, large, size, small, step] = scales.find(([limit, , , , step]) => seconds < limit - step / 2);
  const whole = Math.round(seconds / step) * step;
  const rest = (whole % size) / step;
  return `${Math.floor(whole / size)} ${large}${rest ? ` ${rest} ${small}` : ""}`;
}

export function durationRange(least, most) {
  if (least === most) return least === null ? "not known" : least ? duration(least) : "brief";
  if (most === null) return least ? `${duration(least)} or more` : "not known";
  return least ? `${duration(least)} to ${duration(most)}` : `up to ${duration(most)}`;
}

/** Both times are the daemon's. The browser's clock may be wrong, and a simulated one runs fast. */
export const secondsBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 1000;

const DAY = { weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", hourCycle: "h23" };
const dayFormat = new Intl.DateTimeFormat("en-GB", DAY);
const stampFormat = new Intl.DateTimeFormat("sv-SE", { dateStyle: "short", timeStyle: "medium" });
const formatted = (format, utc) => (Number.isNaN(Date.parse(utc)) ? "" : format.format(new Date(utc)));
export const dayAndTime = (utc) => formatted(dayFormat, utc);
export const stamp = (utc) => formatted(stampFormat, utc);

export function sampleWords(sample) {
  const parts = ["project", "location", "borehole", "id", "depth"].map((key) => sample?.[key]);
  // Each is isolated, or a right-to-left name would turn the whole line round.
  return parts.filter(Boolean).map((part) => `\u2068${part}\u2069`).join(" · ");
}

export const address = (...parts) => parts.map(encodeURIComponent).join("/");
