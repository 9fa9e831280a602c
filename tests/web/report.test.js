import assert from "node:assert/strict";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { compileLatex, congest, digits, download, folder, parseLines, withPage } from "./browser.js";

function sweep(name, scenario) {
  writeFileSync(`${folder}/${name}.yaml`, JSON.stringify(scenario));
  congest("sweep", `${name}.yaml`, "--out", name);
  return parseLines(readFileSync(`${folder}/${name}/results.jsonl`, "utf8"));
}

const network = { generator: { name: "random_hypergraph", vertices: 12 }, weights: "uniform" };
const saveTable = (page, name, style) => download(page, page.locator(`#${name}`).getByText(`Save as ${style}`));
const legend = (page) => page.locator("figure").first().locator("svg [role=button]");
const ticks = (page) => page.locator("figure").first().locator("svg > text[text-anchor=end]").allTextContents();

/** Points at a marker of the first plot, and gives the tip, with the value that the axis shows there. */
async function pointAt(page, series, index) {
  const figure = page.locator("figure").first();
  const { x, y, value } = await figure.evaluate((element, [name, wanted]) => {
    const picture = element.querySelector("svg");
    const line = element.querySelector(`[data-series="${name}"] [stroke-width="2.2"]`).getAttribute("d");
    const [across, down] = line.slice(1).split("L")[wanted].split(",").map(Number);
    const [[lowY, low], [highY, high]] = [...picture.querySelectorAll(":scope > text[text-anchor=end]")].map((tick) => [tick.getAttribute("y") - 4.55, Number(tick.textContent)]);
    const { left, top } = picture.getBoundingClientRect();
    return { x: left + across, y: top + down, value: low + ((down - lowY) / (highY - lowY)) * (high - low) };
  }, [series, index]);
  await page.mouse.move(x, y);
  return { tip: await figure.locator(".tip").textContent(), value };
}

