"use strict";

/** As much of a canvas's 2D context as Chart.js draws lines with. It writes SVG, which Chart.js cannot. */
class SvgContext {
  constructor(width, height) {
    this.canvas = { width, height, style: {}, getContext: () => this };
    this.root = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "Helvetica, Arial, sans-serif" });
    this.ruler = document.createElement("canvas").getContext("2d");
    this.saved = [];
    Object.assign(this, { matrix: new DOMMatrix(), dash: [], path: "", lineWidth: 1, font: "12px sans-serif", textAlign: "left", textBaseline: "alphabetic" });
    this.clearRect();
  }

  save() {
    const { matrix, dash, fillStyle, strokeStyle, lineWidth, font, textAlign, textBaseline } = this;
    this.saved.push({ matrix, dash, fillStyle, strokeStyle, lineWidth, font, textAlign, textBaseline });
  }
  restore() { Object.assign(this, this.saved.pop()); }
  translate(x, y) { this.matrix = this.matrix.translate(x, y); }
  rotate(angle) { this.matrix = this.matrix.rotate((angle * 180) / Math.PI); }
  resetTransform() { this.matrix = new DOMMatrix(); }
  setTransform(...numbers) { this.matrix = new DOMMatrix(numbers); }
  setLineDash(dash) { this.dash = dash; }
  // The axes always span all the data, so nothing needs clipping.
  clip() {}
  clearRect() { this.root.replaceChildren(svg("rect", { width: "100%", height: "100%", fill: "#fff" })); }

  beginPath() { this.path = ""; }
  closePath() { if (this.path) this.path += "Z"; }
  moveTo(x, y) { this.path += `M${x.toFixed(1)},${y.toFixed(1)}`; }
  lineTo(x, y) { this.path += `${this.path ? "L" : "M"}${x.toFixed(1)},${y.toFixed(1)}`; }
  rect(x, y, width, height) {
    this.moveTo(x, y);
    this.path += `h${width}v${height}h${-width}Z`;
  }
  /** Chart.js draws only whole circles here. */
  arc(x, y, radius) {
    this.moveTo(x - radius, y);
    this.path += `a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0`;
  }

  add(tag, attributes, ...children) {
    this.root.append(svg(tag, this.matrix.isIdentity ? attributes : { ...attributes, transform: this.matrix.toString() }, ...children));
  }
  /** SVG 1.1, which LaTeX's converters read, has no colours with alpha. */
  static paint(name, colour) {
    const alpha = /^#[0-9a-f]{8}$/.test(colour) ? parseInt(colour.slice(7), 16) / 255 : null;
    return alpha === null ? { [name]: colour } : { [name]: colour.slice(0, 7), [`${name}-opacity`]: alpha.toFixed(2) };
  }
  fill() { if (this.path) this.add("path", { d: this.path, ...SvgContext.paint("fill", this.fillStyle) }); }
  stroke() {
    if (!this.path) return;
    const dash = this.dash.length > 0 ? { "stroke-dasharray": this.dash.join(" ") } : {};
    this.add("path", { d: this.path, fill: "none", ...SvgContext.paint("stroke", this.strokeStyle), "stroke-width": this.lineWidth, ...dash });
  }
  fillRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }
  strokeRect(...box) {
    this.beginPath();
    this.rect(...box);
    this.stroke();
  }

  measureText(text) {
    this.ruler.font = this.font;
    return this.ruler.measureText(text);
  }
  fillText(text, x, y) {
    const size = Number(/([\d.]+)px/.exec(this.font)[1]);
    const drop = { middle: 0.35, top: 0.8, bottom: -0.2 }[this.textBaseline] ?? 0;
    const anchor = { center: "middle", right: "end" }[this.textAlign] ?? "start";
    this.add("text", { x: x.toFixed(1), y: (y + drop * size).toFixed(1), fill: this.fillStyle, "font-size": size, "text-anchor": anchor }, String(text));
  }
}

function chartAsSvg(config, width = 760, height = 440) {
  const context = new SvgContext(width, height);
  const options = { ...config.options, responsive: false, devicePixelRatio: 1, events: [] };
  // A line with segments is drawn point by point, and not through a Path2D, which cannot be read back.
  const datasets = config.data.datasets.map((dataset) => ({ ...dataset, segment: {} }));
  const chart = new Chart(context.canvas, { type: config.type, data: { datasets }, options, platform: Chart.BasicPlatform });
  context.clearRect();
  chart.draw();
  const text = new XMLSerializer().serializeToString(context.root);
  chart.destroy();
  return text;
}
