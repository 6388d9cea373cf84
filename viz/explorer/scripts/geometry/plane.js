// The picture's plane, in floats: the first axis is right, the second left, the third on top.
// The picture is 1 wide, and y grows downward.
//
// Two axes get a third on which all items score the same. Every border then runs through the top
// corner, so a region's share of the triangle is its share of the base, which is drawn as a strip.

import { DATA } from "../page_data.js";
import { cyclicNext } from "./polygons.js";
import { floats } from "./vectors.js";

export const IS_STRIP = DATA.axes.length === 2;
export const HEIGHT = IS_STRIP ? 0.22 : Math.sqrt(3) / 2;

const toPlane = ([right, left, top]) =>
  IS_STRIP ? [right / (right + left), 0.75 * HEIGHT] : [right + top / 2, (1 - top) * HEIGHT];
export const placeOf = (point) => toPlane(floats(point));
export const distance = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

/** The shape that these corners, in float weights, have in the picture. */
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

export const shapeOf = (polygon) => shapeThrough(polygon.map(({ point }) => floats(point)));

export function fromPlane([x, y]) {
  const top = IS_STRIP ? 0 : 1 - y / HEIGHT;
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
