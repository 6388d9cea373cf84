// Points whose weights are short percentages, in a polygon or near a place in the picture.

import { IS_STRIP, nearestOnRim, placeOf, pointAt, shapeOf } from "./plane.js";
import { holds, middleOf } from "./polygons.js";
import { compare, dot, total } from "./vectors.js";

/** The nearest point whose weights are percentages with this many decimals. */
function rounded([right, left, top], decimals) {
  const point = [right, left, IS_STRIP ? 0n : top];
  const [steps, sum] = [100n * 10n ** BigInt(decimals), total(point)];
  const parts = point.map((part) => (part * steps) / sum);
  const remainder = (j) => (point[j] * steps) % sum;
  const neediest = [0, 1, 2].sort((a, b) => compare(remainder(b), remainder(a)));
  for (const j of neediest.slice(0, Number(steps - total(parts)))) parts[j] += 1n;
  return parts;
}

/** A point strictly inside the polygon, or inside its base if the picture is a strip. */
export function pointInside(polygon) {
  const middle = middleOf(polygon);
  const sides = polygon.filter(({ form }) => !IS_STRIP || form[0] || form[1]);
  for (let decimals = 0; ; decimals++) {
    const point = rounded(middle, decimals);
    if (sides.every(({ form }) => dot(form, point) > 0n)) return point;
  }
}

/** A point of the polygon, in tenths of a percent, at or near a place. */
export function pointNear(polygon, place) {
  const [x, y] = holds(polygon, pointAt(place)) ? place : nearestOnRim(place, shapeOf(polygon));
  const [middleX, middleY] = placeOf(middleOf(polygon));
  // Rounding can step over a constraint, and then a place a little further in is tried.
  for (const pull of [0, 0.002, 0.01, 0.05, 0.25]) {
    const point = pointAt([x + pull * (middleX - x), y + pull * (middleY - y)]);
    const parts = rounded(
      point.map((part) => (part < 0n ? 0n : part)),
      1,
    );
    if (holds(polygon, parts)) return parts;
  }
  return pointInside(polygon);
}
