// Plots, described as the report describes its own. uPlot rules the axes; the lines are drawn here, since a stress
// path or an unloading loop turns back on itself, which its series cannot.

import { fill, h } from "./dom.js";
import { figures } from "./words.js";

const COLOURS = ["#12355b", "#a63a1e", "#25683c", "#6a3d8f", "#7a5c00", "#333333"];
const DASHES = [[], [7, 3], [8, 3, 2, 3], [2, 3], [12, 3]];
const CORNERS = [16, 4, 3, 5, 6]; // of each series' marker
const MOST_MARKERS = 45;
const FONT = "12px system-ui, sans-serif";

/** The report's text marks a subscript with two control characters. */
export const lettered = (text) => text.split(/\x0e(.*?)\x0f/).map((part, index) => (index % 2 ? h("sub", part) : part));
const unmarked = (text) => text.replace(/[\x0e\x0f]/g, "");

function look({ pen, series = 0 }) {
  const [colour, dash, corners] = [COLOURS, DASHES, CORNERS].map((looks) => looks[series % looks.length]);
  return {
    readings: { colour, width: 1.5, corners },
    points: { colour, corners },
    curve: { colour, width: 1.5, dash },
    fit: { colour: "#000", width: 2, dash },
    construction: { colour: COLOURS[1], width: 1.3, dash: DASHES[(series + 1) % DASHES.length] },
    guide: { colour: "#666", width: 1, dash },
    pick: { colour: "#000", corners, solid: true },
    left_out: { colour: COLOURS[1], corners: 4, cross: true },
  }[pen] ?? { colour, width: 1 };
}

function stroke(context, points, { colour, width, dash = [], corners, solid, cross }, scale) {
  Object.assign(context, { strokeStyle: colour, fillStyle: solid ? colour : "#fff", lineJoin: "round" });
  if (width) {
    context.lineWidth = width * scale;
    context.setLineDash(dash.map((length) => length * scale));
    context.beginPath();
    points.forEach((point, index) => point && context[points[index - 1] ? "lineTo" : "moveTo"](...point));
    context.stroke();
  }
  if (!corners) return;
  context.setLineDash([]);
  context.lineWidth = 1.3 * scale;
  const [every, radius] = [width ? Math.ceil(points.length / MOST_MARKERS) : 1, (corners > 9 ? 3.2 : 4.4) * scale];
  for (const [x, y] of points.filter((point, index) => point && index % every === 0)) {
    context.beginPath();
    for (let corner = 0; corner < corners; corner++) {
      const angle = (2 * Math.PI * (corner + (cross ? 0.5 : 0))) / corners;
      if (cross) context.moveTo(x, y);
      context.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
    }
    context.closePath();
    context.fill();
    context.stroke();
  }
}

function swatch(line) {
  const canvas = h("canvas", { width: 56, height: 24 });
  const style = look(line);
  stroke(canvas.getContext("2d"), [[0, 12], [56, 12]], { ...style, corners: 0 }, 2);
  stroke(canvas.getContext("2d"), [[28, 12]], { ...style, width: 0 }, 2);
  return canvas;
}

const along = (axis, value) => (value === null ? NaN : axis.logarithmic ? Math.log10(value) : value);
const back = (axis, place) => (axis.logarithmic ? 10 ** place : place);

function placed(plot, line) {
  const points = line.x.map((x, index) => [along(plot.x, x), along(plot.y, line.y[index])]);
  return points.map((point) => (point.every(Number.isFinite) ? point : null));
}

function span(places, axis, margin) {
  let [low, high] = places.length ? [Math.min(...places), Math.max(...places)] : [0, 1];
  if (axis.from_zero && !axis.logarithmic) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  // A steady channel's last digit is not magnified into a storm.
  const least = axis.logarithmic ? 1.1 : (axis.least_span ?? 0);
  const spare = Math.max((high - low) * margin, (least - (high - low)) / 2) || Math.abs(high) * margin || 1;
  if (axis.from_zero && low === 0) return [0, axis.up_to ?? high + spare];
  return [low - spare, axis.up_to ? along(axis, axis.up_to) : high + spare];
}

function rulings(axis, low, high, room) {
  if (!axis.logarithmic) {
    const rough = (high - low) / Math.max(3, room);
    const step = [1, 2, 5, 10].map((each) => each * 10 ** Math.floor(Math.log10(rough))).find((each) => each >= rough);
    const first = Math.ceil(low / step - 1e-9);
    return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
  }
  const steps = [[1, 2, 5], [1, 3]].find(({ length }) => (high - low) * length <= room * 1.3) ?? [1];
  const stride = Math.max(1, Math.ceil((high - low) / room / 1.3));
  const places = [];
  for (let power = Math.floor(low); power <= high; power += stride) places.push(...steps.map((step) => power + Math.log10(step)));
  return places.filter((place) => place >= low && place <= high);
}

class Figure {
  constructor() {
    [this.title, this.frame, this.key] = [h("figcaption"), h("div.frame", { role: "img" }), h("ul.key")];
    [this.across, this.upward, this.readout] = [h("p.across"), h("p.upward"), h("span.readout")];
    this.element = h("figure", this.title, h("div.over", this.upward, this.readout), this.frame, this.across, this.key);
    this.sizes = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    this.sizes.observe(this.frame);
  }

