"use strict";

/** The plots against one key. Each other key is held at one value, so that no line mixes points. */
function addSection(report, keyIndex) {
  const plots = report.plots.flatMap(({ against }, index) => ((against ?? keyIndex) === keyIndex ? [new Plot(report, keyIndex, index)] : []));
  if (plots.length === 0) return;
  const held = report.keys.flatMap(({ label, values }, index) => {
    if (index === keyIndex) return [];
    const select = html("select", { onchange: () => show() }, values.map((value) => html("option", {}, formatNumber(value, 15))));
    return [{ label, index, values, select }];
  });
  const show = () => {
    const cells = report.cells.filter(({ point }) => held.every(({ index, values, select }) => point[index] === values[select.selectedIndex]));
    for (const plot of plots) plot.show(cells);
  };
  byId("sections").append(html("section", {},
    html("div", { class: "bar" }, html("h2", {}, report.keys.length === 0 ? "By protocol" : `Against ${report.keys[keyIndex].label}`),
      held.map(({ label, select }) => html("label", {}, `${label} = `, select))),
    html("div", { class: "plots" }, plots.map(({ element }) => element))));
  show();
}

function showReport() {
  const report = pageData();
  // A cell is one protocol at one point, over its repetitions.
  report.cells = report.cells.map(([point, protocol, legend, plotted, row]) => ({ point, protocol, legend, plotted, row }));
  report.keys.forEach((key, index) => (key.values = [...new Set(report.cells.map(({ point }) => point[index]))]));
  const { title, runs, failed, over, unchecked, hasFaults, version } = report;
  document.title = byId("title").textContent = title || "Results";
  byId("summary").textContent = `${counted(runs, "run")}, ${formatNumber(failed)} failed, ${formatNumber(over)} over a proven bound or guarantee.`;
  if (unchecked > 0) byId("summary").textContent += ` ${formatNumber(unchecked)} unchecked.`;
  byId("summary").className = (hasFaults ? 0 : failed) + over > 0 ? "alarm" : "";
  byId("version").textContent = `Made by congest ${version}.`;
  for (let index = 0; index < Math.max(report.keys.length, 1); index++) addSection(report, index);
  new ResultsTable(report);
}

showReport();
