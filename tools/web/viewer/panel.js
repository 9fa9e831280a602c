"use strict";

const MOST_MAIL_LISTED = 200;

const keyIcon = (shape) => svg("svg", { class: "key", viewBox: "-10 -10 20 20" }, shape);
const tableRow = (name, value, attributes = {}) => html("tr", attributes, html("td", {}, name), html("td", { class: "number" }, value));

function drawHeading(playback) {
  const { protocol, instance, record, notices } = playback.data;
  document.title = byId("title").textContent = `${protocol} on ${instance}`;
  const facts = [];
  if (record) {
    facts.push(counted(record.rounds, "round"), counted(record.messages, "message"));
    if (playback.countsLogicalRounds) facts[0] += ` under ${record.bandwidth.policy}, for ${counted(record.logical_rounds, "logical round")}`;
    if (record.pulses !== undefined) facts.splice(1, 0, counted(record.pulses, "pulse"));
    for (const key of ["lost", "crashed", "delayed"]) if (record[key] > 0) facts.push(`${formatNumber(record[key])} ${key}`);
    for (const key of ["weight", "size", "ratio"]) {
      if (record.result?.[key] !== undefined) facts.push(`${key === "ratio" ? "proven ratio" : key} ${formatNumber(record.result[key], 4)}`);
    }
  }
  byId("outcome").textContent = facts.join(" · ");
  byId("round-word").textContent = playback.countsLogicalRounds ? "Logical round" : "Round";
  const failure = record?.error ? [`${record.status}: ${record.error}`] : [];
  byId("notices").replaceChildren(...[...failure, ...notices].map((text) => html("div", {}, text)));
}

function drawStateKey(playback) {
  byId("mark-key").hidden = playback.markNames.length === 0;
  byId("mark-key").append(...playback.markNames.map((name, index) =>
    html("span", {}, keyIcon(svg("path", { d: "M-10,0H10", stroke: markColour(index), "stroke-width": 5 })), name)));
  const { lost, crashed } = playback.data.record ?? {};
  const cross = svg("path", { d: crossPath(0, 0, 7), stroke: "#b3261e", "stroke-width": 3 });
  if (lost > 0 || crashed > 0) byId("states").append(html("div", {}, keyIcon(cross), "a lost message, or a crashed node"));
  if (playback.data.blamed.length > 0) byId("states").append(html("div", {}, keyIcon(svg("circle", { r: 8, ...BLAME_LOOK })), "named by the failure"));
  for (const side of playback.data.network === "graph" ? [0] : [0, 1]) {
    const columns = playback.data.columns[side];
    const icon = (fill, more = []) =>
      keyIcon([svg(side === 0 ? "circle" : "rect", { r: 9, x: -7, y: -7, width: 14, height: 14, fill, stroke: "#1c2430" }), ...more]);
    const labels = columns.find(({ type }) => type === "state")?.labels ?? [""];
    const keys = labels.map((label, index) => html("span", {}, icon(stateColour(labels, index)), label));
    const fill = columns.find(({ type }) => type === "fill");
    if (fill) keys.push(html("span", {}, icon("#fff", [svg("path", { d: NetworkView.water(9, 0.5), fill: FILL_COLOUR, opacity: 0.55 })]), `${fill.name} ÷ weight`));
    byId("states").append(html("div", {}, html("span", { class: "soft" }, `${playback.role(side)}s`), keys));
  }
}

function drawColourKey(key) {
  byId("states").hidden = key !== null;
  byId("colour-key").hidden = key === null;
  if (key === null) return;
  const entries = key.entries.map(([text, fill]) => html("span", {}, keyIcon(svg("circle", { r: 9, fill, stroke: "#1c2430" })), text));
  byId("colour-key").replaceChildren(html("span", { class: "soft" }, key.name), ...entries, key.isCut ? "and more. " : "", key.repeats ? "Some share a colour." : "");
}

