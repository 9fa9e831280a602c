"use strict";

const SAVED_WIDTH = 640;

/** One of the report's plots against one axis, with what the reader can choose in it. */
class Plot {
  constructor(report, plot, xLabel) {
    Object.assign(this, { report, plot, xLabel, hidden: new Set() });
    const checkbox = () => html("input", { type: "checkbox", onchange: () => this.redraw() });
    this.logY = checkbox();
    this.showsLimits = Object.assign(checkbox(), { checked: plot.showsLimit });
    this.area = html("div", { class: "plot" });
    this.tip = html("div", { class: "tip", role: "status" });
    this.element = html("figure", { class: "card", "data-metric": plot.name },
      html("div", { class: "bar" }, html("h3", {}, plot.label.replace(/^[a-z](?=[a-z])/, (letter) => letter.toUpperCase())),
        plot.limit ? html("label", {}, this.showsLimits, ` ${plot.limit}`) : [],
        html("label", {}, this.logY, " log"), html("button", { onclick: () => this.save() }, "Save as SVG")),
      this.area, this.tip);
    new ResizeObserver(() => this.area.clientWidth !== this.width && this.redraw()).observe(this.area);
  }

  show(chart) {
    this.chart = chart;
    this.element.hidden = !chart;
    if (!chart) return;
    this.logY.checked = chart.isLog;
    this.logY.disabled = !chart.scales.some(({ isLog }) => isLog);
    this.redraw();
  }

  picture(width, series) {
    const [isLog, withLimits] = [this.logY.checked, Boolean(this.plot.limit) && this.showsLimits.checked];
    const scale = this.chart.scales.findLast((one) => one.isLog === isLog && one.withLimits === withLimits && one.without.every((style) => this.hidden.has(style)));
    return new Picture(this, scale, width, series);
  }

  redraw(focusedStyle) {
    this.width = this.area.clientWidth;
    if (!this.chart || this.width === 0) return;
    const picture = this.picture(this.width, this.chart.series);
    for (const [style, entry] of picture.entries) {
      const toggle = () => {
        if (!this.hidden.delete(style)) this.hidden.add(style);
        this.redraw(style);
      };
      const onkeydown = (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        toggle();
      };
      furnish(entry, { role: "button", tabindex: 0, "aria-pressed": !this.hidden.has(style), onclick: toggle, onkeydown }, []);
    }
    const point = (event) => {
      const { left, top } = picture.root.getBoundingClientRect();
      this.tip.textContent = picture.wordsNear(event.clientX - left, event.clientY - top);
    };
    this.tip.textContent = "";
    this.area.replaceChildren(furnish(picture.root, { onpointermove: point, onpointerdown: point }, []));
    picture.entries.get(focusedStyle)?.focus();
  }

  save() {
    const { root } = this.picture(SAVED_WIDTH, this.chart.series.filter(({ style }) => !this.hidden.has(style)));
    root.setAttribute("color", "#000000");
    root.prepend(svg("rect", { width: "100%", height: "100%", fill: "#ffffff" }));
    save(`${this.chart.name}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(root));
  }
}
