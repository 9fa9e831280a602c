"use strict";

const ROWS_PER_PAGE = 200;

/** One row per protocol and point. Saving takes all rows, in the order shown. */
class ResultsTable {
  constructor({ columns, cells }) {
    this.columns = columns.map((column, index) => ({ ...column, values: cells.map(({ row }) => row[index]) }));
    for (const column of this.columns) column.isNumber = column.values.every((value) => value === null || typeof value === "number");
    this.order = cells.map((_, index) => index);
    this.shown = ROWS_PER_PAGE;
    byId("more").addEventListener("click", () => this.draw(this.shown * 5));
    byId("markdown").addEventListener("click", () => save("results.md", "text/markdown", this.markdown()));
    byId("latex").addEventListener("click", () => save("results.tex", "text/x-tex", this.latex()));
    this.draw();
  }

  texts(row) {
    return this.columns.map(({ values, digits }) => formatNumber(values[row], digits));
  }

  sortBy(column) {
    this.direction = this.sorted === column ? -this.direction : 1;
    this.sorted = column;
    const collator = new Intl.Collator("en", { numeric: true });
    this.order.sort((oneRow, otherRow) => {
      const [one, other] = [column.values[oneRow], column.values[otherRow]];
      if (one === null || other === null) return (one === null) - (other === null);
      return this.direction * (column.isNumber ? one - other : collator.compare(one, other));
    });
    this.draw();
  }

  draw(shown = this.shown) {
    this.shown = shown;
    const style = ({ isNumber }) => ({ class: isNumber ? "number" : "" });
    const heading = (column) => {
      const sort = this.direction > 0 ? "ascending" : "descending";
      return html("th", { ...style(column), "aria-sort": this.sorted === column ? sort : "none", onclick: () => this.sortBy(column) }, column.title);
    };
    const row = (index) => html("tr", {}, this.texts(index).map((text, column) => html("td", style(this.columns[column]), text)));
    byId("table").replaceChildren(html("thead", {}, html("tr", {}, this.columns.map(heading))), html("tbody", {}, this.order.slice(0, shown).map(row)));
    byId("more").hidden = shown >= this.order.length;
    byId("more").textContent = `Show more of the ${counted(this.order.length, "row")}`;
  }

  lines(escape, format) {
    const rows = [this.columns.map(({ title }) => title), ...this.order.map((row) => this.texts(row))];
    return rows.map((texts) => format(texts.map((text) => escape(text.replace(/\s+/g, " ")))));
  }

  markdown() {
    const format = (texts) => `| ${texts.join(" | ")} |`;
    const [heading, ...rows] = this.lines((text) => text.replace(/[\\|*_`<>[\]&~$]/g, "\\$&"), format);
    return [heading, format(this.columns.map(({ isNumber }) => (isNumber ? "---:" : "---"))), ...rows, ""].join("\n");
  }

  latex() {
    const [heading, ...rows] = this.lines(latexText, (texts) => `${texts.join(" & ")} \\\\`);
    const alignment = this.columns.map(({ isNumber }) => (isNumber ? "r" : "l")).join("");
    return [`\\begin{tabular}{${alignment}}`, "\\hline", heading, "\\hline", ...rows, "\\hline", "\\end{tabular}", ""].join("\n");
  }
}
