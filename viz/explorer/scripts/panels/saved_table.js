// The whole ranking, with its scores, values and weights, as a CSV file.

import { floats } from "../geometry/vectors.js";
import { criterionWeights, rankingAt, rowsOf, shownScore } from "../model/scores.js";
import { CRITERIA, DATA, NAMES } from "../page_data.js";

/** A spreadsheet would run text that starts like a formula, unless an apostrophe goes before it. */
function field(value) {
  const text = String(value);
  const isFormula = /^\s*[-=+@]|^[\t\r]/.test(text) && !Number.isFinite(Number(text));
  return `"${isFormula ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

export function tableText(weights) {
  const parts = floats(criterionWeights(weights));
  const headings = CRITERIA.map(
    ({ name, term }, j) => `${name} (weight ${Number((100 * parts[j]).toPrecision(6))}%; ${term})`,
  );
  const rows = rowsOf(rankingAt(weights, NAMES.length)).map(({ position, item }) => [
    position,
    NAMES[item],
    Number(shownScore(weights, item).toPrecision(12)),
    ...CRITERIA.map(({ texts }) => texts[item]),
  ]);
  const table = [["Place", "Item", `Score (${DATA.score.words})`, ...headings], ...rows];
  // The first character tells Excel that the file is in UTF-8.
  return `\ufeff${table.map((row) => `${row.map(field).join(",")}\r\n`).join("")}`;
}
