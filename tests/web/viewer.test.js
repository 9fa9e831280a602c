import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { compileLatex, congest, digits, download, folder, parseLines, withPage } from "./browser.js";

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
    if (value === null || Array.isArray(value)) assert.equal(text, value === null ? "∞" : value.map((other) => `node ${other + 1}`).join(", ") || "none");
    else assert.ok(typeof value === "string" ? text === value : Math.abs(digits(text) - value) <= 1e-5 * value, `${name}: ${text} for ${value}`);
  }
}

const small = ["--generator", "random_hypergraph:vertices=12,hyperedges=14", "--weights", "uniform:max=20"];

for (const flags of [small, [...small, "--protocol", "kmw", "--param", "kp=4"], ["--generator", "torus:rows=4,columns=4", "--protocol", "luby"], ["--generator", "path:n=6", "--protocol", "bfs"]]) {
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

test("a delayed message is in flight until the round in which it is received", async () => {
  const events = record(["--generator", "ring:n=6", "--protocol", "lcr", "--ids", "descending", "--delay", "5"]);
  const messages = events.filter(({ event }) => event === "message");
  assert.ok(messages.some(({ delay }) => delay === 5));
  await withPage("page.html", async (page) => {
    await page.click('[data-node="3"]');
    for (const { round } of events.filter(({ event }) => event === "round")) {
      const darts = await page.evaluate(() => [...document.querySelectorAll("#network [data-kind]")].map((path) => path.getAttribute("d")).join("").split("Z").length - 1);
      assert.equal(darts, messages.filter((message) => message.round <= round && round < message.round + message.delay).length);
      assert.equal(await page.locator("#received div").count(), messages.filter((message) => message.to === 3 && message.round + message.delay === round).length);
      await page.keyboard.press("ArrowRight");
    }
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

const placeOf = (page, node) => page.evaluate((index) => {
  const { x, y, width, height } = document.querySelector(`[data-node="${index}"] .outline`).getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}, node);
const near = (one, other) => assert.ok(Math.hypot(one[0] - other[0], one[1] - other[1]) < 2, `${one} is not at ${other}`);

async function dragBy(page, [x, y], [right, down]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 3 });
  await page.mouse.up();
}

test("the picture zooms about the pointer, pans, and a node can be dragged", async () => {
  record(["--generator", "grid:rows=3,columns=3", "--protocol", "bfs"]);
  await withPage("page.html", async (page) => {
    const [centre, corner] = [await placeOf(page, 4), await placeOf(page, 0)];
    await page.mouse.move(...centre);
    await page.mouse.wheel(0, -500 * Math.LN2);
    await page.waitForSelector(".zoomed");
    near(await placeOf(page, 4), centre);
    const far = corner.map((value, axis) => 2 * value - centre[axis]);
    near(await placeOf(page, 0), far);
    await dragBy(page, [centre[0] + 60, centre[1] + 45], [30, 20]);
    near(await placeOf(page, 0), [far[0] + 30, far[1] + 20]);
    await page.click("#fit");
    await dragBy(page, centre, [50, -40]);
    await page.keyboard.press("End");
    near(await placeOf(page, 4), [centre[0] + 50, centre[1] - 40]);
    near(await placeOf(page, 0), corner);
    assert.equal(await page.textContent("#node-name"), "");
  });
});

test("nodes are labelled and coloured by a shown value", async () => {
  record(["--generator", "ring:n=6", "--protocol", "bfs"]);
  await withPage("page.html", async (page) => {
    await page.selectOption("#label", "=depth");
    assert.deepEqual(await page.locator(".node text").allTextContents(), ["0", "∞", "∞", "∞", "∞", "∞"]);
    await page.click("#last");
    assert.deepEqual(await page.locator(".node text").allTextContents(), ["0", "1", "2", "3", "2", "1"]);
    for (const group of ["#shades", "#classes"]) {
      await page.selectOption("#colour", await page.$(`${group} [value="=depth"]`));
      const fills = await page.$$eval(".node circle:first-of-type", (bodies) => bodies.map((body) => body.getAttribute("fill")));
      assert.deepEqual(fills.map((fill) => fills.indexOf(fill)), [0, 1, 2, 3, 2, 1]);
    }
    assert.equal(await page.textContent("#colour-key"), "depth0123");
  });
});

test("boruvka's levels are phases under the slider", async () => {
  const events = record(["--generator", "unit_disk:n=60", "--edge-weights", "uniform", "--protocol", "boruvka"]);
  const third = events.find(({ event, name }) => event === "phase" && name === "boruvka 3");
  await withPage("page.html", async (page) => {
    assert.deepEqual((await page.locator("#phases span").allTextContents()).slice(0, 3), ["boruvka 1", "boruvka 2", "boruvka 3"]);
    await page.locator("#phases span").nth(2).click();
    assert.deepEqual([await page.textContent("#phase"), await page.textContent("#round")], ["boruvka 3", String(third.round)]);
  });
});

test("edge weights and phases are shown, and a frame is saved with its names as text", async () => {
  writeFileSync(`${folder}/w.csv`, "source,target,weight\na_1,b%,2.5\nb%,<c>,7\n<c>,a_1,4\n");
  const phases = record(["--input", "w.csv", "--protocol", "kutten_peleg"]).filter(({ event }) => event === "phase");
  await withPage("page.html", async (page) => {
    assert.deepEqual(await page.locator(".weights text").allTextContents(), ["2.5", "7", "4"]);
    const [one, other] = [await placeOf(page, 1), await placeOf(page, 2)];
    const box = await page.locator(".weights rect").nth(1).boundingBox();
    near([box.x + box.width / 2, box.y + box.height / 2], [(one[0] + other[0]) / 2, (one[1] + other[1]) / 2]);
    assert.deepEqual(await page.locator("#phases span").allTextContents(), phases.map(({ name }) => name));
    await page.locator("#phases span").nth(1).click();
    assert.deepEqual([await page.textContent("#phase"), await page.textContent("#round")], [phases[1].name, String(phases[1].round)]);

    const drawing = await download(page, page.locator("#save-svg"));
    const texts = await page.evaluate((text) => [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map((item) => item.textContent), drawing);
    assert.deepEqual(texts, ["2.5", "7", "4", "a_1", "b%", "<c>"]);
    const tikz = await download(page, page.locator("#save-tikz"));
    assert.equal(tikz.match(/\\draw\[link\]/g).length, 3);
    for (const label of ["{2.5}", "{a\\_1}", "{b\\%}", "{\\textless{}c\\textgreater{}}"]) assert.ok(tikz.includes(label), label);
    compileLatex(tikz);
    await page.uncheck("#weights");
    assert.equal(await page.locator(".weights text").count(), 0);
  });
});

/** The pairs of nodes that the bold lines on the screen join. */
const markedPairs = (page) => page.evaluate(() => {
  const centres = [...document.querySelectorAll(".node")].map((node) => [node.dataset.node, node.querySelector(".outline").getBoundingClientRect()]);
  const path = document.querySelector(".marks");
  const nodeAt = (x, y) => {
    const point = new DOMPoint(x, y).matrixTransform(path.getScreenCTM());
    return centres.find(([, box]) => Math.hypot(box.x + box.width / 2 - point.x, box.y + box.height / 2 - point.y) < 2)[0];
  };
  return path.getAttribute("d").split("M").slice(1).map((line) => {
    const [x, y, otherX, otherY] = line.split(/[L, ]+/).map(Number);
    return [nodeAt(x, y), nodeAt(otherX, otherY)].sort().join();
  });
});

for (const viewport of [{ width: 1440, height: 860 }, { width: 390, height: 800 }]) {
  for (const [column, ...flags] of [["tree", "boruvka"], ["parent", "bfs"], ["mate", "weighted_matching"], [null, "reliable_flood", "--loss", "0.3"], [null, "mwhvc"]]) {
    test(`at ${viewport.width} px the page fits, and its last frame has the answer: ${flags.join(" ")}`, async () => {
      record(["--generator", "grid:rows=3,columns=4", "--edge-weights", "uniform", "--outputs", "out.jsonl", "--protocol", ...flags]);
      const outputs = parseLines(readFileSync(`${folder}/out.jsonl`, "utf8"));
      const answer = new Set(outputs.flatMap((row) => [row[column] ?? []].flat().map((other) => [row.node - 1, other - 1].sort().join())));
      await withPage("page.html", async (page) => {
        if (flags.includes("--loss")) {
          for (let round = 1; round < 6 && (await page.locator(".lost").count()) === 0; round++) await page.click("#next");
          assert.ok(await page.locator(".lost").isVisible());
          compileLatex(await download(page, page.locator("#save-tikz")));
        }
        await page.click("#last");
        await page.click('[data-node="3"]');
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
        const tikz = await download(page, page.locator("#save-tikz"));
        compileLatex(tikz);
        assert.equal(tikz.match(/\\draw\[marked/g)?.length ?? 0, answer.size);
        if (column) assert.deepEqual((await markedPairs(page)).sort(), [...answer].sort());
        if (column) assert.ok(answer.size >= 4);
      }, viewport);
    });
  }
}

test("grids, geometric graphs and the inputs x and y keep their own positions", async () => {
  writeFileSync(`${folder}/xy.csv`, "node,x,y\n1,0,0\n2,30,0\n3,30,40\n");
  for (const [flags, shape] of [[["grid:rows=2,columns=3"], [[1, 0], [2, 0], [0, 1]]], [["path:n=3", "--inputs", "xy.csv"], [[1, 0], [1, -4 / 3]]]]) {
    record(["--protocol", "flood", "--generator", ...flags]);
    await withPage("page.html", async (page) => {
      const [x, y] = await placeOf(page, 0);
      const unit = (await placeOf(page, 1))[0] - x;
      assert.ok(unit > 100);
      for (const [index, [right, down]] of shape.entries()) near(await placeOf(page, index + 1), [x + right * unit, y + down * unit]);
    });
  }
  const mail = record(["--protocol", "luby", "--generator", "unit_disk:n=25"]).filter(({ event, round }) => event === "message" && round === 1);
  await withPage("page.html", async (page) => {
    await page.check("#true-places");
    const places = await Promise.all(Array.from({ length: 25 }, (_, node) => placeOf(page, node)));
    const lengths = (areLinked) => places.flatMap(([x, y], one) => places.flatMap(([otherX, otherY], other) =>
      (one < other && mail.some(({ from, to }) => from === one && to === other) === areLinked ? [Math.hypot(x - otherX, y - otherY)] : [])));
    assert.ok(mail.length > 0 && Math.max(...lengths(true)) < Math.min(...lengths(false)) + 2);
  });
});

test("a directed graph has an arrow for each arc, and opposite arcs their own weights", async () => {
  writeFileSync(`${folder}/streets.csv`, "from,to,weight\n1,2,4\n2,1,6\n3,2,5\n");
  record(["--input", "streets.csv", "--directed", "--protocol", "bellman_ford"]);
  await withPage("page.html", async (page) => {
    const tips = [...(await page.getAttribute(".arrows", "d")).matchAll(/M([^L]+)/g)].map(([, tip]) => tip.split(",").map(Number));
    const centres = await page.$$eval("[data-node]", (nodes) => nodes.map((node) => node.getAttribute("transform").match(/[\d.]+/g).map(Number)));
    const nearest = ([x, y]) => centres.map(([toX, toY], node) => [Math.hypot(toX - x, toY - y), node]).sort((one, other) => one[0] - other[0])[0][1];
    assert.deepEqual(tips.map(nearest), [1, 0, 1]);
    assert.deepEqual(await page.locator(".weights text").allTextContents(), ["4", "6", "5"]);
  });
});

const roundOf = async (page) => digits(await page.textContent("#round"));
const boxesOf = (page, selector) => page.$$eval(selector, (shapes) => shapes.map((shape) => shape.getBoundingClientRect().toJSON()));
const isWithin = ({ x, y, width, height }, box) => x + width / 2 > box.left && x + width / 2 < box.right && y + height / 2 > box.top && y + height / 2 < box.bottom;

test("a failed run opens at its round, and marks the nodes that the error names", async () => {
  writeFileSync(`${folder}/names.csv`, "source,target,weight\nNew,New York,1\nNew York,Ulm,1000000\nUlm,Bonn,1\n");
  const flags = ["--input", "names.csv", "--protocol", "kvy", "--bandwidth", "8", "--json", "--html", "page.html"];
  let error;
  assert.throws(() => congest("run", ...flags, "--weights", "uniform"), (failure) => Boolean(({ error } = JSON.parse(failure.stdout))));
  await withPage("page.html", async (page) => {
    assert.equal(await roundOf(page), digits(error));
    const marked = await page.$$eval(".node:has(.blamed) title", (titles) => titles.map((title) => title.textContent));
    assert.deepEqual(marked, /: (.*) sent .* to (.*?),/.exec(error).slice(1));
  });
  assert.throws(() => congest("run", "--generator", "path:n=9", "--protocol", "bfs", "--max-rounds", "4", "--html", "page.html"));
  await withPage("page.html", async (page) => assert.equal(await roundOf(page), 4));
});

test("on a geometric graph no node hides another, or a weight", async () => {
  record(["--generator", "unit_disk:n=60", "--edge-weights", "uniform", "--protocol", "boruvka"]);
  await withPage("page.html", async (page) => {
    await page.check("#weights");
    const [nodes, weights] = [await boxesOf(page, ".outline"), await boxesOf(page, ".weights rect")];
    const gaps = nodes.flatMap((one, index) => nodes.slice(index + 1).map((other) => Math.hypot(one.x - other.x, one.y - other.y) - one.width));
    assert.ok(Math.min(...gaps) > 15);
    assert.ok(weights.length > 100);
    assert.deepEqual(weights.filter((weight) => [...nodes, ...weights].some((box) => box !== weight && isWithin(weight, box))), []);
  });
});

test("a value keeps its colour, and ids are told from names", async () => {
  const events = record(["--generator", "ring:n=5", "--edge-weights", "uniform", "--protocol", "boruvka"]);
  await withPage("page.html", async (page) => {
    await page.click('[data-node="3"]');
    assert.equal(await page.textContent("#node-id .number"), "3");
    assert.match(await page.textContent("#sent"), /name=id 3 \[node 4\]/);
    assert.equal(await page.textContent('[data-value="fragment"] .number'), "id 3 [node 4]");
    await page.selectOption("#label", "=fragment");
    assert.equal(await page.textContent('[data-node="3"] text'), "4");
    await page.selectOption("#colour", await page.$('#classes [value="=fragment"]'));
    const looks = new Set();
    for (let left = events.filter(({ event }) => event === "round").length; left > 0; left--) {
      const seen = await page.$$eval(".node", (nodes) => nodes.map((node) => `${node.querySelector("text").textContent} ${node.querySelector("circle").getAttribute("fill")}`));
      for (const look of seen) looks.add(look);
      await page.click("#next");
    }
    assert.equal(looks.size, 5);
  });
});

test("the page says which rounds it counts, and what the clique can carry", async () => {
  record(["--generator", "path:n=4", "--protocol", "gossip:rounds=3", "--bandwidth", "2", "--policy", "split", "--model", "clique"]);
  await withPage("page.html", async (page) => {
    assert.match(await page.textContent("#outcome"), /rounds under split, for 3 logical rounds/);
    assert.match(await page.textContent("#charts"), /could carry 84\./); // Each of 4 servers and 3 clients to 6 others.
    assert.equal(await page.textContent("#silence"), "");
    await page.keyboard.press("End");
    assert.equal(await page.textContent("#round-line"), "Logical round 4");
    assert.match(await page.textContent("#silence"), /not counted/);
  });
});

test("a keyboard alone works the controls, pans and finds a node", async () => {
  record(["--generator", "grid:rows=5,columns=5", "--edge-weights", "uniform", "--protocol", "bellman_ford"]);
  await withPage("page.html", async (page) => {
    const press = async (...keys) => { for (const key of keys) await page.keyboard.press(key); };
    const tabTo = async (id) => { while ((await page.evaluate(() => document.activeElement.id)) !== id) await press("Tab"); };
    await tabTo("weights");
    await press(" ");
    await tabTo("zoom-in");
    await press(" ", " ", " ");
    assert.deepEqual([await page.isChecked("#weights"), await page.textContent("#play")], [false, "Play"]);
    const [x, y] = await placeOf(page, 12);
    await press("Shift+ArrowRight", "Shift+ArrowUp");
    near(await placeOf(page, 12), [x - 80, y + 80]);
    const isSeen = async () => isWithin((await boxesOf(page, '[data-node="24"]'))[0], (await boxesOf(page, "#network"))[0]);
    assert.ok(!(await isSeen()));
    await tabTo("find");
    await press("2", "5", "Enter");
    assert.ok(await isSeen());
    assert.equal(await roundOf(page), 1);
    await page.evaluate(() => new Promise((resolve) => { addEventListener("hashchange", resolve); location.hash = "#4"; }));
    assert.equal(await roundOf(page), 4);
  });
});

test("the zoom and a dragged node outlast a resize", async () => {
  record(["--generator", "grid:rows=3,columns=3", "--protocol", "bfs"]);
  await withPage("page.html", async (page) => {
    await dragBy(page, await placeOf(page, 4), [90, 0]);
    await page.click("#zoom-in");
    const before = await placeOf(page, 4);
    await page.setViewportSize({ width: 1100, height: 860 });
    await page.waitForFunction((x) => document.querySelector('[data-node="4"]').getBoundingClientRect().right < x, before[0]);
    assert.equal(await page.locator(".zoomed").count(), 1);
    assert.ok((await placeOf(page, 4))[0] - (await placeOf(page, 1))[0] > 60);
  });
});

test("a shown id is the name of its node, whatever the ids are", async () => {
  writeFileSync(`${folder}/named.csv`, "source,target\nAsh,Birch\nBirch,Cedar\n");
  record(["--input", "named.csv", "--ids", "descending", "--protocol", "leader"]);
  await withPage("page.html", async (page) => {
    await page.click('[data-node="0"]');
    assert.match(await page.textContent("#sent"), /id=id 2 \[node Ash\]/);
    await page.selectOption("#label", "=least");
    await page.click("#last");
    assert.deepEqual(await page.locator(".node text").allTextContents(), ["Cedar", "Cedar", "Cedar"]);
  });
});

test("at 390 px the round and a tapped node are on the picture's screen", async () => {
  record(["--generator", "grid:rows=3,columns=3", "--protocol", "bfs"]);
  await withPage("page.html", async (page) => {
    await page.click('[data-node="4"]');
    for (const id of ["#round", "#network", "#play", "#node-name", "#node-id"]) assert.ok((await boxesOf(page, id))[0].bottom < 844, id);
    assert.equal(await page.evaluate(() => scrollY), 0);
  }, { width: 390, height: 844 });
});

test("the page follows a dark scheme, and what it saves does not", async () => {
  record(["--generator", "ring:n=5", "--protocol", "bfs"]);
  const seen = [];
  for (const scheme of ["light", "dark"]) {
    await withPage("page.html", async (page) => {
      seen.push([await page.evaluate(() => getComputedStyle(document.body).backgroundColor), await download(page, page.locator("#save-svg"))]);
    }, undefined, scheme);
  }
  assert.deepEqual(seen.map(([ground]) => digits(ground) < 50), [false, true]);
  assert.equal(seen[0][1], seen[1][1]);
});
