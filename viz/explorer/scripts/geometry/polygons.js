// Convex polygons of weights. An exact polygon is a counterclockwise list of sides. Each has the
// `point` at which it starts, a `form` that is positive inside, and `isBorder` if a cut made it.

import { combined, cross, dot, negated, quotient, total, withoutAxis } from "./vectors.js";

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
export const surrounds = (polygon, point) => polygon.every(({ form }) => dot(form, point) > 0n);

/** The mean of the corners, which is strictly inside. */
export function middleOf(polygon) {
  const add = (sum, { point }, count) =>
    combined(BigInt(count) * total(point), sum, total(sum), point);
  return polygon.reduce(add, polygon[0].point);
}

/** The part of the whole triangle that it covers. Every term is positive, so no digits cancel. */
export function areaOf(polygon) {
  let area = 0;
  for (let i = 2; i < polygon.length; i++) {
    const [a, b, c] = [0, i - 1, i].map((corner) => polygon[corner].point);
    area += quotient(dot(a, cross(b, c)), total(a) * total(b) * total(c));
  }
  return area;
}

/** How low and how high one weight can go in the polygon, while the others keep their ratio. */
export function rangeWithin(polygon, point, axis) {
  const without = withoutAxis(point, axis);
  let [low, high] = [0, 1];
  for (const { form } of polygon) {
    const [atZero, atOne] = [dot(form, without), form[axis] * total(without)];
    if (atZero < 0n) low = Math.max(low, quotient(atZero, atZero - atOne));
    if (atOne < 0n) high = Math.min(high, quotient(atZero, atZero - atOne));
  }
  return [low, high];
}
