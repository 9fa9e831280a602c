"use strict";

const FONT = { size: 13, family: "Helvetica, Arial, sans-serif", line: 18 };
// The library's styles are in points, for type of 7 points.
const STYLE_ZOOM = 1.8;
const MOST_MARKERS = 60;

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `${FONT.size}px ${FONT.family}` });
const widthOf = (text) => ruler.measureText(text).width;
const pathThrough = (spots) => `M${spots.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join("L")}`;

function shortened(text, room) {
  const letters = [...text];
  let kept = Math.min(letters.length >> 1, 100);
  const cut = () => `${letters.slice(0, kept).join("")}…${letters.slice(letters.length - kept).join("")}`;
  if (widthOf(text) <= room) return text;
  while (kept > 0 && widthOf(cut()) > room) kept--;
  return cut();
}

function linesOf(text, room) {
  const lines = [];
  for (const word of text.split(" ").filter(Boolean)) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= room) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((line) => shortened(line, room));
}

/** Lays out a chart as SVG, on a scale that the library has worked out. */
class Picture {
  constructor({ report, plot, chart, xLabel, hidden }, scale, width, series) {
    Object.assign(this, { report, chart, scale, entries: new Map(), spots: [] });
    this.root = svg("svg", { "font-size": FONT.size, "font-family": FONT.family, "stroke-linejoin": "round", role: "group", "aria-label": `${plot.label} against ${xLabel || "protocol"}` });
    const height = Math.min(0.6 * width, 300);
    const yLines = linesOf(plot.label + (scale.withLimits ? ` (dashed: ${plot.limit})` : ""), height + FONT.line);
    this.left = yLines.length * FONT.line + Math.max(...scale.ticks.map(([, text]) => widthOf(text))) + 12;
    this.right = width - 8;
    this.top = this.paragraph(chart.note, this.left, this.legend(series, hidden)) + 8;
    this.bottom = this.top + height;
    yLines.forEach((line, index) => this.text(line, FONT.size + index * FONT.line, (this.top + this.bottom) / 2, "middle", true));
    for (const [share, text] of scale.ticks) {
      const y = this.bottom - share * height;
      this.line([[this.left, y], [this.right, y]], { stroke: "currentColor", "stroke-opacity": 0.13 });
      this.text(text, this.left - 6, y + 0.35 * FONT.size, "end");
    }
    this.line([[this.left, this.top], [this.left, this.bottom], [this.right, this.bottom]], { stroke: "currentColor" });
    const below = this.paragraph(xLabel, (this.left + this.right) / 2, this.xTicks(), "middle");
    const end = Math.ceil(this.paragraph(chart.caption, 0, below + 4) + 6);
    for (const one of series) if (!hidden.has(one.style)) this.draw(one);
    furnish(this.root, { width, height: end, viewBox: `0 0 ${width} ${end}` }, []);
  }

  x(share) {
    return this.left + share * (this.right - this.left);
  }

  shareOf(value) {
    const { isLog, ends: [low, high] } = this.scale;
    return ((isLog ? Math.log10(Math.max(value, 0)) : value) - low) / (high - low);
  }

  y(value) {
    return this.bottom - Math.min(Math.max(this.shareOf(value), 0), 1) * (this.bottom - this.top);
  }

  text(words, x, y, anchor = "start", isUpright = false, parent = this.root) {
    const turn = isUpright ? { transform: `rotate(-90 ${x.toFixed(1)} ${y.toFixed(1)})` } : {};
    parent.append(svg("text", { x: x.toFixed(1), y: y.toFixed(1), fill: "currentColor", "text-anchor": anchor, ...turn }, words));
  }

  /** Returns where it ends, as the next two do. */
  paragraph(words, x, y, anchor = "start") {
    const lines = linesOf(words, this.right - (anchor === "start" ? x : this.left));
    lines.forEach((line, index) => this.text(line, x, y + (index + 1) * FONT.line, anchor));
    return y + lines.length * FONT.line;
  }

  legend(series, hidden) {
    let [x, y] = [this.left, FONT.line];
    for (const { label, style } of series) {
      const text = shortened(label, this.right - this.left - 34);
      const length = 34 + widthOf(text);
      if (x > this.left && x + length > this.right) [x, y] = [this.left, y + FONT.line + 4];
      const entry = svg("g", { opacity: hidden.has(style) ? 0.35 : 1 }, svg("rect", { x, y: y - 15, width: length, height: 21, fill: "none", "pointer-events": "all" }));
      this.stroke(this.group(entry), style, [[x, y - 4.5], [x + 28, y - 4.5]], [[x + 14, y - 4.5]]);
      this.text(text, x + 34, y, "start", false, entry);
      this.entries.set(style, this.root.appendChild(entry));
      x += length + 14;
    }
    return y;
  }

