"use strict";

Object.assign(Chart.defaults, { color: "#1c2430", borderColor: "#e3e7ec", animation: false });
Object.assign(Chart.defaults.font, { size: 13, family: "Helvetica, Arial, sans-serif" });

/** What is plotted. A `limit` is the name of the dashed line, whose values are in `limitField`. */
function metricsOf(results) {
  const findings = results.findings.filter(({ isPlotted }) => isPlotted).map(({ key, field, heading, limit, limitField }) =>
    ({ name: key, field, title: heading.charAt(0).toUpperCase() + heading.slice(1), limit, limitField, fitsData: Boolean(limit) }));
  return [
    ...(results.hasFaults ? [{ name: "valid", title: "Share of valid runs, with its 95% interval", of: validShare, isShare: true }] : []),
    { name: "rounds", field: "rounds", title: "Rounds", limit: "bound", limitField: "bound" },
    { name: "bits", field: "bits", title: "Bits" },
    ...findings,
    ...Object.entries(MEASURES).filter(([field]) => spread(results.runs, field)).map(([field, title]) => ({ name: field, field, title })),
    { name: "longest", field: "longest", title: "Longest message, in bits", limit: "budget", limitField: "budget" },
  ];
}

const POINT_STYLES = ["circle", "rect", "triangle", "rectRot"];

/** A logarithmic axis, if the values are positive and span a wide range. */
function wantsLog(values) {
  const { least, most } = spread(values.map((value) => ({ value })), "value") ?? {};
  return least > 0 && most / least >= 30;
}

function tickText(value) {
  const power = Math.log10(value);
  if (Math.abs(power) < 4 || !Number.isFinite(power)) return formatNumber(value);
  const [digits, exponent] = Number(value.toPrecision(6)).toExponential().split("e");
  const raised = [...String(Number(exponent))].map((letter) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(letter)]).join("");
  return `${digits === "1" ? "" : `${digits}×`}10${raised}`;
}

function numericAxis(title, isLog) {
  const axis = { type: isLog ? "logarithmic" : "linear", title: { display: true, text: title }, ticks: { callback: tickText, maxRotation: 0 } };
  if (isLog) {
    axis.afterBuildTicks = (scale) => {
      const leading = scale.max / scale.min > 500 ? [1] : [1, 2, 5];
      scale.ticks = scale.ticks
        .filter(({ value }) => value >= scale.min && value <= scale.max)
        .filter(({ value }) => leading.includes(Number(value.toExponential(6).split("e")[0])));
    };
  }
  return axis;
}

/** One metric against one swept key, for the cells given. */
class Plot {
  constructor(results, keyIndex, metric) {
    Object.assign(this, { results, keyIndex, metric });
    this.key = results.keys[keyIndex] ?? "protocol";
    const values = results.valuesOf(keyIndex);
    this.categories = values.every((value) => typeof value === "number") ? null : values.map((value) => String(value ?? "all runs"));
    this.canvas = html("canvas", { role: "img", "aria-label": `${metric.title} against ${this.key}` });
    const checkbox = () => html("input", { type: "checkbox", onchange: () => this.redraw() });
    this.logY = checkbox();
    this.showsLimits = Object.assign(checkbox(), { checked: true });
    const saveSvg = () => save(`${metric.name}-${this.key.replace(/\W+/g, "-")}.svg`, "image/svg+xml", chartAsSvg(this.config(this.hiddenNames(), true)));
    this.element = html("figure", { class: "card", "data-metric": metric.name },
      html("div", { class: "bar" }, html("h3", {}, metric.title),
        metric.limit ? html("label", {}, this.showsLimits, ` ${metric.limit}`) : [],
        html("label", {}, this.logY, " log"), html("button", { onclick: saveSvg }, "Save as SVG")),
      html("div", { class: "plot" }, this.canvas));
  }

