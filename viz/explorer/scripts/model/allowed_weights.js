// The part of the triangle that the constraints allow, and shares of it.

import { shapeOf } from "../geometry/plane.js";
import { areaOf, middleOf, polygonThrough } from "../geometry/polygons.js";
import { fromHex } from "../geometry/vectors.js";
import { DATA } from "./page_data.js";

export const OUTLINE = polygonThrough(DATA.outline.map((corner) => corner.map(fromHex)));
export const OUTLINE_SHAPE = shapeOf(OUTLINE);
export const INTERIOR = middleOf(OUTLINE);

export const CORNERS = [
  [1n, 0n, 0n],
  [0n, 1n, 0n],
  [0n, 0n, 1n],
];

/** A share that rounding has not turned into all or nothing. */
export const properPart = (share) =>
  Math.min(Math.max(share, Number.MIN_VALUE), 1 - Number.EPSILON);

export function shareOf(polygon) {
  if (polygon === OUTLINE) return 1;
  return polygon.length ? properPart(areaOf(polygon) / areaOf(OUTLINE)) : 0;
}