/** A strip under the slider, with a stretch for each time that a phase is entered. */
function drawPhases(playback, seek) {
  const { frames, data } = playback;
  byId("phases").hidden = data.phases.length < 2;
  const starts = [...frames.keys()].filter((index) => frames[index].phase !== frames[index - 1]?.phase);
  for (const [at, start] of starts.entries()) {
    const { phase, round } = frames[start];
    const stretch = html("span", { title: `${data.phases[phase]}, from round ${formatNumber(round)}`, onclick: () => seek(start) }, data.phases[phase]);
    Object.assign(stretch.style, { flexGrow: (starts[at + 1] ?? frames.length) - start, background: tint(playback.colourAt(phase), 0.35) });
    byId("phases").append(stretch);
  }
}

function drawRound(playback) {
  const { round, messages, bits, longest } = playback.frame;
  const silent = playback.silentBefore();
  byId("round").textContent = formatNumber(round);
  byId("phase").textContent = playback.data.phases.length < 2 ? "" : playback.data.phases[playback.frame.phase];
  const remarks = silent > 0 ? [`after ${counted(silent, "silent round")}`] : [];
  if (playback.data.delay > 1) remarks.push(`${formatNumber(playback.inFlight().length)} in flight`);
  if (round > playback.data.record?.logical_rounds) remarks.push("not counted, since nodes only read their last mail");
  byId("silence").textContent = remarks.join(", ");
  byId("messages").textContent = counted(messages, "message");
  byId("bits").textContent = counted(bits, "bit");
  byId("longest").textContent = `longest ${formatNumber(longest)} of ${counted(playback.data.budget, "bit")}`;
  const counts = new Map(playback.kinds.map((kind) => [kind, 0]));
  for (const { kind } of playback.mail()) counts.set(kind, counts.get(kind) + 1);
  byId("kinds").replaceChildren(...[...counts].map(([kind, count]) =>
    html("div", { class: count === 0 ? "idle" : "" },
      keyIcon(svg("path", { d: "M9,0L-8,8V-8Z", fill: playback.kindColour(kind) })), kind, html("b", {}, count === 0 ? "" : formatNumber(count)))));
}

function drawNode(playback, chosen) {
  byId("node-name").textContent = chosen === null ? "" : playback.title(chosen);
  byId("node-values").replaceChildren();
  byId("node-mail").replaceChildren();
  if (chosen === null) return;
  const node = playback.nodes[chosen];
  byId("node-values").append(tableRow("id", String(node.id), { id: "node-id" }));
  if (node.side === 0) byId("node-values").append(tableRow("weight", formatNumber(node.weight)));
  if (node.isTraced) {
    node.columns.forEach(({ name, type, labels }, column) => {
      const value = node.values[column];
      let text = labels[value] ?? formatNumber(value);
      if (type === "ports") text = value.map((other) => playback.title(other)).join(", ") || "none";
      if (type === "id" && Number.isFinite(value)) text = playback.idWithNode(value);
      byId("node-values").append(tableRow(name, text, { "data-value": name }));
    });
    byId("node-values").append(tableRow("halted", node.halted ? "yes" : "no"));
    if (node.crashed) byId("node-values").append(tableRow("crashed", "yes"));
  }
  const list = (id, heading, messages, describe) => {
    if (messages.length === 0) return;
    const lines = messages.slice(0, MOST_MAIL_LISTED).map((message) => html("div", {}, `${describe(message)}: ${playback.withNames(message.text)}`));
    byId("node-mail").append(html("h3", {}, `${heading} (${formatNumber(messages.length)})`), html("div", { id }, lines));
  };
  list("received", "Received", playback.arrived().filter(({ to }) => to === chosen && !node.crashed), ({ from }) => `← ${playback.title(from)}`);
  list("sent", "Sent", playback.mail().filter(({ from }) => from === chosen), ({ to }) => `→ ${playback.title(to)}`);
  if (!node.hasAllMail) byId("node-mail").append(html("p", { class: "soft" }, "The page holds only part of this node's links."));
}
