"use strict";

const MOST_NEIGHBOURS_DRAWN = 120;
// How much of its way a lost message gets.
const LOST_PROGRESS = 0.45;

const crossPath = (x, y, arm) => `M${x - arm},${y - arm}l${2 * arm},${2 * arm}m0,${-2 * arm}l${-2 * arm},${2 * arm}`;

/** Draws the whole network, or past the size for that, the chosen node with its neighbours. */
class NetworkView {
  constructor(root, playback, choose) {
    Object.assign(this, { root, playback, choose });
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

  build(chosen) {
    const { width, height } = this.root.getBoundingClientRect();
    const places = this.arrange(chosen);
    const room = this.isWhole ? Math.sqrt((width * height) / Math.max(places.size, 1)) * 0.17 : (width + height) / (1.8 * places.size);
    this.radius = Math.max(3.5, Math.min(26, room));
    const margin = this.radius + 16;
    this.points = new Map([...places].map(([node, [x, y]]) => [node, [margin + x * (width - 2 * margin), margin + y * (height - 2 * margin)]]));
    if (this.isWhole) this.separate(width, height, margin);
    this.centre = this.isWhole ? null : chosen;
    this.links = svg("path", { stroke: "#c9cfd8", "stroke-width": this.radius > 10 ? 1.4 : 0.7, fill: "none" });
    this.links.setAttribute("d", this.linkPath(this.playback.data.links));
    this.highlight = svg("path", { stroke: "#1c2430", "stroke-width": 2, fill: "none" });
    this.trails = svg("g", { "stroke-linecap": "round", fill: "none", opacity: 0.5 });
    this.darts = svg("g", { stroke: "#fff", "stroke-width": 0.7, "pointer-events": "none" });
    this.shapes = new Map([...this.points.keys()].map((node) => [node, this.makeShape(node)]));
    const nodes = svg("g", {}, [...this.shapes.values()].map((shape) => shape.group));
    this.root.replaceChildren(this.links, this.highlight, this.trails, this.darts, nodes);
    if (!this.isWhole) {
      const all = this.playback.nodes[chosen].neighbours.length;
      const text = `The neighbourhood of ${this.playback.title(chosen)}${all > MOST_NEIGHBOURS_DRAWN ? `: its first ${MOST_NEIGHBOURS_DRAWN} links` : ""}`;
      this.root.append(svg("text", { x: 12, y: 18, style: "text-anchor: start; fill: var(--soft)" }, text));
    }
  }

  /** The layout knows nothing of the nodes' size on this screen, so push apart those that would touch. */
  separate(width, height, margin) {
    const points = [...this.points.values()];
    const least = this.radius * 3.6;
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
    const body = outline({});
    const level = svg("path", { class: "level", fill: FILL_COLOUR, opacity: 0.55 });
    const group = svg("g", { transform: `translate(${this.points.get(index)})`, "data-node": index, onclick: () => this.choose(index) },
      svg("title", {}, this.playback.title(index)), body, level, outline({ class: "outline" }),
      svg("path", { class: "cross", d: crossPath(0, 0, radius * 0.95) }));
    if (radius >= 7) {
      const letters = [...node.name];
      const label = letters.length > 14 ? `${letters.slice(0, 13).join("")}…` : node.name;
      const isShort = letters.length <= 3;
      const size = isShort ? radius * (letters.length === 3 ? 0.85 : 1.05) : Math.max(10, radius * 0.6);
      group.append(svg("text", { "font-size": size, y: isShort ? 0 : radius + 8 }, label));
    }
    return { group, body, level, radius };
  }

  /** The part of a circle below a waterline. */
  static water(radius, share) {
    if (!(share > 0)) return "";
    const y = radius * (1 - 2 * Math.min(share, 0.9999));
    const x = Math.sqrt(radius * radius - y * y);
    return `M${x},${y}A${radius},${radius} 0 ${share > 0.5 ? 1 : 0} 1 ${-x},${y}Z`;
  }

  draw(chosen) {
    for (const [index, { group, body, level, radius }] of this.shapes) {
      const node = this.playback.nodes[index];
      const state = node.isTraced ? valueOfType(node, "state") : null;
      const fill = valueOfType(node, "fill");
      body.setAttribute("fill", state ? stateColour(state.labels, state.value) : "#fff");
      level.setAttribute("d", fill && node.side === 0 ? NetworkView.water(radius, fill.value / node.weight) : "");
      level.setAttribute("opacity", state?.value ? 0.16 : 0.55);
      group.setAttribute("class", `node${node.halted ? " halted" : ""}${node.crashed ? " crashed" : ""}${index === chosen ? " chosen" : ""}${node.isTraced ? "" : " unknown"}`);
    }
    const neighbours = chosen === null || !this.isWhole ? [] : this.playback.nodes[chosen].neighbours;
    this.highlight.setAttribute("d", this.linkPath(neighbours.map((other) => [chosen, other])));
    this.mail = this.playback.mail().filter(({ from, to }) => this.shows(from, to));
  }

  /** Draws each message `progress` of the way to its receiver, to the right of its link. */
  drawMail(progress) {
    const size = Math.max(3, Math.min(9, this.radius * 0.42));
    const paths = new Map();
    let crosses = "";
    for (const { from, to, kind, isLost } of this.mail) {
      const [[x, y], [toX, toY]] = [this.points.get(from), this.points.get(to)];
      const length = Math.hypot(toX - x, toY - y) || 1;
      const [alongX, alongY] = [(toX - x) / length, (toY - y) / length];
      const at = (ahead, aside) => `${(x + alongX * ahead - alongY * aside).toFixed(1)},${(y + alongY * ahead + alongX * aside).toFixed(1)}`;
      const start = this.radiusOf(from);
      const middle = start + (length - start - this.radiusOf(to) - size) * Math.min(progress, isLost ? LOST_PROGRESS : 1);
      const aside = size * 0.3;
      const path = paths.get(kind) ?? paths.set(kind, { trail: "", dart: "" }).get(kind);
      path.trail += `M${at(start, aside)}L${at(middle, aside)}`;
      if (isLost && progress >= LOST_PROGRESS) crosses += crossPath(...at(middle, aside).split(",").map(Number), size * 0.7);
      else path.dart += `M${at(middle + size, aside)}L${at(middle - size, aside + size * 0.8)}L${at(middle - size, aside - size * 0.8)}Z`;
    }
    const colour = (kind) => this.playback.kindColour(kind);
    this.trails.replaceChildren(...[...paths].map(([kind, { trail }]) => svg("path", { d: trail, stroke: colour(kind), "stroke-width": size * 0.38 })));
    this.darts.replaceChildren(...[...paths].map(([kind, { dart }]) => svg("path", { d: dart, fill: colour(kind), "data-kind": kind })));
    if (crosses) this.darts.append(svg("path", { class: "lost", d: crosses, "stroke-width": size * 0.35 }));
  }
}
