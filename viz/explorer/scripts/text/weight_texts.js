// From a point, a place or a polygon to short texts for the weights' boxes.

import { nearestOnRim, placeOf, pointAt } from "../geometry/plane.js";
import { holds, middleOf, surrounds } from "../geometry/polygons.js";
import { compare, cross, fromHex, total } from "../geometry/vectors.js";
import { INTERIOR, OUTLINE, OUTLINE_SHAPE } from "../model/allowed_weights.js";
import { DATA } from "../model/page_data.js";

/** The nearest point whose weights are percentages with this many decimals. */
function rounded(point, decimals) {
  const [steps, sum] = [100n * 10n ** BigInt(decimals), total(point)];
  const parts = point.map((part) => (part * steps) / sum);
  const remainder = (j) => (point[j] * steps) % sum;
  const neediest = [0, 1, 2].sort((a, b) => compare(remainder(b), remainder(a)));
  for (const j of neediest.slice(0, Number(steps - total(parts)))) parts[j] += 1n;
  return parts;
}

function percentTexts(parts, decimals) {
  return parts.map((part) => {
    const digits = String(part).padStart(decimals + 1, "0");
    const cut = digits.length - decimals;
    return `${digits.slice(0, cut)}.${digits.slice(cut)}`.replace(/\.?0*$/, "");
  });
}

/** Texts for exactly this point: percentages if they are short, and otherwise whole numbers. */
function exactTexts(point) {
  const parts = rounded(point, 2);
  return cross(parts, point).some(Boolean) ? point.map(String) : percentTexts(parts, 2);
}

/** Short texts for weights strictly inside the polygon. */
export function textsInside(polygon) {
  const middle = middleOf(polygon);
  for (let decimals = 0; ; decimals++) {
    const parts = rounded(middle, decimals);
    if (surrounds(polygon, parts)) return percentTexts(parts, decimals);
  }
}

/** Allowed weights, in tenths of a percent, at or near a place in the picture. */
export function textsNear(place) {
  const [x, y] = holds(OUTLINE, pointAt(place)) ? place : nearestOnRim(place, OUTLINE_SHAPE);
  const [middleX, middleY] = placeOf(INTERIOR);
  // Rounding can step over a constraint, and then a place a little further in is tried.
  for (const pull of [0, 0.002, 0.01, 0.05, 0.25]) {
    const point = pointAt([x + pull * (middleX - x), y + pull * (middleY - y)]);
    const parts = rounded(
      point.map((part) => (part < 0n ? 0n : part)),
      1,
    );
    if (holds(OUTLINE, parts)) return percentTexts(parts, 1);
  }
  return textsInside(OUTLINE);
}

export function startingTexts() {
  if (DATA.start) return exactTexts(DATA.start.map(fromHex));
  return holds(OUTLINE, [1n, 1n, 1n]) ? ["1", "1", "1"] : textsInside(OUTLINE);
}
