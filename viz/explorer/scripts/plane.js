// Conversions between exact weights and the picture's plane, which is in floats.
//
// An *xy* is [x, y] in the picture, which is 1 wide, with y growing downward. A *shape* is a list
// of them. The first axis is at the right corner, the second at the left and the third on top.
//
// Two axes get a third on which all items score the same. Every border then runs through the top
// corner, so a region's share of the triangle is its share of the base, which is drawn as a strip.

import { compare, contains, cyclicNext, dot, middleOf, toFloats, total } from "./exact.js";
import { DATA } from "./page_data.js";

export const IS_STRIP = DATA.axes.length === 2;
export const HEIGHT = IS_STRIP ? 0.22 : Math.sqrt(3) / 2;

const toPlane = ([right, left, top]) =>
  IS_STRIP ? [right / (right + left), 0.75 * HEIGHT] : [right + top / 2, (1 - top) * HEIGHT];
export const xyOf = (point) => toPlane(toFloats(point));
export const distance = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** Convert a polygon's corners, as float weights, to its shape in the picture. */
export function shapeThrough(corners) {
  if (!IS_STRIP) return corners.map(toPlane);
  const xs = corners.map((corner) => toPlane(corner)[0]).filter(Number.isFinite);
  if (!xs.length) return [];
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  return [
    [left, 0],
    [left, HEIGHT],
    [right, HEIGHT],
    [right, 0],
  ];
}

export const shapeOf = (polygon) => shapeThrough(polygon.map(({ point }) => toFloats(point)));

/** Convert an xy to float weights. */
export function fromPlane([x, y]) {
  const top = IS_STRIP ? 0 : 1 - y / HEIGHT;
  return [x - top / 2, 1 - x - top / 2, top];
}

/** Convert an xy to a point, rounded to 12 decimals. */
export const pointAt = (xy) => fromPlane(xy).map((weight) => BigInt(Math.round(weight * 1e12)));

export function nearestOnSegment([x, y], [ax, ay], [bx, by]) {
  const [dx, dy] = [bx - ax, by - ay];
  const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0;
  const t = Math.min(1, Math.max(0, along));
  return [ax + t * dx, ay + t * dy];
}

export function nearestOnRim(xy, shape) {
  return shape
    .map((corner, i) => nearestOnSegment(xy, corner, cyclicNext(shape, i)))
    .reduce((a, b) => (distance(xy, b) < distance(xy, a) ? b : a));
}

/** Round a point to percentages with this many decimals that still add up to 100. */
function roundedPoint([right, left, top], decimals) {
  const point = [right, left, IS_STRIP ? 0n : top];
  const steps = 100n * 10n ** BigInt(decimals);
  const sum = total(point);
  const parts = point.map((part) => (part * steps) / sum);
  const remainder = (j) => (point[j] * steps) % sum;
  const byRemainder = [0, 1, 2].sort((a, b) => compare(remainder(b), remainder(a)));
  for (const j of byRemainder.slice(0, Number(steps - total(parts)))) parts[j] += 1n;
  return parts;
}

/**
 * A point strictly inside a polygon (on a strip, inside its base) whose percentages have few
 * decimals. It is rounded from the middle, or from the inner point `near` to at least one decimal.
 */
export function pointInside(polygon, near = null) {
  const middle = near ?? middleOf(polygon);
  const sides = polygon.filter(({ form }) => !IS_STRIP || form[0] || form[1]);
  for (let decimals = near ? 1 : 0; ; decimals++) {
    const point = roundedPoint(middle, decimals);
    if (sides.every(({ form }) => dot(form, point) > 0n)) return point;
  }
}

/** A point of the polygon at or near an xy, in whole tenths of a percent. */
export function pointNear(polygon, xy) {
  const [x, y] = contains(polygon, pointAt(xy)) ? xy : nearestOnRim(xy, shapeOf(polygon));
  const [middleX, middleY] = xyOf(middleOf(polygon));
  // Rounding can cross a constraint. If it does, try a little nearer to the middle.
  for (const pull of [0, 0.002, 0.01, 0.05, 0.25]) {
    const point = pointAt([x + pull * (middleX - x), y + pull * (middleY - y)]);
    const clamped = point.map((part) => (part < 0n ? 0n : part));
    const parts = roundedPoint(clamped, 1);
    if (contains(polygon, parts)) return parts;
  }
  return pointInside(polygon);
}
