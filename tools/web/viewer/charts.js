"use strict";

/** Messages, bits and the longest message per round. Silent rounds are folded: they get a mark and no width. */
class Charts {
  constructor(root, playback, seek) {
    const { bars, barSpan, budget, linkCount, record } = playback.data;
    this.span = barSpan;
    this.cursors = [];
    const isLimited = record?.bandwidth?.policy !== "local";
    const links = record?.scenario?.model === "clique" ? (record.network.nodes * (record.network.nodes - 1)) / 2 : linkCount;
    const folds = bars.map((_, index) => (barSpan === 1 && index < playback.frames.length && playback.silentBefore(index) > 0 ? `M${index},0V1` : "")).join("");
    const add = (title, part, limit, caption) => {
      const most = bars.reduce((largest, bar) => Math.max(largest, bar[part]), 0);
      const top = Math.max(most, limit ?? 0, 1) * 1.06;
      const width = bars.length > 150 ? 1 : 0.85;
      const path = (wanted) => bars.map((bar, index) => (wanted(bar[part]) ? `M${index},1v${-bar[part] / top}h${width}V1Z` : "")).join("");
      const line = { fill: "none", "vector-effect": "non-scaling-stroke" };
      const cursor = svg("path", { d: "M0,0V1", stroke: "#1c2430", "stroke-width": 2, ...line });
      const plot = svg("svg", { viewBox: `0 0 ${Math.max(bars.length, 1)} 1`, preserveAspectRatio: "none", role: "img", "aria-label": title },
        svg("path", { d: bars.length > 150 ? "" : folds, stroke: "#8a94a3", "stroke-dasharray": "2 3", ...line }),
        svg("path", { d: path((value) => !(value > limit)), fill: "#7fb2e0" }),
        svg("path", { d: path((value) => value > limit), fill: "#b3261e" }),
        limit === undefined ? [] : svg("path", { d: `M0,${1 - limit / top}H${bars.length}`, stroke: "#b3261e", "stroke-dasharray": "6 4", ...line }),
        cursor);
      const scrub = (event) => {
        const box = plot.getBoundingClientRect();
        if (event.buttons === 1) seek(Math.floor(((event.clientX - box.left) / box.width) * bars.length * barSpan));
      };
      furnish(plot, { onpointerdown: scrub, onpointermove: scrub }, []);
      this.cursors.push(cursor);
      root.append(html("div", {},
        html("div", { class: "ends" }, html("b", {}, title), html("span", { class: "soft" }, `at most ${formatNumber(most)}`)),
        plot, html("div", { class: "soft" }, caption)));
    };
    const skipsRounds = bars.length > 0 && bars.at(-1)[0] - bars[0][0] >= bars.length * barSpan;
    add("Messages per round", 1, undefined, `${skipsRounds ? "Silent rounds are folded. " : ""}${barSpan > 1 ? `A bar is the most of ${barSpan}.` : ""}`);
    add("Bits per round", 2, undefined, isLimited ? `All links could carry ${formatNumber(2 * links * budget)}.` : "");
    add("Longest message", 3, isLimited ? budget : undefined, isLimited ? `The dashed line is the budget: ${counted(budget, "bit")}.` : "There is no budget.");
  }

  draw(index) {
    for (const cursor of this.cursors) cursor.setAttribute("transform", `translate(${(index + 0.43) / this.span},0)`);
  }
}
