"use strict";

/** The plots against one axis, at the values that the reader picks for the other keys. */
function addSection(report, { label, held, charts }) {
  const plots = [...new Set(charts.map(({ plot }) => plot))].map((index) => [index, new Plot(report, report.plots[index], label)]);
  const selects = held.map((_, key) => {
    const values = [...new Set(charts.map((chart) => chart.held[key]))];
    return html("select", { onchange: () => show() }, values.map((value) => html("option", { value }, value)));
  });
  const show = () => {
    const chosen = charts.filter((chart) => chart.held.every((value, key) => value === selects[key].value));
    for (const [index, plot] of plots) plot.show(chosen.find((chart) => chart.plot === index));
  };
  byId("sections").append(html("section", {},
    html("div", { class: "bar" }, html("h2", {}, label ? `Against ${label}` : "By protocol"),
      held.map((name, key) => html("label", {}, `${name} = `, selects[key]))),
    html("div", { class: "plots" }, plots.map(([, { element }]) => element))));
  show();
}

function addTable({ name, title, sheets, markdown, latex }) {
  byId("tables").append(html("section", { class: "card results", id: name },
    html("div", { class: "bar" }, html("h2", {}, title),
      html("button", { onclick: () => save(`${name}.md`, "text/markdown", markdown) }, "Save as Markdown"),
      html("button", { onclick: () => save(`${name}.tex`, "text/x-tex", latex) }, "Save as LaTeX")),
    sheets.map((sheet) => new SortableTable(sheet).element)));
}

function showReport() {
  const report = pageData();
  document.title = byId("title").textContent = report.title || "Results";
  byId("summary").textContent = report.summary;
  byId("summary").className = report.isAlarming ? "alarm" : "";
  byId("version").textContent = `Made by congest ${report.version}.`;
  for (const section of report.sections) addSection(report, section);
  report.tables.forEach(addTable);
}

showReport();
