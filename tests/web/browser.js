import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const folder = mkdtempSync(join(tmpdir(), "congest-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export const congest = (...words) => execFileSync(process.env.CONGEST, words, { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
export const parseLines = (text) => text.trim().split("\n").map((line) => JSON.parse(line));
export const digits = (text) => Number(/[\d,.]+(e-?\d+)?/.exec(text)[0].replaceAll(",", ""));

/** Throws unless LaTeX takes it. Outside CI there need be no LaTeX. */
export function compileLatex(body, { mustFit = false } = {}) {
  writeFileSync(join(folder, "paper.tex"), `\\documentclass{article}\\usepackage{tikz}\\begin{document}\n${body}\\end{document}\n`);
  try {
    const log = execFileSync("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"], { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 });
    if (mustFit) assert.doesNotMatch(log, /Overfull/);
  } catch (error) {
    if (error.code !== "ENOENT" || process.env.CI) throw new Error(error.stdout ?? error.message, { cause: error });
  }
}

/** Opens a page, uses it, and demands that it logged no error and asked for nothing but itself. */
export async function withPage(name, use, viewport = { width: 1440, height: 860 }, colorScheme = "light") {
  const page = await browser.newPage({ viewport, colorScheme, offline: true });
  const url = pathToFileURL(join(folder, name)).href;
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  await page.goto(url);
  assert.deepEqual(faults, []);
  await use(page);
  assert.deepEqual(faults, []);
  await page.close();
}

export async function download(page, button) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return readFileSync(await saved.path(), "utf8");
}