  show(cells) {
    this.cells = cells;
    this.element.hidden = !cells.some((cell) => this.spreadIn(cell, this.metric.field));
    this.logY.checked = !this.metric.isShare && wantsLog(this.datasets().flatMap(({ data }) => data.map(({ y }) => y)));
    this.redraw();
  }

  redraw() {
    const hidden = this.hiddenNames();
    this.chart?.destroy();
    this.chart = new Chart(this.canvas, this.config(hidden));
  }

  hiddenNames() {
    return new Set((this.chart?.data.datasets ?? []).filter((_, index) => !this.chart.isDatasetVisible(index)).map(({ owner }) => owner));
  }

  spreadIn(cell, field) {
    return this.metric.of?.(cell) ?? spread(cell.runs, field);
  }

  points(cells, field, part) {
    const points = cells.flatMap((cell) => {
      const value = cell.point[this.keyIndex];
      const values = this.spreadIn(cell, field);
      return values ? [{ x: this.categories ? String(value ?? "all runs") : value, y: values[part] }] : [];
    });
    return this.categories ? points : points.sort((one, other) => one.x - other.x);
  }

  datasets() {
    const { field, limit, limitField } = this.metric;
    const datasets = [];
    const dashed = { borderDash: [6, 4], borderWidth: 1.5, pointRadius: 0, pointHitRadius: 4, pointStyle: "line" };
    for (const [label, cells] of groupBy(this.cells, (cell) => cell.label)) {
      const index = this.results.labels.indexOf(label);
      const colour = colourAt(index);
      const owner = this.results.mixesNetworks ? `${label} (${cells[0].network})` : label;
      const data = this.points(cells, field, "mean");
      if (data.length === 0) continue;
      const common = { owner, borderColor: colour, backgroundColor: colour };
      datasets.push({ ...common, label: owner, inLegend: true, data, borderWidth: 2.2, pointRadius: data.length > 60 ? 0 : 4, pointStyle: POINT_STYLES[index % 4] });
      const edge = { ...common, borderColor: `${colour}55`, backgroundColor: `${colour}2e`, borderWidth: 0, pointRadius: data.length === 1 ? 3 : 0 };
      datasets.push({ ...edge, label: `${owner}, least`, data: this.points(cells, field, "least") });
      datasets.push({ ...edge, label: `${owner}, most`, data: this.points(cells, field, "most"), fill: "-1" });
      if (limit && this.showsLimits.checked) {
        datasets.push({ ...common, ...dashed, label: `${owner}, ${limit}`, pointRadius: data.length === 1 ? 9 : 0, data: this.points(cells, limitField, "most") });
      }
    }
    return datasets;
  }

  config(hidden, forSaving = false) {
    const datasets = this.datasets().filter(({ data }) => data.length > 0).map((dataset) => ({ ...dataset, hidden: hidden.has(dataset.owner) }));
    const x = this.categories
      ? { type: "category", labels: this.categories, offset: true, title: { display: true, text: this.key } }
      : { ...numericAxis(this.key, wantsLog(this.results.valuesOf(this.keyIndex))), bounds: "data" };
    const toggle = (_, { datasetIndex }, { chart }) => {
      const visible = chart.isDatasetVisible(datasetIndex);
      datasets.forEach(({ owner }, index) => owner === datasets[datasetIndex].owner && chart.setDatasetVisibility(index, !visible));
      chart.update();
    };
    const inLegend = (item) => datasets[item.datasetIndex].inLegend && !(forSaving && item.hidden);
    const limitNote = this.metric.limit && this.showsLimits.checked ? ` (dashed: ${this.metric.limit})` : "";
    return {
      type: "line",
      data: { datasets },
      options: {
        maintainAspectRatio: false,
        layout: { padding: { right: 10, top: 4 } },
        scales: { x, y: { ...numericAxis(this.metric.title + limitNote, this.logY.checked), beginAtZero: !this.logY.checked && !this.metric.fitsData } },
        plugins: { legend: { onClick: toggle, labels: { usePointStyle: true, boxWidth: 8, boxHeight: 8, filter: inLegend } } },
      },
    };
  }
}
