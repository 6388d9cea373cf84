// Convex polygons of weights. An exact polygon is a counterclockwise list of sides. Each has the
// `point` at which it starts, a `form` that is positive inside, and `isBorder` if a cut made it.

import { combined, compare, cross, dot, negated, quotient, total } from "./vectors.js";

export const CORNERS = [
  [1n, 0n, 0n],
  [0n, 1n, 0n],
  [0n, 0n, 1n],
];

export const cyclicNext = (list, i) => list[(i + 1) % list.length];

export function polygonThrough(points) {
  return points.map((point, i) => ({ point, form: cross(point, cyclicNext(points, i)) }));
}

/** The part of the polygon where the form is not negative: none, if that has no area. */
export function clipped(polygon, form) {
  const values = polygon.map(({ point }) => dot(form, point));
  if (values.every((value) => value >= 0n)) return polygon;
  if (values.every((value) => value <= 0n)) return [];
  const border = (point) => ({ point, form, isBorder: true });
  return polygon.flatMap((side, i) => {
    const [here, next] = [values[i], cyclicNext(values, i)];
    if (here < 0n) return next > 0n ? [{ ...side, point: meeting(side.form, form) }] : [];
    if (next >= 0n) return [side];
    return here > 0n ? [side, border(meeting(side.form, form))] : [border(side.point)];
  });
}

function meeting(one, other) {
  const point = cross(one, other);
  return total(point) < 0n ? negated(point) : point;
}

export const holds = (polygon, point) => polygon.every(({ form }) => dot(form, point) >= 0n);

/** The mean of the corners, which is strictly inside. */
export function middleOf(polygon) {
  const add = (sum, { point }, count) =>
    combined(BigInt(count) * total(point), sum, total(sum), point);
  return polygon.reduce(add, polygon[0].point);
}

/** For each triangle of a fan, its part of the whole triangle as [numerator, denominator]. */
function fanAreas(polygon) {
  return polygon.slice(2).map(({ point: c }, i) => {
    const [a, b] = [polygon[0].point, polygon[i + 1].point];
    return [dot(a, cross(b, c)), total(a) * total(b) * total(c)];
  });
}

/** The part of the whole triangle that it covers. Every term is positive, so no digits cancel. */
export const areaOf = (polygon) =>
  fanAreas(polygon).reduce((area, part) => area + quotient(...part), 0);

export function compareAreas(one, other) {
  const add = ([a, b], [c, d]) => [a * d + c * b, b * d];
  const [[a, b], [c, d]] = [one, other].map((polygon) => fanAreas(polygon).reduce(add));
  return compare(a * d, c * b);
}
