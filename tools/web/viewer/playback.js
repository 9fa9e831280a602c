"use strict";

/** The state of the run at one frame. A frame is a round that was not silent. */
class Playback {
  constructor(data) {
    this.data = data;
    this.nodes = data.nodes.map(([name, side, weight, hasAllMail, isTraced, id]) => ({
      name, side, weight, hasAllMail, isTraced, id,
      columns: data.columns[side],
      values: data.columns[side].map(({ type }) => (type === "ports" ? [] : 0)),
      neighbours: [],
      halted: false,
      crashed: false,
    }));
    for (const [one, other] of data.links) {
      this.nodes[one].neighbours.push(other);
      this.nodes[other].neighbours.push(one);
    }
    this.frames = data.frames.map(([round, messages, bits, longest, mail, values, halted, crashed, phase]) =>
      ({ round, messages, bits, longest, mail, values: values.map((value) => (typeof value === "string" ? Number(value) : value)), halted, crashed, phase }));
    this.kinds = [...new Set(data.kinds)];
    this.markNames = [...new Set(data.columns.flat().filter(({ type }) => type === "ports").map(({ name }) => name))];
    this.index = -1;
    this.byId = new Map(this.nodes.map(({ id }, index) => [id, index]));
  }

  get frame() {
    return this.frames[this.index];
  }

  /** Each change swaps places with the value that it replaces, so that applying it again undoes it. */
  toggle(frame, forward) {
    const changes = frame.values;
    for (let at = 0; at < changes.length; at += 3) {
      const values = this.nodes[changes[at]].values;
      [values[changes[at + 1]], changes[at + 2]] = [changes[at + 2], values[changes[at + 1]]];
    }
    for (const node of frame.halted) this.nodes[node].halted = forward;
    for (const node of frame.crashed) this.nodes[node].crashed = forward;
  }

  seek(index) {
    const target = Math.min(Math.max(index, 0), this.frames.length - 1);
    while (this.index < target) this.toggle(this.frames[++this.index], true);
    while (this.index > target) this.toggle(this.frames[this.index--], false);
  }

  /** The links that one of their ends marks under that name, each once. */
  markedLinks(name) {
    const links = new Map();
    this.nodes.forEach(({ columns, values }, one) => {
      const column = columns.findIndex((candidate) => candidate.name === name && candidate.type === "ports");
      for (const other of values[column] ?? []) links.set(`${Math.min(one, other)} ${Math.max(one, other)}`, [one, other]);
    });
    return [...links.values()];
  }

  /** The messages that were sent in a frame. */
  mail(index = this.index) {
    const flat = this.frames[index]?.mail ?? [];
    const messages = [];
    for (let at = 0; at < flat.length; at += 3) {
      const [kind, text, , isLost, delay] = this.data.texts[flat[at + 2]];
      messages.push({ from: flat[at], to: flat[at + 1], kind, text, isLost, delay, age: this.frame.round - this.frames[index].round });
    }
    return messages;
  }

  /** Those of this frame and of earlier ones that can be under way, or have just arrived. The oldest come first. */
  recentMail() {
    const lists = [];
    for (let index = this.index; index >= 0 && this.frame.round - this.frames[index].round <= this.data.delay; index--) lists.push(this.mail(index));
    return lists.reverse().flat();
  }

  inFlight() {
    return this.recentMail().filter(({ age, delay }) => age < delay);
  }

  arrived() {
    return this.recentMail().filter(({ age, delay, isLost }) => age === delay && !isLost);
  }

  /** How much of its way a message has come, when that share of the time until the next frame has passed. */
  shareOfWay({ age, delay }, progress) {
    const rounds = (this.frames[this.index + 1]?.round ?? Infinity) - this.frame.round;
    return (age + progress * Math.min(rounds, delay - age)) / delay;
  }

  silentBefore(index = this.index) {
    return index < 1 ? 0 : this.frames[index].round - this.frames[index - 1].round - 1;
  }

  role(side) {
    if (this.data.network === "graph") return "node";
    return side === 0 ? "server" : "client";
  }

  title(index) {
    return `${this.role(this.nodes[index].side)} ${this.nodes[index].name}`;
  }

  /** Ids count from 0 and names need not, so an id is followed by its node. */
  idWithNode(id) {
    return this.byId.has(id) ? `id ${id} [${this.title(this.byId.get(id))}]` : `id ${id}`;
  }

  /** The same where there is room only for what the picture calls that node. */
  nameOfId(id) {
    const node = this.nodes[this.byId.get(id)];
    if (node === undefined) return `id ${id}`;
    return node.side === 0 ? node.name : this.title(this.byId.get(id));
  }

  withNames(text) {
    const named = (id) => this.idWithNode(Number(id));
    return text.replace(/(\w+)=(\d+|\[[\d ]*\])/g, (whole, field, ids) => (this.data.idFields.includes(field) ? `${field}=${ids.replace(/\d+/g, named)}` : whole));
  }

  /** Whether a policy has made the rounds of the heading more than those that the protocol has played. */
  get countsLogicalRounds() {
    const { record } = this.data;
    return record !== null && record.logical_rounds !== undefined && record.logical_rounds !== record.rounds;
  }

  kindColour(kind) {
    return this.colourAt(this.kinds.indexOf(kind));
  }

  colourAt(index) {
    return this.data.palette[index % this.data.palette.length];
  }
}

const STATE_COLOURS = ["#ffffff", "#5fd0a0", "#ffc857", "#c9a7f0", "#ff9d9d", "#8fd3f4"];
const stateColour = (labels, index) => (labels[index] === "out" ? "#dfe3e8" : STATE_COLOURS[index % STATE_COLOURS.length]);
const BLAME_LOOK = { fill: "#ffd9d6", stroke: "#b3261e", "stroke-width": 2.5, "stroke-dasharray": "5 3" };
const FILL_COLOUR = "#3d8fe0";
const MARK_COLOURS = ["#1c2430", "#b0487e", "#a6761d"];
const markColour = (index) => MARK_COLOURS[index % MARK_COLOURS.length];

function valueOfType(node, type) {
  const column = node.columns.findIndex((candidate) => candidate.type === type);
  return column < 0 ? null : { ...node.columns[column], value: node.values[column] };
}
