"use strict";
// A trace has too many values for the library to put each in words.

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