test("the plots and the table hold the records' numbers, and can be saved", async () => {
  const records = sweep("two", { network, protocols: ["mwhvc", "geometric"], repeat: 3, sweep: { "network.weights.max": [1, 1e3, 1e6], "protocols.*.epsilon": [1, 0.25] } });
  await withPage("two/report.html", async (page) => {
    await page.locator("select").first().selectOption("0.25");
    await page.getByLabel("log").first().uncheck();
    const runs = records.filter(({ protocol, params, point }) => protocol === "geometric" && params.epsilon === 0.25 && point["network.weights.max"] === 1e6);
    const rounds = runs.map((run) => run.rounds);
    const mean = rounds.reduce((one, other) => one + other) / 3;
    const { tip, value } = await pointAt(page, "geometric", 2);
    const bound = Math.max(...runs.map((run) => run.result.round_bound));
    assert.equal(tip, `geometric at 1,000,000: ${Number(mean.toPrecision(4))} (${Math.min(...rounds)} to ${Math.max(...rounds)}), bound ${bound}`);
    assert.ok(Math.abs(value - mean) < 2);

    const most = page.getByRole("button", { name: /^most/ });
    await most.click();
    await most.click();
    const top = await page.locator("tbody tr").first().locator("td").allTextContents();
    assert.equal(digits(top[7]), Math.max(...records.map((record) => record.rounds)));

    const picture = await download(page, page.getByText("Save as SVG").first());
    assert.match(picture, /^<svg [^>]*xmlns=.*>geometric<\/text>/s);
    assert.match(picture, /d="M[\d.,]+(L[\d.,]+){2,}" fill="none" stroke="#0072b2" stroke-width="2.2"/);
    assert.doesNotMatch(picture, /NaN|undefined/);
    assert.match(picture, />accuracy ε = 0.25<.*>Means of 3 runs; bands run from the least to the most.</s);
    const [saved] = await Promise.all([page.waitForEvent("download"), page.getByText("Save as SVG").first().click()]);
    assert.equal(saved.suggestedFilename(), "rounds-network-weights-max-epsilon-0-25.svg");
    assert.equal((await saveTable(page, "table", "Markdown")).trim().split("\n").length, 2 + 12 + 2);
    compileLatex(await saveTable(page, "table", "LaTeX"), { mustFit: true });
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
  writeFileSync(`${folder}/other.csv`, "a,b\n");
  sweep("names", { title: "</script><b>", sweep: { "network.file": ["<b>a_1|&.csv", "other.csv"] } });
  await withPage("names/report.html", async (page) => {
    assert.equal(await page.textContent("#title"), "</script><b>");
    assert.equal(await page.locator("b").count(), 0);
    assert.ok((await download(page, page.getByText("Save as SVG").first())).includes("&lt;b&gt;a_1|&amp;.csv"));
    assert.ok((await saveTable(page, "table", "Markdown")).includes("\\<b\\>a\\_1\\|\\&.csv"));
    assert.ok((await saveTable(page, "table", "LaTeX")).includes("\\textless{}b\\textgreater{}a\\_1\\textbar{}\\&.csv"));
    compileLatex(await saveTable(page, "table", "LaTeX"));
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
  sweep("lossy", { network: { generator: "path" }, protocols: ["flood"], repeat: 10, sweep: { "faults.loss": [0.0001, 1] } });
  await withPage("lossy/report.html", async (page) => {
    assert.match((await pointAt(page, "flood", 0)).tip, /^flood at 0.0001: 1 \(0.7225 to 1\)$/);
    assert.match((await pointAt(page, "flood", 1)).tip, /^flood at 1: 0 \(0 to 0.2775\)$/);
    const failing = page.locator("tbody tr").last();
    assert.deepEqual((await failing.locator("td").allTextContents()).slice(4, 7), ["0", "0", "0.2775"]);
    assert.ok((await failing.boundingBox()).height < 40);
  });
});

test("the legend and the headings work by keyboard, and the scale follows what is shown", async () => {
  sweep("keys", { network, protocols: ["kvy", "geometric"], report: { plots: { field: "rounds", bound: false, scale: "linear" } }, sweep: { "network.weights.max": [1, 1e6] } });
  await withPage("keys/report.html", async (page) => {
    const before = await ticks(page);
    await page.getByText("Save as SVG").focus();
    for (const key of ["Tab", "Tab", "Space"]) await page.keyboard.press(key);
    assert.equal(await page.locator("[data-series]").count(), 1);
    assert.ok(digits((await ticks(page)).at(-1)) < digits(before.at(-1)));
    await page.keyboard.press("Enter");
    assert.deepEqual(await ticks(page), before);
    for (const key of ["Tab", "Tab", "Tab", "Enter", "Enter"]) await page.keyboard.press(key);
    assert.equal(await page.locator("tbody td").first().textContent(), "1,000,000");
  });
});

test("the page has the pairs, the growth and the wide table", async () => {
  const report = { baseline: "mwhvc", fit: "rounds", layout: "wide", band: "ci95" };
  sweep("found", { network, protocols: ["mwhvc", "geometric"], repeat: 5, report, sweep: { "network.weights.max": { from: 10, to: 1e9, factor: 100 } } });
  await withPage("found/report.html", async (page) => {
    assert.deepEqual((await page.locator("h2").allTextContents()).slice(1), ["Paired with mwhvc", "Growth", "By protocol", "All points"]);
    assert.match(await page.textContent("#paired .caption"), /geometric takes more rounds at /);
    const shapes = (await page.locator("#growth tbody tr").last().locator("td").nth(2).textContent()).split(", ");
    assert.equal(await page.locator("figure").first().locator('[data-series=geometric] [stroke-width="1.5"]').count(), shapes.length);
    for (const name of ["paired", "growth", "table", "all-points"]) compileLatex(await saveTable(page, name, "LaTeX"), { mustFit: true });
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
    assert.deepEqual(await legend(page).allTextContents(), ["KVY"]);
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

test("any letter in a name compiles", () => {
  const letters = Array.from({ length: 0x2400 }, (_, code) => String.fromCodePoint(code + 0xa0)).join("") + "漢🙂";
  const names = letters.match(/.{1,300}/gu) ?? [];
  const report = (label) => ({ report: { labels: { mwhvc: label }, columns: ["protocol"], plots: ["size"] } });
  sweep("letters", { network });
  const tables = ["β", ...names].map((label) => {
    writeFileSync(`${folder}/labels.yaml`, JSON.stringify(report(label)).replace(/[^ -~]/gu, (letter) => `\\U${letter.codePointAt(0).toString(16).padStart(8, "0")}`));
    congest("report", "letters", "--scenario", "labels.yaml", "--figures", "letters/figures");
    return readFileSync(`${folder}/letters/figures/table.tex`, "utf8");
  });
  assert.ok(tables[0].includes("$\\beta$"));
  compileLatex(tables.join("\n"));
});

// Two repetitions give wider intervals, and so wider tables, than the studies' own.
test("the wide table of each study fits an article's page", () => {
  const studies = new URL("../../configs/studies/", import.meta.url);
  const tables = readdirSync(studies).map((name) => {
    congest("sweep", new URL(name, studies).pathname, "--repeat", "2", "--out", `study-${name}`);
    congest("report", `study-${name}`, "--plot", "rounds", "--figures", `study-${name}/figures`);
    return readFileSync(`${folder}/study-${name}/figures/table.tex`, "utf8");
  });
  assert.ok(tables.length > 10 && tables.every((table) => table.startsWith("{\\small")));
  compileLatex(tables.join("\n"), { mustFit: true });
});
