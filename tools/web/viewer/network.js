"use strict";

const MOST_NEIGHBOURS_DRAWN = 120;
const MOST_RADIUS = 26;
// Finding room for each takes quadratic time.
const MOST_WEIGHTS_MOVED = 400;
// How much of its way a lost message gets.
const LOST_PROGRESS = 0.45;

const crossPath = (x, y, arm) => `M${x - arm},${y - arm}l${2 * arm},${2 * arm}m0,${-2 * arm}l${-2 * arm},${2 * arm}`;

/** Draws the whole network, or past the size for that, the chosen node with its neighbours. */
class NetworkView {
  constructor(root, playback, looks, camera) {
    Object.assign(this, { root, playback, looks, camera, dragged: new Map(), centre: null });
  }

  get isWhole() {
    return this.playback.data.places !== null;
  }

  /** Places within the unit square, by node. */
  arrange(chosen) {
    if (this.isWhole) return new Map(this.playback.data.places.entries());
    const around = this.playback.nodes[chosen].neighbours.slice(0, MOST_NEIGHBOURS_DRAWN);
    const places = new Map([[chosen, [0.5, 0.5]]]);
    around.forEach((node, index) => {
      const angle = (2 * Math.PI * index) / around.length;
      places.set(node, [0.5 + 0.42 * Math.sin(angle), 0.5 - 0.5 * Math.cos(angle)]);
    });
    return places;
  }

  /** Fits the nodes to the screen. The zoom and what was dragged stay, unless another neighbourhood is shown. */
  layOut(chosen) {
    const { width, height } = this.root.getBoundingClientRect();
    const [oldWidth, oldHeight] = this.size ?? [width, height];
    this.size = [width, height];
    const places = this.arrange(chosen);
    const { isToScale } = this.playback.data;
    const extent = [0, 1].map((axis) => (isToScale ? Math.max(...[...places.values()].map((place) => place[axis])) : 1));
    /** Pixels per unit along each axis. */
    const scales = (margin) => {
      const fitted = [width, height].map((length, axis) => (length - 2 * margin) / (extent[axis] || 1e-9));
      return isToScale ? fitted.map(() => Math.min(...fitted)) : fitted;
    };
    const area = scales(0).reduce((product, scale, axis) => product * Math.max(scale * extent[axis], scale / places.size), 1);
    const room = this.isWhole ? Math.sqrt(area / Math.max(places.size, 1)) * (isToScale ? 0.2 : 0.17) : (width + height) / (1.8 * places.size);
    this.fittedRadius = Math.max(3.5, Math.min(MOST_RADIUS, room));
    const margin = this.fittedRadius + 16;
    const fit = (place) => scales(margin).map((scale, axis) => [width, height][axis] / 2 + (place[axis] - extent[axis] / 2) * scale);
    this.places = new Map([...places].map(([node, place]) => [node, fit(place)]));
    if (this.isWhole && !this.looks.keepsExactPositions) this.separate(width, height, margin);
    if (!this.isWhole && this.centre !== chosen) {
      this.centre = chosen;
      this.dragged.clear();
      this.camera.aim(1, [0, 0]);
    }
    for (const [node, [x, y]] of this.dragged) this.places.set(node, [x * width, y * height]);
    const [x, y] = this.camera.shift;
    this.camera.aim(this.camera.zoom, [(x * width) / oldWidth, (y * height) / oldHeight]);
  }

  drag(node, step) {
    const size = [this.root.clientWidth, this.root.clientHeight];
    this.places.set(node, this.places.get(node).map((value, axis) => Math.min(Math.max(value + step[axis], 0), size[axis])));
    this.dragged.set(node, this.places.get(node).map((value, axis) => value / size[axis]));
  }

