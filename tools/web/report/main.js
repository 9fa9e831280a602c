"use strict";

/** The plots against one key. Each other key is held at one value, so that no line mixes points. */
function addSection(results, keyIndex) {
  const plots = metricsOf(results).map((metric) => new Plot(results, keyIndex, metric));
  const held = results.keys.flatMap((key, index) => {
    if (index === keyIndex) return [];
    const values = results.valuesOf(index);
    const select = html("select", { onchange: () => show() }, values.map((value) => html("option", {}, formatNumber(value, 15))));
    return [{ key, index, values, select }];
  });
  const show = () => {
    const cells = results.cells.filter(({ point }) => held.every(({ index, values, select }) => point[index] === values[select.selectedIndex]));
    for (const plot of plots) plot.show(cells);
  };
  byId("sections").append(html("section", {},
    html("div", { class: "bar" }, html("h2", {}, results.keys.length === 0 ? "By protocol" : `Against ${results.keys[keyIndex]}`),
      held.map(({ key, select }) => html("label", {}, `${key} = `, select))),
    html("div", { class: "plots" }, plots.map(({ element }) => element))));
  show();
}

function showReport() {
  const data = pageData();
  const results = new Results(data);
  document.title = byId("title").textContent = data.title || "Results";
  const count = (test) => results.runs.filter(test).length;
  const [failed, over] = [count((run) => run.status !== "ok"), count((run) => run.isOver)];
  byId("summary").textContent = `${counted(results.runs.length, "run")}, ${formatNumber(failed)} failed, ${formatNumber(over)} over a proven bound or guarantee.`;
  const unchecked = count((run) => run.unchecked);
  if (unchecked > 0) byId("summary").textContent += ` ${formatNumber(unchecked)} unchecked.`;
  byId("summary").className = (results.hasFaults ? 0 : failed) + over > 0 ? "alarm" : "";
  byId("version").textContent = `Made by congest ${data.version}.`;
  for (let index = 0; index < Math.max(results.keys.length, 1); index++) addSection(results, index);
  new ResultsTable(results);
}

showReport();