  show(plot) {
    const text = JSON.stringify(plot);
    if (text === this.text) return;
    if (this.plot && this.plot.y.downwards !== plot.y.downwards) this.dropChart();
    Object.assign(this, { plot, text, lines: plot.lines.map((line) => placed(plot, line)) });
    const framed = this.lines.filter((_, index) => !["construction", "guide", "fit"].includes(plot.lines[index].pen));
    const end = plot.x.up_to ? along(plot.x, plot.x.up_to) : Infinity;
    this.points = (framed.length ? framed : this.lines).flat().filter((point) => point && point[0] <= end);
    fill(this.title, lettered(plot.title));
    fill(this.across, lettered(plot.x.label));
    fill(this.upward, lettered(plot.y.label));
    fill(this.key, plot.lines.filter((line) => line.label).map((line) => h("li", swatch(line), h("span", lettered(line.label)))));
    const what = `${plot.y.label} against ${plot.x.label}, ${this.points.length} points`;
    this.frame.setAttribute("aria-label", unmarked(what));
    this.element.classList.toggle("wide", Boolean(plot.wide));
    this.draw();
  }

  draw() {
    const size = { width: this.frame.clientWidth, height: this.frame.clientHeight };
    if (!size.width || !this.plot) return;
    const { x, y, one_scale: oneScale } = this.plot;
    const room = [size.width - 56 - 18, size.height - 26 - 8];
    this.spans = [span(this.points.map((p) => p[0]), x, 0.04), span(this.points.map((p) => p[1]), y, oneScale ? 0.2 : 0.08)];
    if (oneScale) {
      const scale = Math.max(...this.spans.map(([low, high], index) => (high - low) / room[index]));
      this.spans = this.spans.map(([low], index) => [low, low + scale * room[index]]);
    }
    const axis = (name, index, thickness, gap) => ({
      size: thickness,
      font: FONT,
      stroke: "#333",
      gap: 2,
      ticks: { size: 4, stroke: "#888", width: 1 },
      grid: { stroke: "#e1e4e8", width: 1 },
      space: 1,
      splits: (chart) => rulings(this.plot[name], ...this.spans[index], chart.bbox[index ? "height" : "width"] / devicePixelRatio / gap),
      values: (_, places) => places.map((place) => figures(back(this.plot[name], place))),
    });
    if (this.chart) {
      this.chart.setSize(size);
      this.chart.setData(this.spans);
      return;
    }
    const options = {
      ...size,
      padding: [8, 18, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      series: [{}, { paths: () => null, points: { show: false } }],
      scales: { x: { time: false, range: () => this.spans[0] }, y: { dir: y.downwards ? -1 : 1, range: () => this.spans[1] } },
      axes: [axis("x", 0, 26, 58), axis("y", 1, 56, 32)],
      hooks: { draw: [(chart) => this.drawLines(chart)] },
    };
    this.chart = new uPlot(options, this.spans, this.frame);
    this.chart.over.onpointermove = this.chart.over.onpointerdown = (event) => this.read(event);
    this.chart.over.onpointerleave = (event) => event.pointerType === "mouse" && fill(this.readout);
  }

  drawLines(chart) {
    const { ctx: context, bbox: box } = chart;
    const [scale, spill] = [devicePixelRatio, 5 * devicePixelRatio];
    context.save();
    Object.assign(context, { strokeStyle: "#888", lineWidth: scale }).setLineDash([]);
    context.strokeRect(box.left, box.top, box.width, box.height);
    context.beginPath();
    context.rect(box.left - spill, box.top - spill, box.width + 2 * spill, box.height + 2 * spill);
    context.clip();
    this.lines.forEach((points, index) => {
      const onCanvas = points.map((point) => point && [chart.valToPos(point[0], "x", true), chart.valToPos(point[1], "y", true)]);
      stroke(context, onCanvas, look(this.plot.lines[index]), scale);
    });
    context.restore();
  }

  read({ offsetX, offsetY }) {
    const distance = ([x, y]) => Math.hypot(this.chart.valToPos(x, "x") - offsetX, this.chart.valToPos(y, "y") - offsetY);
    if (!this.points.length) return;
    const [x, y] = this.points.reduce((best, point) => (distance(point) < distance(best) ? point : best));
    fill(this.readout, `${figures(back(this.plot.y, y), 4)} at ${figures(back(this.plot.x, x), 4)}`);
  }

  dropChart() {
    this.chart?.destroy();
    this.chart = null;
  }

  close() {
    this.sizes.disconnect();
    this.dropChart();
    this.plot = null;
    this.element.remove();
  }
}

/** A grid of plots, each kept from one showing to the next by its name. */
export class Plots {
  element = h("div.plots");
  figures = new Map();

  show(plots) {
    const names = plots.map((plot) => plot.name);
    for (const [name, figure] of this.figures) {
      if (names.includes(name)) continue;
      figure.close();
      this.figures.delete(name);
    }
    plots.forEach((plot, index) => {
      if (!this.figures.has(plot.name)) this.figures.set(plot.name, new Figure());
      const figure = this.figures.get(plot.name);
      if (this.element.children[index] !== figure.element) this.element.insertBefore(figure.element, this.element.children[index] ?? null);
      figure.show(plot);
    });
    return this;
  }

  close() {
    this.show([]);
  }
}
