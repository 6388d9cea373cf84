// The items' scores, and the exact ranking at a point.

import { compare, dot, fromHex, minus } from "../geometry/vectors.js";
import { DATA, NAMES } from "./page_data.js";

export const MOST_LISTED = 200;

const SCALES = DATA.columns.map(({ scale }) => fromHex(scale));

/** Each item's scores at the triangle's three corners. Smaller is better. */
export const SCORES = NAMES.map((_, item) =>
  DATA.columns.map(({ values }, j) => SCALES[j] * fromHex(values[item])),
);

/** The form that is positive where one item beats another. */
export const advantage = (better, worse) => minus(SCORES[worse], SCORES[better]);
export const areIdentical = (a, b) => SCORES[a].every((score, j) => score === SCORES[b][j]);

/** The first `MOST_LISTED` places, as groups of tied items. Each has the best of its places. */
export function rankingAt(point) {
  const scores = SCORES.map((row) => dot(row, point));
  // Rounding never reverses two scores, so this drops no item of the listed places.
  const rounded = new Float64Array(scores.map(Number));
  const cut = rounded.slice().sort()[MOST_LISTED - 1] ?? Infinity;
  const order = [...rounded.keys()]
    .filter((item) => rounded[item] <= cut)
    .sort((a, b) => compare(scores[a], scores[b]));
  const groups = [];
  order.forEach((item, i) => {
    if (i && scores[item] === scores[order[i - 1]]) groups.at(-1).items.push(item);
    else groups.push({ position: i + 1, items: [item] });
  });
  return groups.filter(({ position }) => position <= MOST_LISTED);
}

export function positionAt(point, item) {
  const own = dot(SCORES[item], point);
  return SCORES.reduce((position, row) => position + (dot(row, point) < own), 1);
}
