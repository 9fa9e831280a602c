"use strict";

const MOST_DISTINCT_COLOURS = 12;
const MOST_WEIGHTS_AT_FIRST = 120;

/** Mixed with white, so that a label stays readable on it. */
function tint(colour, strength) {
  const parts = [1, 3, 5].map((at) => Math.round(255 + (parseInt(colour.slice(at, at + 2), 16) - 255) * strength));
  return `#${parts.map((part) => part.toString(16).padStart(2, "0")).join("")}`;
}

/** What the reader chose to label and colour the nodes by. */
class Looks {
  constructor(playback, redraw) {
    this.playback = playback;
    this.ranks = new Map();
    const columns = playback.data.columns.flat().filter(({ type }) => type !== "ports");
    const offer = (id, names) => byId(id).append(...[...new Set(names)].map((name) => html("option", { value: `=${name}` }, name)));
    offer("label", ["weight", ...columns.map(({ name }) => name)]);
    for (const id of ["shades", "classes"]) offer(id, ["weight", ...columns.filter(({ type }) => id === "classes" || type !== "state").map(({ name }) => name)]);
    const weights = playback.data.edgeWeights.length;
    byId("weights").parentElement.hidden = weights === 0;
    byId("weights").checked = weights <= MOST_WEIGHTS_AT_FIRST;
    byId("true-places").parentElement.hidden = !playback.data.isToScale;
    for (const id of ["label", "colour", "weights"]) byId(id).addEventListener("change", redraw);
  }

  get showsWeights() {
    return byId("weights").checked;
  }

  get keepsExactPositions() {
    return byId("true-places").checked;
  }

  /** A number for each value of the whole run. Those that last longest come first, so they differ in colour. */
  ranksOf(name) {
    if (this.ranks.has(name)) return this.ranks.get(name);
    const { playback } = this;
    const present = playback.index;
    const ranks = new Map();
    const note = (node) => {
      const value = Looks.read(node, name);
      if (value !== null && !ranks.has(value)) ranks.set(value, ranks.size);
    };
    playback.seek(Infinity);
    playback.nodes.forEach(note);
    for (let index = playback.index; index > 0; index--) {
      playback.seek(index - 1);
      const changes = playback.frames[index].values;
      for (let at = 0; at < changes.length; at += 3) note(playback.nodes[changes[at]]);
    }
    playback.seek(present);
    return this.ranks.set(name, ranks).get(name);
  }

  /** Null if the node has no such value. */
  static read(node, name) {
    const column = node.columns.findIndex((candidate) => candidate.name === name && candidate.type !== "ports");
    if (column < 0) return name === "weight" && node.side === 0 ? node.weight : null;
    return node.isTraced ? (node.columns[column].labels[node.values[column]] ?? node.values[column]) : null;
  }

  labelOf(node) {
    const choice = byId("label").value;
    if (choice === "name" || choice === "id") return String(node[choice]);
    return choice === "nothing" ? "" : this.textOf(choice.slice(1), Looks.read(node, choice.slice(1)));
  }

  textOf(name, value) {
    const isId = this.playback.data.columns.flat().some((column) => column.name === name && column.type === "id");
    return isId && Number.isFinite(value) ? this.playback.nameOfId(value) : formatNumber(value, 3);
  }

  /** Gives the function from a node to its colour in this round, and the key, which is null for the protocol's own states. */
  colouring() {
    const [option] = byId("colour").selectedOptions;
    if (option.value === "own") {
      const colourOf = (node) => {
        const state = node.isTraced ? valueOfType(node, "state") : null;
        return state ? stateColour(state.labels, state.value) : "#ffffff";
      };
      return { colourOf, key: null };
    }
    const valueOf = (node) => Looks.read(node, option.value.slice(1));
    const values = [...new Set(this.playback.nodes.map(valueOf))].filter((value) => value !== null).sort((one, other) => (one < other ? -1 : 1));
    const finite = values.filter(Number.isFinite);
    const [least, most] = [finite[0], finite.at(-1)];
    const isShaded = option.parentElement.id === "shades";
    const ranks = isShaded ? null : this.ranksOf(option.value.slice(1));
    const paint = (value) => {
      if (typeof value === "number" && !Number.isFinite(value)) return "#ffffff";
      return isShaded ? tint(this.playback.colourAt(0), 0.15 + (0.6 * (value - least)) / (most - least || 1)) : tint(this.playback.colourAt(ranks.get(value)), 0.55);
    };
    const listed = isShaded ? values.filter((value) => value === least || value === most || !Number.isFinite(value)) : values.slice(0, MOST_DISTINCT_COLOURS);
    return {
      colourOf: (node) => (valueOf(node) === null ? "#ffffff" : paint(valueOf(node))),
      key: { name: option.textContent, entries: listed.map((value) => [this.textOf(option.value.slice(1), value), paint(value)]), isCut: !isShaded && values.length > listed.length, repeats: !isShaded && new Set(values.map(paint)).size < values.length },
    };
  }
}