  /** Names that would touch stand upright, and numbers are thinned out. */
  xTicks() {
    const { xTicks, isJoined } = this.chart;
    const isUpright = !isJoined && xTicks.some(([, text]) => widthOf(text) + 6 > (this.right - this.left) / xTicks.length);
    let [end, free] = [this.bottom + FONT.line, 0];
    for (const [share, name] of xTicks) {
      const [x, text] = [this.x(share), shortened(name, isUpright ? 160 : this.right - this.left)];
      const half = (isUpright ? FONT.size : widthOf(text) + 6) / 2;
      if (x - half < free) continue;
      free = x + half;
      this.line([[x, this.bottom], [x, this.bottom + 4]], { stroke: "currentColor" });
      if (isUpright) this.text(text, x + 0.35 * FONT.size, this.bottom + 7, "end", true);
      else this.text(text, Math.min(x, this.right + 8 - half), this.bottom + FONT.line, "middle");
      if (isUpright) end = Math.max(end, this.bottom + 7 + widthOf(text));
    }
    return end;
  }

  group(parent, attributes = {}) {
    return parent.appendChild(svg("g", { class: "coloured", ...attributes }));
  }

  line(spots, attributes, parent = this.root, dashes = []) {
    const dashed = dashes.length > 0 ? { "stroke-dasharray": dashes.map((length) => (length * STYLE_ZOOM).toFixed(1)).join(" ") } : {};
    if (spots.length > 1) parent.append(svg("path", { d: pathThrough(spots), fill: "none", ...attributes, ...dashed }));
  }

  stroke(parent, style, spots, marked) {
    const { colour, marker, dashes } = this.report.styles[style];
    this.line(spots, { stroke: colour, "stroke-width": 2.2 }, parent, dashes);
    const outlines = marked.map(([x, y]) => `${pathThrough(marker.map(([across, down]) => [x + across * STYLE_ZOOM, y + down * STYLE_ZOOM]))}Z`);
    if (outlines.length > 0) parent.append(svg("path", { d: outlines.join(""), fill: colour }));
  }

  draw({ label, style, points, fits }) {
    const { colour } = this.report.styles[style];
    const parent = this.group(this.root, { "data-series": label });
    const isJoined = this.chart.isJoined && points.length > 1;
    const [means, lows, highs, limits] = [1, 2, 3, 4].map((part) => points.filter((point) => point[part] !== null).map((point) => [this.x(point[0]), this.y(point[part])]));
    if (isJoined) parent.append(svg("path", { d: `${pathThrough([...highs, ...[...lows].reverse()])}Z`, fill: colour, "fill-opacity": 0.16 }));
    else lows.forEach((low, index) => this.line([low, highs[index]], { stroke: colour, "stroke-width": 1.6 }, parent));
    for (const spots of !this.scale.withLimits ? [] : isJoined ? [limits] : limits.map(([x, y]) => [[x - 9.5, y], [x + 9.5, y]])) {
      this.line(spots, { stroke: colour, "stroke-width": 1.3 }, parent, this.report.limitDashes);
    }
    for (const curve of fits) {
      const spots = curve.filter(([, value]) => Math.abs(this.shareOf(value) - 0.5) <= 0.5).map(([share, value]) => [this.x(share), this.y(value)]);
      this.line(spots, { stroke: colour, "stroke-width": 1.5 }, parent, this.report.fitDashes);
    }
    this.stroke(parent, style, isJoined && fits.length === 0 ? means : [], isJoined && fits.length === 0 && means.length > MOST_MARKERS ? [] : means);
    means.forEach(([x, y], index) => this.spots.push({ x, y, words: `${label}${this.chart.xTicks[0]?.[1] === "" ? ":" : " at"} ${points[index][5]}` }));
  }

  /** Of the points that are nearest, if they are near at all. */
  wordsNear(x, y) {
    const distance = (spot) => Math.hypot(spot.x - x, spot.y - y);
    const least = this.spots.reduce((nearest, spot) => Math.min(nearest, distance(spot)), 30);
    return this.spots.filter((spot) => distance(spot) <= least + 0.5).map(({ words }) => words).join("; ");
  }
}
