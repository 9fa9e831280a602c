import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { congest, digits, folder, parseLines, withPage } from "./browser.js";

function record(flags, replayFlags = []) {
  congest("run", "--trace", "t", ...flags);
  congest("replay", "t", "--html", "page.html", ...replayFlags);
  return parseLines(congest("replay", "t", "--events"));
}

/** The page must show what the trace has for the round that it is at, and for the chosen node. */
async function expectRound(page, events, round, node) {
  const totals = events.find((event) => event.event === "round" && event.round === round);
  const shown = await Promise.all(["#round", "#messages", "#bits"].map(async (id) => digits(await page.textContent(id))));
  assert.deepEqual(shown, [round, totals.messages, totals.bits]);
  const mail = (when, end) => events.filter((event) => event.event === "message" && event.round === when && event[end] === node);
  assert.equal(await page.locator("#sent div").count(), mail(round, "from").length);
  assert.equal(await page.locator("#received div").count(), mail(round - 1, "to").length);
  const values = new Map(events.filter((event) => event.event === "value" && event.node === node && event.round <= round).map(({ name, value }) => [name, value]));
  for (const [name, value] of values) {
    const text = await page.textContent(`[data-value="${name}"] .number`);
    assert.ok(typeof value === "string" ? text === value : Math.abs(digits(text) - value) <= 1e-5 * value, `${name}: ${text} for ${value}`);
  }
}

const small = ["--generator", "random_hypergraph:vertices=12,hyperedges=14", "--weights", "uniform:max=20"];

for (const flags of [small, [...small, "--protocol", "kmw", "--param", "kp=4"], ["--generator", "torus:rows=4,columns=4", "--protocol", "luby"]]) {
  test(`stepping shows the trace's numbers: ${flags.join(" ")}`, async () => {
    const events = record(flags);
    const rounds = events.filter(({ event }) => event === "round").map(({ round }) => round);
    await withPage("page.html", async (page) => {
      await page.click('[data-node="3"]');
      for (const [index, round] of rounds.slice(0, 12).entries()) {
        await expectRound(page, events, round, 3);
        await (index % 2 === 0 ? page.click("#next") : page.keyboard.press("ArrowRight"));
      }
      await page.keyboard.press("End");
      await expectRound(page, events, rounds.at(-1), 3);
      await page.fill("#scrub", "3");
      await page.keyboard.press("ArrowLeft");
      await expectRound(page, events, rounds[2], 3);
      await page.selectOption("#speed", "500");
      await page.keyboard.press(" ");
      await page.waitForFunction((last) => document.getElementById("round").textContent.replaceAll(",", "") === String(last), rounds.at(-1));
    });
  });
}

test("a window of rounds starts from the right state", async () => {
  const events = record(small);
  congest("run", "--trace", "part", "--trace-rounds", "10-20", ...small);
  congest("replay", "part", "--html", "page.html");
  await withPage("page.html", async (page) => {
    await page.click('[data-node="3"]');
    await expectRound(page, events.filter(({ event, round }) => event !== "message" || round >= 10), 10, 3);
  });
});

test("a name stays text", async () => {
  writeFileSync(`${folder}/<i>.csv`, "source,target\n</script><b>,<!--\n<!--,{{data}}\n");
  record(["--input", "<i>.csv"]);
  await withPage("page.html", async (page) => {
    await page.click('[data-node="0"]');
    assert.equal(await page.textContent("#node-name"), "server </script><b>");
    assert.equal(await page.textContent('[data-node="0"] text'), "</script><b>");
    assert.equal(await page.textContent("#title"), "mwhvc on <i>.csv");
  });
});

test("lost messages and crashed nodes are crossed out", async () => {
  const events = record(["--generator", "grid:rows=3,columns=4", "--protocol", "reliable_flood", "--loss", "0.4", "--crash", "7@4", "--param", "attempts=12"]);
  await withPage("page.html", async (page) => {
    for (const { round } of events.filter(({ event }) => event === "round")) {
      const lost = events.filter((event) => event.round === round && event.lost).length;
      const crosses = await page.evaluate(() => document.querySelector(".lost")?.getAttribute("d").match(/M/g).length ?? 0);
      assert.equal(crosses, lost);
      assert.equal(await page.locator(".crashed").count(), round >= 4 ? 1 : 0);
      await page.keyboard.press("ArrowRight");
    }
    assert.match(await page.textContent("#outcome"), /\d+ lost · 1 crashed/);
  });
});

test("a large network shows the charts and a neighbourhood", async () => {
  const events = record(["--generator", "random_hypergraph:vertices=400", "--weights", "uniform", "--param", "epsilon=1"]);
  await withPage("page.html", async (page) => {
    await page.fill("#find", "client 7");
    await page.keyboard.press("Enter");
    assert.equal(await page.locator(".node").count(), 4);
    assert.equal(await page.locator("#charts svg").count(), 3);
    await page.keyboard.press("ArrowRight");
    await expectRound(page, events, 2, 406);
  });
});

for (const flags of [[...small, "--trace-totals"], [...small, "--trace-node", "3"], ["--generator", "path:vertices=1"], ["--generator", "gnp:degree=1", "--protocol", "leader"]]) {
  test(`the page opens and steps: ${flags.join(" ")}`, async () => {
    record(flags);
    await withPage("page.html", async (page) => {
      await page.keyboard.press("End");
      await page.click("#play");
      assert.ok((await page.locator(".node").count()) > 0);
    });
  });
}
