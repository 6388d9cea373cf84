// The items' scores, their exact ranking, and their estimated chances of being first.
// Weights here are BigInts, one for each slider.

import { compare, dot, fromHex, quotient, toFloats, total } from "./exact.js";
import { CRITERIA, DATA, NAMES, SLIDERS } from "./page_data.js";

export const MOST_LISTED = 200;

const PARTS = SLIDERS.map(({ parts }) => parts.map(fromHex));
const UNIT = fromHex(DATA.unit) * total(PARTS[0]);
const COLUMNS = CRITERIA.map(({ offset, scale }) => [fromHex(offset), fromHex(scale)]);

const criterionScores = (item) =>
  COLUMNS.map(([offset, scale], j) => offset + scale * fromHex(CRITERIA[j].values[item]));

/** Each item's score when one slider has all the weight. Smaller is better. */
export const SCORES = NAMES.map((_, item) => {
  const scores = criterionScores(item);
  return PARTS.map((parts) => dot(scores, parts));
});

/** Convert the sliders' weights to those of the criteria. They differ under a fixed ratio. */
export function criterionWeights(weights) {
  const partsOf = (j) => PARTS.map((parts) => parts[j]);
  return CRITERIA.map((_, j) => dot(weights, partsOf(j)));
}

/** An item's score as it is displayed. Higher is better if `DATA.score.factor` is positive. */
export function shownScore(weights, item) {
  const best = fromHex(DATA.unit) * dot(criterionWeights(weights), DATA.score.best.map(BigInt));
  const margin = best - dot(SCORES[item], weights);
  return quotient(BigInt(DATA.score.factor) * margin, UNIT * total(weights));
}

/** An item's `lead` over a rival in displayed scores, and each criterion's part of it. */
export function leadOver(weights, item, rival) {
  const [own, other] = [criterionScores(item), criterionScores(rival)];
  const parts = criterionWeights(weights).map((weight, j) => weight * (other[j] - own[j]));
  const shown = (part) =>
    quotient(BigInt(Math.abs(DATA.score.factor)) * part, UNIT * total(weights));
  return { lead: shown(total(parts)), parts: parts.map(shown) };
}

/** The first `count` positions, as a list of { position, items }. Tied items share an entry. */
export function rankingAt(weights, count = MOST_LISTED) {
  const scores = SCORES.map((row) => dot(row, weights));
  // Rounding never reverses two scores, so this drops no item of the positions asked for.
  const rounded = new Float64Array(scores.map(Number));
  const cut = rounded.slice().sort()[count - 1] ?? Infinity;
  const order = [...rounded.keys()]
    .filter((item) => rounded[item] <= cut)
    .sort((a, b) => compare(scores[a], scores[b]));
  const groups = [];
  order.forEach((item, i) => {
    if (i && scores[item] === scores[order[i - 1]]) groups.at(-1).items.push(item);
    else groups.push({ position: i + 1, items: [item] });
  });
  return groups.filter(({ position }) => position <= count);
}

/** Flatten the result of `rankingAt` to one row for each item. */
export const rowsOf = (groups) =>
  groups.flatMap(({ position, items }) =>
    items.map((item) => ({ position, item, isTied: items.length > 1 })),
  );

export function positionAt(weights, item) {
  const own = dot(SCORES[item], weights);
  return SCORES.reduce((position, row) => position + (dot(row, weights) < own), 1);
}

/** The random scores, in shape (draws, items, criteria), as little-endian 32-bit floats. */
const DRAWS = new DataView(
  Uint8Array.from(atob(DATA.uncertainty?.draws ?? ""), (byte) => byte.charCodeAt(0)).buffer,
);

/** The fraction of the draws in which each item is first. Tied items divide a draw. */
export function chancesOfFirst(weights) {
  const parts = toFloats(criterionWeights(weights));
  const wins = NAMES.map(() => 0);
  for (let offset = 0; offset < DRAWS.byteLength; ) {
    let best = Infinity;
    let leaders = [];
    for (let item = 0; item < NAMES.length; item++) {
      let score = 0;
      for (let j = 0; j < CRITERIA.length; j++, offset += 4) {
        score += parts[j] * DRAWS.getFloat32(offset, true);
      }
      if (score < best) [best, leaders] = [score, [item]];
      else if (score === best) leaders.push(item);
    }
    for (const item of leaders) wins[item] += 1 / leaders.length;
  }
  return wins.map((count) => count / DATA.uncertainty.count);
}
