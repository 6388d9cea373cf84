// The items' scores, and the exact ranking. Weights here have one part for each slider.

import { compare, dot, fromHex, quotient, total } from "../geometry/vectors.js";
import { CRITERIA, DATA, NAMES, SLIDERS } from "../page_data.js";

export const MOST_LISTED = 200;

const PARTS = SLIDERS.map(({ parts }) => parts.map(fromHex));
const UNIT = fromHex(DATA.unit) * total(PARTS[0]);
const COLUMNS = CRITERIA.map(({ offset, scale }) => [fromHex(offset), fromHex(scale)]);

const valuesOf = (item) =>
  COLUMNS.map(([offset, scale], j) => offset + scale * fromHex(CRITERIA[j].values[item]));

/** Each item's score when one slider has all the weight. Smaller is better. */
export const SCORES = NAMES.map((_, item) => {
  const values = valuesOf(item);
  return PARTS.map((parts) => dot(values, parts));
});

/** The weights of the criteria themselves. */
export const criterionWeights = (weights) =>
  CRITERIA.map((_, j) =>
    dot(
      weights,
      PARTS.map((parts) => parts[j]),
    ),
  );

/** The score as the reader sees it, which runs the way that the criteria do. */
export function shownScore(weights, item) {
  const best = fromHex(DATA.unit) * dot(criterionWeights(weights), DATA.score.best.map(BigInt));
  const margin = best - dot(SCORES[item], weights);
  return quotient(BigInt(DATA.score.factor) * margin, UNIT * total(weights));
}

/** One item's `lead` over another in shown scores, and the `parts` that the criteria add to it. */
export function leadOver(weights, item, rival) {
  const [own, other] = [valuesOf(item), valuesOf(rival)];
  const parts = criterionWeights(weights).map((weight, j) => weight * (other[j] - own[j]));
  const shown = (part) =>
    quotient(BigInt(Math.abs(DATA.score.factor)) * part, UNIT * total(weights));
  return { lead: shown(total(parts)), parts: parts.map(shown) };
}

/** The first places, as groups of tied items. Each has the best of its places. */
export function rankingAt(weights, places = MOST_LISTED) {
  const scores = SCORES.map((row) => dot(row, weights));
  // Rounding never reverses two scores, so this drops no item of the listed places.
  const rounded = new Float64Array(scores.map(Number));
  const cut = rounded.slice().sort()[places - 1] ?? Infinity;
  const order = [...rounded.keys()]
    .filter((item) => rounded[item] <= cut)
    .sort((a, b) => compare(scores[a], scores[b]));
  const groups = [];
  order.forEach((item, i) => {
    if (i && scores[item] === scores[order[i - 1]]) groups.at(-1).items.push(item);
    else groups.push({ position: i + 1, items: [item] });
  });
  return groups.filter(({ position }) => position <= places);
}

/** A ranking's groups as one row for each item. */
export const rowsOf = (groups) =>
  groups.flatMap(({ position, items }) =>
    items.map((item) => ({ position, item, isTied: items.length > 1 })),
  );

export function positionAt(weights, item) {
  const own = dot(SCORES[item], weights);
  return SCORES.reduce((position, row) => position + (dot(row, weights) < own), 1);
}