  build() {
    // Nodes grow more slowly than the gaps between them, so zooming in untangles.
    this.radius = Math.min(MOST_RADIUS, this.fittedRadius * this.camera.zoom ** 0.7);
    this.points = new Map([...this.places].map(([node, place]) => [node, this.camera.toScreen(place)]));
    this.links = svg("path", { stroke: "#c9cfd8", "stroke-width": this.radius > 10 ? 1.4 : 0.7, fill: "none" });
    this.links.setAttribute("d", this.linkPath(this.playback.data.links));
    const arrows = svg("path", { class: "arrows", fill: "#5b6675", d: this.arrowheads().map((corners) => `M${corners.join("L")}Z`).join("") });
    this.marks = this.playback.markNames.map((name, index) =>
      svg("path", { class: "marks", stroke: markColour(index), "stroke-width": Math.max(2, this.radius * 0.2) / (1 + index / 2), fill: "none" }));
    this.highlight = svg("path", { stroke: "#7fb2e0", "stroke-width": Math.max(4, this.radius * 0.36), opacity: 0.6, fill: "none" });
    this.trails = svg("g", { "stroke-linecap": "round", fill: "none", opacity: 0.5 });
    this.darts = svg("g", { stroke: "#fff", "stroke-width": 0.7, "pointer-events": "none" });
    this.shapes = new Map([...this.points.keys()].map((node) => [node, this.makeShape(node)]));
    const nodes = svg("g", {}, [...this.shapes.values()].map((shape) => shape.group));
    const weights = svg("g", { class: "weights" }, this.weightLabels().map(({ place: [x, y], half: [across, down], weight, size }) =>
      svg("g", {}, svg("rect", { x: x - across, y: y - down, width: 2 * across, height: 2 * down, rx: 3, fill: "#fff" }),
        svg("text", { x, y, "font-size": size }, weight))));
    this.root.replaceChildren(this.highlight, this.links, ...this.marks, arrows, this.trails, this.darts, weights, nodes);
    if (!this.isWhole) {
      const all = this.playback.nodes[this.centre].neighbours.length;
      const text = `The neighbourhood of ${this.playback.title(this.centre)}${all > MOST_NEIGHBOURS_DRAWN ? `: its first ${MOST_NEIGHBOURS_DRAWN} links` : ""}`;
      this.root.append(svg("text", { x: 12, y: 18, style: "text-anchor: start; fill: var(--soft)" }, text));
    }
  }

  /** The layout knows nothing of the nodes' size on this screen, so push apart those that would touch. */
  separate(width, height, margin) {
    const points = [...this.places.values()];
    // Room for a weight between them.
    const least = this.fittedRadius * (this.playback.data.edgeWeights.length > 0 ? 5.6 : 3.6);
    for (let pass = 0; pass < 30; pass++) {
      points.forEach((one, index) => {
        for (let next = index + 1; next < points.length; next++) {
          const other = points[next];
          const [dx, dy] = [other[0] - one[0] || 0.01, other[1] - one[1] || 0.01];
          if (dx * dx + dy * dy >= least * least) continue;
          const push = (least / Math.hypot(dx, dy) - 1) / 2;
          [one[0], one[1], other[0], other[1]] = [one[0] - dx * push, one[1] - dy * push, other[0] + dx * push, other[1] + dy * push];
        }
        one[0] = Math.min(Math.max(one[0], margin), width - margin);
        one[1] = Math.min(Math.max(one[1], margin), height - margin);
      });
    }
  }

  shows(one, other) {
    return this.points.has(one) && this.points.has(other) && (this.isWhole || one === this.centre || other === this.centre);
  }

  linkPath(links) {
    return links.filter(([one, other]) => this.shows(one, other)).map(([one, other]) => `M${this.points.get(one)}L${this.points.get(other)}`).join("");
  }

