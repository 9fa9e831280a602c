"use strict";

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    (groups.get(key) ?? groups.set(key, []).get(key)).push(item);
  }
  return groups;
}

/** The mean, least and most of a field over the runs that have it, or null if none does. */
function spread(runs, field) {
  const values = runs.map((run) => run[field]).filter((value) => typeof value === "number");
  if (values.length === 0) return null;
  const fold = (combine) => values.reduce((one, other) => combine(one, other));
  return { mean: fold((one, other) => one + other) / values.length, least: fold(Math.min), most: fold(Math.max) };
}

/** The share of a cell's runs that are valid, with Wilson's 95% interval for it. */
function validShare({ runs, failures }) {
  const [all, z] = [runs.length + failures.length, 1.96];
  const share = runs.length / all;
  const centre = share + (z * z) / (2 * all);
  const margin = z * Math.sqrt((share * (1 - share)) / all + (z * z) / (4 * all * all));
  const scale = 1 + (z * z) / all;
  return { mean: share, least: Math.max(0, (centre - margin) / scale), most: Math.min(1, (centre + margin) / scale) };
}

const MEASURES = { awake_rounds: "Awake rounds", max_link_bits: "Most bits on a link", cut_bits: "Bits across the cut" };

/** The runs, gathered into cells: one protocol at one point, with its repetitions. */
class Results {
  constructor(data) {
    this.keys = data.keys;
    /** The fields of the runs' results, from their problems and their own. */
    this.findings = data.results.map((finding) => ({ ...finding, field: `result.${finding.key}`, limitField: finding.limit && `result.${finding.limit}` }));
    this.runs = data.rows.map((row) => {
      const run = Object.fromEntries(data.fields.map((field, index) => [field, row[index]]));
      run.label ??= run.protocol;
      run.point = row.slice(data.fields.length);
      const passes = ({ field, limitField }) => typeof run[limitField] === "number" && run[field] > run[limitField] * (1 + 1e-9);
      run.isOver = (run.bound !== null && run.logicalRounds > run.bound) || this.findings.some(passes);
      // A bound is on logical rounds, and says nothing of those that a policy adds.
      if (run.policy === "split" || run.policy === "stretch") run.bound = null;
      if (run.policy === "local") run.budget = null;
      return run;
    });
    this.labels = [...new Set(this.runs.map((run) => run.label))];
    this.cells = [...groupBy(this.runs, (run) => JSON.stringify([run.point, run.label])).values()].map((runs) => ({
      label: runs[0].label,
      network: runs[0].network,
      point: runs[0].point,
      runs: runs.filter((run) => run.status === "ok"),
      failures: runs.filter((run) => run.status !== "ok"),
    }));
    this.hasFaults = this.keys.some((key) => key.startsWith("faults")) || this.runs.some((run) => run.lost > 0 || run.crashed > 0);
    this.mixesNetworks = new Set(this.runs.map((run) => run.network).filter(Boolean)).size > 1;
  }

  valuesOf(keyIndex) {
    return [...new Set(this.cells.map((cell) => cell.point[keyIndex]))];
  }
}
