// Form fields that stand for keys of a sheet. The daemon checks them; here they only gain their units.

import { fill, h } from "./dom.js";

const NUMBER = /^[-+]?[\p{Nd}.,٫]+(e[-+]?\d+)?$/iu;

export const SAMPLE = [
  { key: "sample.project", label: "Project" },
  { key: "sample.project_id", label: "Project number" },
  { key: "sample.location", label: "Location" },
  { key: "sample.borehole", label: "Borehole" },
  { key: "sample.id", label: "Sample", hint: "Runs on one sample make a set" },
  { key: "sample.type", label: "Sample type", hint: "As AGS4 has it: U, B, D…" },
  { key: "sample.depth", label: "Depth", unit: "m" },
  { key: "operator", label: "Operator" },
  { key: "sample.description", label: "Description", wide: true },
];

/**
 * {key, label, unit, list, choices, hint, wide}. A bare number takes `unit`; any other unit may be typed.
 * A list is parted by semicolons, or by commas with a space, so that "20,5" is never taken for two numbers.
 */
export class Field {
  constructor(spec) {
    this.spec = spec;
    const id = `field-${spec.key}`;
    const attributes = { id, name: spec.key, "aria-describedby": `${id}-hint ${id}-fault` };
    this.input = spec.choices
      ? h("select", attributes, Object.entries(spec.choices).map(([value, words]) => h("option", { value }, words)))
      : h("input", { ...attributes, autocomplete: "off", dir: spec.unit ? null : "auto" });
    this.fault = h("p.fault", { id: `${id}-fault` });
    const label = h("label", { for: id }, spec.label, spec.unit && h("span.quiet", ` (${spec.unit})`));
    this.element = h(spec.wide ? "div.field.wide" : "div.field", label, this.input, h("p.hint", { id: `${id}-hint` }, spec.hint), this.fault);
  }

  get value() {
    const { unit, list } = this.spec;
    const quantity = (text) => (unit && NUMBER.test(text) ? `${text} ${unit}` : text);
    const text = this.input.value.trim();
    if (!text || !list) return text ? quantity(text) : null;
    const parts = text.split(/;|,\s|,$/).flatMap((part) => {
      const words = part.trim().split(/\s+/);
      return words.every((word) => NUMBER.test(word)) ? words : [part.trim()];
    });
    return parts.filter(Boolean).map(quantity);
  }

  set value(written) {
    const bare = (text) => (text.endsWith(` ${this.spec.unit}`) ? text.slice(0, -this.spec.unit.length - 1) : text);
    this.input.value = [written ?? []].flat().map(bare).join("; ");
  }

  mark(messages) {
    fill(this.fault, messages.length > 0 && `✖ ${messages.join(" ")}`);
    this.input.setAttribute("aria-invalid", messages.length > 0);
  }
}

export const valueAt = (data, key) => key.split(".").reduce((inner, part) => inner?.[part], data);

/** Puts each fault beside its field, and gives the words of those that have none. */
export function markFaults(fields, faults, shown = () => true) {
  const owner = ({ key, message }) =>
    fields.find(({ spec }) => key === spec.key || key.startsWith(`${spec.key}.`)) ??
    fields.find(({ spec }) => key && spec.key === `${key}.${message.split(" ")[0]}`);
  for (const field of fields) {
    field.mark(shown(field) ? faults.filter((fault) => owner(fault) === field).map((fault) => fault.message) : []);
  }
  return faults.filter((fault) => !owner(fault)).map(({ key, message }) => (key ? `${key}: ${message}` : message));
}

export const group = (legend, fields) => h("fieldset", h("legend", legend), h("div.fields", fields.map((field) => field.element)));
