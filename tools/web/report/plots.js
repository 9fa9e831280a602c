"use strict";

Object.assign(Chart.defaults, { color: "#1c2430", borderColor: "#e3e7ec", animation: false });
Object.assign(Chart.defaults.font, { size: 13, family: "Helvetica, Arial, sans-serif" });

const [MEAN, LEAST, MOST, LIMIT] = [0, 1, 2, 3];
const POINT_STYLES = ["circle", "rect", "triangle", "rectRot"];

/** A logarithmic axis, if the values are positive and span a wide range. */
function wantsLog(values) {
  const least = values.reduce((one, other) => Math.min(one, other), Infinity);
  return least > 0 && values.some((value) => value / least >= 30);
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

/** One of the report's plots against one swept key, for the cells given. */
class Plot {
  constructor(report, keyIndex, index) {
    const metric = report.plots[index];
    Object.assign(this, { keyIndex, index, metric, key: report.keys[keyIndex] ?? { name: "protocol", label: "protocol", values: [undefined] } });
    const { values } = this.key;
    const title = metric.label.replace(/^[a-z](?=[a-z])/, (letter) => letter.toUpperCase()) + (metric.isShare ? ", with its 95% interval" : "");
    this.categories = values.every((value) => typeof value === "number") ? null : values.map((value) => String(value ?? "all runs"));
    this.canvas = html("canvas", { role: "img", "aria-label": `${title} against ${this.key.label}` });
    const checkbox = () => html("input", { type: "checkbox", onchange: () => this.redraw() });
    this.logY = checkbox();
    this.showsLimits = Object.assign(checkbox(), { checked: metric.showsLimit });
    const saveSvg = () => save(`${metric.name}-${this.key.name.replace(/\W+/g, "-")}.svg`, "image/svg+xml", chartAsSvg(this.config(this.hiddenNames(), true)));
    this.element = html("figure", { class: "card", "data-metric": metric.name },
      html("div", { class: "bar" }, html("h3", {}, title),
        metric.limit ? html("label", {}, this.showsLimits, ` ${metric.limit}`) : [],
        html("label", {}, this.logY, " log"), html("button", { onclick: saveSvg }, "Save as SVG")),
      html("div", { class: "plot" }, this.canvas));
  }

  show(cells) {
    this.cells = cells.filter(({ plotted }) => plotted[this.index]);
    this.element.hidden = this.cells.length === 0;
    this.logY.checked = this.metric.isLog ?? (!this.metric.isShare && wantsLog(this.datasets().flatMap(({ data }) => data.map(({ y }) => y))));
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

  points(cells, part) {
    const points = cells.flatMap(({ point, plotted }) => {
      const [x, y] = [point[this.keyIndex], plotted[this.index][part]];
      return y === null ? [] : [{ x: this.categories ? String(x ?? "all runs") : x, y }];
    });
    return this.categories ? points : points.sort((one, other) => one.x - other.x);
  }

  datasets() {
    const { limit } = this.metric;
    const datasets = [];
    const dashed = { borderDash: [6, 4], borderWidth: 1.5, pointRadius: 0, pointHitRadius: 4, pointStyle: "line" };
    for (const index of [...new Set(this.cells.map(({ protocol }) => protocol))].sort((one, other) => one - other)) {
      const cells = this.cells.filter(({ protocol }) => protocol === index);
      const [colour, owner, data] = [colourAt(index), cells[0].legend, this.points(cells, MEAN)];
      const common = { owner, borderColor: colour, backgroundColor: colour };
      datasets.push({ ...common, label: owner, inLegend: true, data, borderWidth: 2.2, pointRadius: data.length > 60 ? 0 : 4, pointStyle: POINT_STYLES[index % 4] });
      const edge = { ...common, borderColor: `${colour}55`, backgroundColor: `${colour}2e`, borderWidth: 0, pointRadius: data.length === 1 ? 3 : 0 };
      datasets.push({ ...edge, label: `${owner}, least`, data: this.points(cells, LEAST) });
      datasets.push({ ...edge, label: `${owner}, most`, data: this.points(cells, MOST), fill: "-1" });
      if (limit && this.showsLimits.checked) {
        datasets.push({ ...common, ...dashed, label: `${owner}, ${limit}`, pointRadius: data.length === 1 ? 9 : 0, data: this.points(cells, LIMIT) });
      }
    }
    return datasets;
  }

  config(hidden, forSaving = false) {
    const datasets = this.datasets().filter(({ data }) => data.length > 0).map((dataset) => ({ ...dataset, hidden: hidden.has(dataset.owner) }));
    const x = this.categories
      ? { type: "category", labels: this.categories, offset: true, title: { display: true, text: this.key.label } }
      : { ...numericAxis(this.key.label, wantsLog(this.key.values)), bounds: "data" };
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
        scales: { x, y: { ...numericAxis(this.metric.label + limitNote, this.logY.checked), beginAtZero: !this.logY.checked && this.metric.startsAtZero } },
        plugins: { legend: { onClick: toggle, labels: { usePointStyle: true, boxWidth: 8, boxHeight: 8, filter: inLegend } } },
      },
    };
  }
}