  /** The corners of each arc's arrowhead, whose tip touches its node. */
  arrowheads() {
    const size = Math.max(5, Math.min(14, this.radius * 0.7));
    return this.playback.data.arcs.filter(([tail, head]) => this.shows(tail, head)).map(([tail, head]) => {
      const [[x, y], [fromX, fromY]] = [this.points.get(head), this.points.get(tail)];
      const length = Math.hypot(fromX - x, fromY - y) || 1;
      const [backX, backY] = [(fromX - x) / length, (fromY - y) / length];
      const corner = (back, aside) => [x + backX * (this.radius + back) - backY * aside, y + backY * (this.radius + back) + backX * aside];
      return [corner(0, 0), corner(size, size * 0.4), corner(size, -size * 0.4)];
    });
  }

  /** A weight stands on the middle of its link, nearer the head if it is one arc's, or above its client. It gives way to nodes and other weights. */
  weightLabels() {
    const size = Math.max(9, Math.min(14, this.radius * 0.7));
    const isShown = ([one, other]) => this.looks.showsWeights && (one === other ? this.points.has(one) : this.shows(one, other));
    const weights = this.playback.data.edgeWeights.filter(isShown);
    const taken = [...this.points].map(([node, place]) => ({ place, half: [this.radiusOf(node), this.radiusOf(node)] }));
    const overlap = (one, other) =>
      Math.max(one.half[0] + other.half[0] - Math.abs(one.place[0] - other.place[0]), 0) * Math.max(one.half[1] + other.half[1] - Math.abs(one.place[1] - other.place[1]), 0);
    return weights.map(([one, other, weight, share = 0.5]) => {
      const [[x, y], [toX, toY]] = [this.points.get(one), this.points.get(other)];
      const lift = one === other ? this.radiusOf(one) + size * 0.7 : 0;
      const at = (way) => ({ place: [x + (toX - x) * way, y + (toY - y) * way - lift], half: [weight.length * size * 0.3 + 1, size * 0.55], weight, size });
      const moves = weights.length > MOST_WEIGHTS_MOVED || share !== 0.5 ? [0] : [0, 0.07, -0.07, 0.14, -0.14, 0.21, -0.21, 0.28, -0.28];
      const label = moves.length === 1 ? at(share) : moves.map((move) => at(share + move))
        .map((tried) => ({ ...tried, hidden: taken.reduce((sum, box) => sum + overlap(tried, box), 0) }))
        .reduce((best, tried) => (tried.hidden < best.hidden ? tried : best));
      taken.push(label);
      return label;
    });
  }

  radiusOf(index) {
    return this.playback.nodes[index].side === 0 ? this.radius : this.radius * 0.62;
  }

  makeShape(index) {
    const node = this.playback.nodes[index];
    const radius = this.radiusOf(index);
    const outline = (attributes) =>
      node.side === 0
        ? svg("circle", { r: radius, ...attributes })
        : svg("rect", { x: -radius, y: -radius, width: 2 * radius, height: 2 * radius, rx: 2, ...attributes });
    const halo = this.playback.data.blamed.includes(index) ? [svg("circle", { class: "blamed", r: radius * 1.3 + 5, ...BLAME_LOOK })] : [];
    const body = outline({});
    const level = svg("path", { class: "level", fill: FILL_COLOUR, opacity: 0.55 });
    const label = svg("text");
    const group = svg("g", { transform: `translate(${this.points.get(index)})`, "data-node": index },
      svg("title", {}, this.playback.title(index)), halo, body, level, outline({ class: "outline" }),
      svg("path", { class: "cross", d: crossPath(0, 0, radius * 0.95) }), label);
    return { group, body, level, label, radius };
  }

  /** A short text goes inside its node, and a long one below. */
  static inscribe(label, radius, text) {
    const letters = radius < 7 ? [] : [...text];
    const shown = letters.length > 14 ? `${letters.slice(0, 13).join("")}…` : letters.join("");
    if (label.textContent === shown) return;
    const isShort = letters.length <= 3;
    label.textContent = shown;
    label.setAttribute("font-size", isShort ? radius * (letters.length === 3 ? 0.85 : 1.05) : Math.max(10, radius * 0.6));
    label.setAttribute("y", isShort ? 0 : radius + 8);
  }

