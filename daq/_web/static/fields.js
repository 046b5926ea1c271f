// Form fields that stand for keys of a sheet. The daemon checks them; here they only gain their units.

import { fill, h } from "./dom.js";

const NUMBER = /^[-+]?[\p{Nd}.,٫]+(e[-+]?\d+)?$/iu;

export const SIZE = [
  { key: "specimen.diameter", label: "Diameter", unit: "mm", list: true, hint: "One measurement, or several: 50.1; 49.9; 50.0" },
  { key: "specimen.width", label: "Width", unit: "mm", list: true, hint: "Of a square box, in place of a diameter", tests: ["direct_shear"] },
  { key: "specimen.height", label: "Height", unit: "mm", list: true },
];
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
    this.element = h(spec.wide ? "div.field.wide" : "div.field", label, this.input, h("div", this.fault, h("p.hint", { id: `${id}-hint` }, spec.hint)));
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
    // In "0.5; 1; 2 kgf/cm2" the first two are not meant in kPa. Left bare, they are refused.
    const mixed = parts.some((part) => part && !NUMBER.test(part) && !part.endsWith(unit));
    return parts.filter(Boolean).map((part) => (mixed ? part : quantity(part)));
  }

  set value(written) {
    const bare = (text) => (text.endsWith(` ${this.spec.unit}`) ? text.slice(0, -this.spec.unit.length - 1) : text);
    const parts = [written ?? []].flat();
    const alike = parts.every((part) => bare(part) !== part);
    this.input.value = (alike ? parts.map(bare) : parts).join("; ");
  }

  mark(messages) {
    fill(this.fault, messages.length > 0 && `✖ ${messages.join(" ")}`);
    this.input.setAttribute("aria-invalid", messages.length > 0);
  }
}

export const valueAt = (data, key) => key.split(".").reduce((inner, part) => inner?.[part], data);

/** Puts each fault beside its field, and gives the words of those that have none. A field notes whether it `failed`. */
export function markFaults(fields, faults, shown = () => true) {
  const owner = ({ key, message }) =>
    fields.find(({ spec }) => key === spec.key || key.startsWith(`${spec.key}.`)) ??
    fields.find(({ spec }) => key && spec.key === `${key}.${message.split(" ")[0]}`);
  for (const field of fields) {
    const own = faults.filter((fault) => owner(fault) === field);
    field.failed = own.length > 0;
    // One message will do for a list, whose entries tend to share a fault.
    field.mark(shown(field) ? own.slice(0, field.spec.list ? 1 : undefined).map((fault) => fault.message) : []);
  }
  return faults.filter((fault) => !owner(fault)).map(({ key, message }) => (key ? `${key}: ${message}` : message));
}

export const group = (legend, fields) => h("fieldset", h("legend", legend), h("div.fields", fields.map((field) => field.element)));
