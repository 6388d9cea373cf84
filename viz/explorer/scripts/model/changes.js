// How regions differ from each other.

import { distance, fromPlane, nearestOnSegment, placeOf } from "../geometry/plane.js";
import { floats, greatest, minus, negated } from "../geometry/vectors.js";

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

/** The region's borders, nearest first, each with the weight that grows most on the way there. */
export function nextChanges(map, point, region) {
  const place = placeOf(point);
  const changes = map.borders(region).map(({ form, ends, beyond }) => {
    const nearest = nearestOnSegment(place, ...ends.map(placeOf));
    const gap = distance(place, nearest);
    // Very near a border, floats lose the way there: it is straight down the border's form.
    const gains = gap > 1e-9 ? minus(fromPlane(nearest), floats(point)) : negated(form);
    return { beyond, gap, axis: gains.indexOf(greatest(gains)) };
  });
  return changes.sort((a, b) => a.gap - b.gap);
}