  levelOf(node) {
    return node.side === 0 && this.colourKey === null ? (valueOfType(node, "fill")?.value ?? 0) / node.weight : 0;
  }

  /** The part of a circle below a waterline. */
  static water(radius, share) {
    if (!(share > 0)) return "";
    const y = radius * (1 - 2 * Math.min(share, 0.9999));
    const x = Math.sqrt(radius * radius - y * y);
    return `M${x},${y}A${radius},${radius} 0 ${share > 0.5 ? 1 : 0} 1 ${-x},${y}Z`;
  }

  draw(chosen) {
    const { colourOf, key } = this.looks.colouring();
    this.colourKey = key;
    for (const [index, { group, body, level, label, radius }] of this.shapes) {
      const node = this.playback.nodes[index];
      const state = node.isTraced ? valueOfType(node, "state") : null;
      body.setAttribute("fill", colourOf(node));
      NetworkView.inscribe(label, radius, this.looks.labelOf(node));
      level.setAttribute("d", NetworkView.water(radius, this.levelOf(node)));
      level.setAttribute("opacity", state?.value ? 0.16 : 0.55);
      group.setAttribute("class", `node${node.halted ? " halted" : ""}${node.crashed ? " crashed" : ""}${index === chosen ? " chosen" : ""}${node.isTraced ? "" : " unknown"}`);
    }
    this.playback.markNames.forEach((name, index) => this.marks[index].setAttribute("d", this.linkPath(this.playback.markedLinks(name))));
    const neighbours = chosen === null || !this.isWhole ? [] : this.playback.nodes[chosen].neighbours;
    this.highlight.setAttribute("d", this.linkPath(neighbours.map((other) => [chosen, other])));
    this.mail = this.playback.inFlight().filter(({ from, to }) => this.shows(from, to));
  }

  get dartSize() {
    return Math.max(3, Math.min(9, this.radius * 0.42));
  }

  /** Where a message starts, and where it is at that `progress` of the frame, to the right of its link. Both take offsets. */
  course(message, progress) {
    const { from, to, isLost } = message;
    const share = this.playback.shareOfWay(message, progress);
    const size = this.dartSize;
    const [[x, y], [toX, toY]] = [this.points.get(from), this.points.get(to)];
    const length = Math.hypot(toX - x, toY - y) || 1;
    const [alongX, alongY] = [(toX - x) / length, (toY - y) / length];
    const near = (way) => (ahead = 0, aside = 0) =>
      [x + alongX * (way + ahead) - alongY * (size * 0.3 + aside), y + alongY * (way + ahead) + alongX * (size * 0.3 + aside)].map((value) => Math.round(value * 10) / 10);
    const start = this.radiusOf(from);
    return { size, start: near(start), middle: near(start + (length - start - this.radiusOf(to) - size) * Math.min(share, isLost ? LOST_PROGRESS : 1)) };
  }

  drawMail(progress) {
    const size = this.dartSize;
    const paths = new Map();
    let crosses = "";
    for (const message of this.mail) {
      const { start, middle } = this.course(message, progress);
      const path = paths.get(message.kind) ?? paths.set(message.kind, { trail: "", dart: "" }).get(message.kind);
      path.trail += `M${start()}L${middle()}`;
      if (message.isLost && progress >= LOST_PROGRESS) crosses += crossPath(...middle(), size * 0.7);
      else path.dart += `M${middle(size)}L${middle(-size, size * 0.8)}L${middle(-size, -size * 0.8)}Z`;
    }
    const colour = (kind) => this.playback.kindColour(kind);
    this.trails.replaceChildren(...[...paths].map(([kind, { trail }]) => svg("path", { d: trail, stroke: colour(kind), "stroke-width": size * 0.38 })));
    this.darts.replaceChildren(...[...paths].map(([kind, { dart }]) => svg("path", { d: dart, fill: colour(kind), "data-kind": kind })));
    if (crosses) this.darts.append(svg("path", { class: "lost", d: crosses, "stroke-width": size * 0.35 }));
  }
}
