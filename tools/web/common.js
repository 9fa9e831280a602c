"use strict";
// What both pages share. All text from the data goes in through text nodes, never as markup.

const SVG = "http://www.w3.org/2000/svg";
// Okabe and Ito's colours, which the colour-blind tell apart, and more for long lists.
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#444444", "#a6761d", "#e7298a", "#66a61e", "#17becf"];

const byId = (id) => document.getElementById(id);
const pageData = () => JSON.parse(byId("data").textContent);
const colourAt = (index) => PALETTE[index % PALETTE.length];

function furnish(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat()) element.append(child);
  return element;
}
const html = (tag, attributes = {}, ...children) => furnish(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => furnish(document.createElementNS(SVG, tag), attributes, children);

const numberFormats = {};
/** Whole numbers in full, and others to `digits` significant digits. */
function formatNumber(value, digits = 6) {
  if (value === null || value === undefined) return "";
  if (typeof value !== "number") return String(value);
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(digits - 1);
  const whole = Number.isInteger(value) || Math.abs(value) >= 10 ** digits;
  const key = whole ? 0 : digits;
  numberFormats[key] ??= new Intl.NumberFormat("en-US", whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
  return numberFormats[key].format(value);
}

const counted = (count, noun) => `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

function save(name, type, text) {
  const url = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10000);
}

const LATEX_LETTERS = {
  "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", "<": "\\textless{}", ">": "\\textgreater{}",
  "|": "\\textbar{}", "×": "$\\times$", "∞": "$\\infty$", "…": "\\dots{}", "Δ": "$\\Delta$", "ε": "$\\varepsilon$", "α": "$\\alpha$",
  "[": "{[}", "*": "{*}",
};
const latexText = (text) => text.replace(/[\\~^<>|×∞…Δεα[*&%$#_{}]/g, (letter) => LATEX_LETTERS[letter] ?? `\\${letter}`);
