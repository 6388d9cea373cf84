// The picture's plane, in floats: the first criterion is right, the second left, the third on
// top. The triangle is 1 wide, and y grows downward.

import { cyclicNext } from "./polygons.js";
import { floats } from "./vectors.js";

export const HEIGHT = Math.sqrt(3) / 2;

export const toPlane = ([right, , top]) => [right + top / 2, (1 - top) * HEIGHT];
export const placeOf = (point) => toPlane(floats(point));
export const shapeOf = (polygon) => polygon.map(({ point }) => placeOf(point));
export const distance = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

export function fromPlane([x, y]) {
  const top = 1 - y / HEIGHT;
  return [x - top / 2, 1 - x - top / 2, top];
}

export const pointAt = (place) =>
  fromPlane(place).map((weight) => BigInt(Math.round(weight * 1e12)));

export function nearestOnSegment([x, y], [ax, ay], [bx, by]) {
  const [dx, dy] = [bx - ax, by - ay];
  const along = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0;
  const t = Math.min(1, Math.max(0, along));
  return [ax + t * dx, ay + t * dy];
}

export function nearestOnRim(place, shape) {
  return shape
    .map((corner, i) => nearestOnSegment(place, corner, cyclicNext(shape, i)))
    .reduce((a, b) => (distance(place, b) < distance(place, a) ? b : a));
}
