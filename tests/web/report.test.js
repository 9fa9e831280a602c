import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { compileLatex, congest, digits, download, folder, parseLines, withPage } from "./browser.js";

function sweep(name, scenario) {
  writeFileSync(`${folder}/${name}.yaml`, JSON.stringify(scenario));
  congest("sweep", `${name}.yaml`, "--out", name);
  return parseLines(readFileSync(`${folder}/${name}/results.jsonl`, "utf8"));
}

const network = { generator: { name: "random_hypergraph", vertices: 12 }, weights: "uniform" };
const firstChart = (page) => page.evaluate(() => {
  const { data, options } = window.Chart.getChart(document.querySelector("canvas"));
  return { scale: options.scales.x.type, lines: Object.fromEntries(data.datasets.map((line) => [line.label, line.data.map(({ y }) => y)])) };
});

test("the plots and the table hold the records' numbers, and can be saved", async () => {
  const records = sweep("two", { network, protocols: ["mwhvc", "geometric"], repeat: 3, sweep: { "network.weights.max": [1, 1e3, 1e6], "protocols.*.epsilon": [1, 0.25] } });
  await withPage("two/report.html", async (page) => {
    await page.locator("select").first().selectOption("0.25");
    const { scale, lines } = await firstChart(page);
    const runs = records.filter(({ protocol, params, point }) => protocol === "geometric" && params.epsilon === 0.25 && point["network.weights.max"] === 1e6);
    const rounds = runs.map((run) => run.rounds);
    assert.equal(scale, "logarithmic");
    assert.deepEqual(
      ["", ", least", ", most", ", bound"].map((part) => lines[`geometric${part}`][2]),
      [rounds.reduce((one, other) => one + other) / 3, Math.min(...rounds), Math.max(...rounds), Math.max(...runs.map((run) => run.result.round_bound))],
    );

    const most = page.locator("th", { hasText: /^most$/ });
    await most.click();
    await most.click();
    const top = await page.locator("tbody tr").first().locator("td").allTextContents();
    assert.equal(digits(top[7]), Math.max(...records.map((record) => record.rounds)));

    const picture = await download(page, page.getByText("Save as SVG").first());
    assert.match(picture, /^<svg [^>]*xmlns=.*>geometric<\/text>/s);
    assert.match(picture, /d="M[\d.,]+(L[\d.,]+){2,}" fill="none" stroke="#0072b2" stroke-width="2.2"/);
    assert.doesNotMatch(picture, /NaN|undefined/);
    assert.equal((await download(page, page.locator("#markdown"))).trim().split("\n").length, 2 + 12);
    assert.match(await download(page, page.locator("#latex")), /^\\begin\{tabular\}\{rrll/);
  });
});

test("the columns and the plots are those of the problem", async () => {
  const records = sweep("sets", { network: { generator: "gnp" }, protocols: ["luby", "ghaffari"], sweep: { "network.generator.vertices": [20, 40] } });
  await withPage("sets/report.html", async (page) => {
    assert.deepEqual((await page.locator("th").allTextContents()).slice(-2), ["size", "iterations"]);
    assert.deepEqual(await page.locator("figure h3").allTextContents(), ["Rounds", "Messages", "Bits", "Size", "Longest message, in bits"]);
    assert.equal(digits((await page.locator("tbody tr").first().locator("td").allTextContents()).at(-2)), records[0].result.size);
  });
});

test("names stay text", async () => {
  writeFileSync(`${folder}/<b>a_1|&.csv`, "a,b\n");
  sweep("names", { title: "</script><b>", sweep: { "network.file": ["<b>a_1|&.csv"] } });
  await withPage("names/report.html", async (page) => {
    assert.equal(await page.textContent("#title"), "</script><b>");
    assert.equal(await page.locator("b").count(), 0);
    assert.ok((await download(page, page.getByText("Save as SVG").first())).includes("&lt;b&gt;a_1|&amp;.csv"));
    assert.ok((await download(page, page.locator("#markdown"))).includes("\\<b\\>a\\_1\\|\\&.csv"));
    assert.ok((await download(page, page.locator("#latex"))).includes("\\textless{}b\\textgreater{}a\\_1\\textbar{}\\&.csv"));
    compileLatex(await download(page, page.locator("#latex")));
  });
});

test("a report of 10,000 runs opens", async () => {
  sweep("many", { network, protocols: ["mwhvc", "kvy"], repeat: 10, sweep: { "network.weights.max": { from: 1, to: 500 } } });
  await withPage("many/report.html", async (page) => {
    assert.equal(await page.textContent("#summary"), "10,000 runs, 0 failed, 0 over a proven bound or guarantee.");
    assert.equal(await page.locator("tbody tr").count(), 200);
  });
});

test("a run over its bound is pointed out", async () => {
  const [record] = sweep("over", { network });
  writeFileSync(`${folder}/over/results.jsonl`, `${JSON.stringify({ ...record, logical_rounds: record.result.round_bound + 1 })}\n`);
  congest("report", "over");
  await withPage("over/report.html", async (page) => assert.match(await page.textContent("#summary"), /1 over a proven bound/));
});

test("under faults the first plot is the share of valid runs, with Wilson's interval", async () => {
  sweep("lossy", { network: { generator: "path" }, protocols: ["flood"], repeat: 10, sweep: { "faults.loss": [0, 1] } });
  await withPage("lossy/report.html", async (page) => {
    const { lines } = await firstChart(page);
    const rounded = (part) => lines[`flood${part}`].map((share) => Number(share.toFixed(3)));
    assert.deepEqual(["", ", least", ", most"].map(rounded), [[1, 0], [0.722, 0], [1, 0.278]]);
  });
});

test("a scenario's labels, plots and columns make the page, which fits a phone", async () => {
  const report = {
    labels: { rounds: "time", kvy: "KVY" },
    plots: [{ field: "rounds", against: "network.weights.max", without: "mwhvc", bound: false }, "size"],
    columns: ["rounds", "size.most"],
  };
  sweep("own", { network, protocols: ["mwhvc", "kvy"], report, sweep: { "network.weights.max": [1, 10], "protocols.*.epsilon": [1, 0.5] } });
  await withPage("own/report.html", async (page) => {
    assert.deepEqual(await page.locator("h2, h3").allTextContents(), ["Against largest weight W", "Time", "Size", "Against accuracy ε", "Size", "All points"]);
    assert.deepEqual(Object.keys((await firstChart(page)).lines), ["KVY", "KVY, least", "KVY, most"]);
    assert.deepEqual(await page.locator("th").allTextContents(), ["largest weight W", "accuracy ε", "protocol", "time", "size, most"]);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
  }, { width: 390, height: 800 });
});

test("LaTeX takes the tables of compare and of a report, and its figures", () => {
  compileLatex(congest("compare", "--generator", "ring:n=9", "--weights", "uniform", "--protocol", "mwhvc,egm,astrand_suomela", "--policy", "local", "--repeat", "3", "--table", "latex"));
  sweep("paper", { network, protocols: ["mwhvc", "kvy"], sweep: { "protocols.mwhvc.alpha": [2, 4] } });
  congest("report", "paper", "--figures", "figures");
  compileLatex("\\input{figures/table}\\includegraphics{figures/rounds-protocols-mwhvc-alpha}");
});
