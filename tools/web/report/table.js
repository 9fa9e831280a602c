"use strict";

const ROWS_PER_PAGE = 200;

/** An entry is its text, or a pair of that and a number. */
class SortableTable {
  constructor({ columns, rows, caption }) {
    Object.assign(this, { columns, rows, shown: ROWS_PER_PAGE, body: html("tbody") });
    this.headings = columns.map((column, index) => html("th", this.styleOf(index), html("button", { onclick: () => this.sortBy(index) }, column.title)));
    this.more = html("button", { class: "more", onclick: () => this.draw(this.shown * 5) }, "Show more rows");
    this.element = html("div", {},
      html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, this.headings)), this.body)),
      this.more, html("p", { class: "caption" }, caption));
    this.draw();
  }

  styleOf(column) {
    return { class: this.columns[column].isNumber ? "number" : "" };
  }

  sortBy(column) {
    this.direction = this.sorted === column ? -this.direction : 1;
    this.sorted = column;
    const collator = new Intl.Collator("en", { numeric: true });
    const { isNumber } = this.columns[column];
    const isEmpty = (entry) => (isNumber ? !Array.isArray(entry) : entry === "");
    this.rows.sort(({ [column]: one }, { [column]: other }) => {
      if (isEmpty(one) || isEmpty(other)) return isEmpty(one) - isEmpty(other);
      return this.direction * (isNumber ? one[1] - other[1] : collator.compare([one].flat()[0], [other].flat()[0]));
    });
    const order = this.direction > 0 ? "ascending" : "descending";
    this.headings.forEach((heading, index) => heading.setAttribute("aria-sort", index === column ? order : "none"));
    this.draw();
  }

  draw(shown = this.shown) {
    this.shown = shown;
    const cell = (entry, column) => {
      const [text] = [entry].flat();
      return text.length > 60
        ? html("td", {}, html("details", {}, html("summary", {}, `${[...text].slice(0, 40).join("")}…`), text))
        : html("td", this.styleOf(column), text);
    };
    this.body.replaceChildren(...this.rows.slice(0, shown).map((row) => html("tr", {}, row.map(cell))));
    this.more.hidden = shown >= this.rows.length;
  }
}
