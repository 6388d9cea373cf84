// How regions differ from each other.

import { distance, nearestOnRim, placeOf, shapeOf } from "../geometry/plane.js";

/** The items on which these regions agree: in the same place, or else in the top at all. */
export function agreedItems(map, regions) {
  const agrees = (top, item, place) => (map.ordered ? top[place] === item : top.includes(item));
  return regions[0].top.filter((item, i) => regions.every(({ top }) => agrees(top, item, i)));
}

/** From one region to another: who enters the top, who leaves it, and each [riser, passed]. */
export function changeBetween(map, before, after) {
  const [had, has] = [new Set(before.top), new Set(after.top)];
  const entering = after.top.filter((item) => !had.has(item));
  const leaving = before.top.filter((item) => !has.has(item));
  const swaps = [];
  if (map.ordered) {
    const place = new Map([...after.top, ...leaving].map((item, i) => [item, i]));
    const order = [...before.top, ...entering];
    for (let i = 1; i < order.length; i++) {
      for (let j = i; j > 0 && place.get(order[j]) < place.get(order[j - 1]); j--) {
        swaps.push([order[j], order[j - 1]]);
        [order[j], order[j - 1]] = [order[j - 1], order[j]];
      }
    }
  }
  return { entering, leaving, swaps };
}

/** How far the point is from its region's nearest border, in the picture. Infinite with none. */
export function gapToChange(map, point, region) {
  const place = placeOf(point);
  const gaps = map.borders(region).map(({ ends }) => {
    const border = shapeOf(ends.map((end) => ({ point: end })));
    return distance(place, nearestOnRim(place, border));
  });
  return Math.min(...gaps);
}
