// How regions differ, and paths between them, like the library's `shortest_path` and `safest_path`.

import { compareAreas } from "./exact.js";
import { distance, nearestOnRim, shapeOf, xyOf } from "./plane.js";

/** The items that all these regions have at the same position, or if unordered in their top. */
export function agreedItems(map, regions) {
  const agrees = (top, item, i) => (map.ordered ? top[i] === item : top.includes(item));
  return regions[0].top.filter((item, i) => regions.every(({ top }) => agrees(top, item, i)));
}

/** The items `entering` and `leaving` the top, and the `swaps` as [rising item, passed item]. */
export function changeBetween(map, before, after) {
  const [had, has] = [new Set(before.top), new Set(after.top)];
  const entering = after.top.filter((item) => !had.has(item));
  const leaving = before.top.filter((item) => !has.has(item));
  const swaps = [];
  if (map.ordered) {
    // Insertion sort from the old order to the new one makes each swap exactly once.
    const newIndex = new Map([...after.top, ...leaving].map((item, i) => [item, i]));
    const order = [...before.top, ...entering];
    for (let i = 1; i < order.length; i++) {
      for (let j = i; j > 0 && newIndex.get(order[j]) < newIndex.get(order[j - 1]); j--) {
        swaps.push([order[j], order[j - 1]]);
        [order[j], order[j - 1]] = [order[j - 1], order[j]];
      }
    }
  }
  return { entering, leaving, swaps };
}

/** The distance in the picture from a point to its region's nearest border, or Infinity. */
export function gapToChange(map, point, region) {
  const xy = xyOf(point);
  const gaps = map.borders(region).map(({ ends }) => {
    const border = shapeOf(ends.map((end) => ({ point: end })));
    return distance(xy, nearestOnRim(xy, border));
  });
  return Math.min(...gaps);
}

/** A search gives up after visiting this many regions. */
export const MOST_SEARCHED = 20_000;

/** A priority queue, kept as a sorted list. `take` removes the least entry. */
class Queue {
  #entries = [];

  constructor(order) {
    this.order = order;
  }

  add(entry) {
    let [low, high] = [0, this.#entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.order(this.#entries[middle], entry) > 0) low = middle + 1;
      else high = middle;
    }
    this.#entries.splice(low, 0, entry);
  }

  take() {
    return this.#entries.pop();
  }
}

/** Compare two regions' shares, exactly if their floats are too close to tell. */
function compareSizes(a, b) {
  const isClear = Math.abs(a.share - b.share) > 1e-9 * a.share;
  return isClear ? a.share - b.share : compareAreas(a.polygon, b.polygon);
}

export function swapsBetween(map, before, after) {
  const { entering, swaps } = changeBetween(map, before, after);
  return map.ordered ? swaps.length : entering.length;
}

/**
 * Search best first from the sources, and return the regions on the way to a target, or null.
 * `entryFor(region, previous)` gives the fields that `order` compares, or null to avoid the region.
 */
function search(map, sources, targets, entryFor, order) {
  const queue = new Queue(order);
  const reached = new Set();
  for (const region of sources) queue.add({ region, ...entryFor(region, null) });
  for (let entry = queue.take(); entry && reached.size < MOST_SEARCHED; entry = queue.take()) {
    if (targets.includes(entry.region)) {
      const regions = [];
      for (; entry; entry = entry.last) regions.unshift(entry.region);
      return regions;
    }
    if (reached.has(entry.region)) continue;
    reached.add(entry.region);
    for (const { beyond } of map.borders(entry.region)) {
      const facts = !reached.has(beyond) && entryFor(beyond, entry);
      if (facts) queue.add({ region: beyond, last: entry, ...facts });
    }
  }
  return null;
}

/**
 * Find the path with the fewest swaps, by A*. Between full rankings, the number of pairs on which
 * they disagree is a lower bound on the swaps that remain.
 */
export function shortestRoute(map, sources, targets, mayEnter = () => true) {
  function entryFor(region, last) {
    if (!mayEnter(region)) return null;
    const done = last ? last.done + swapsBetween(map, last.region, region) : 0;
    const left = map.isFull ? Math.min(...targets.map((end) => swapsBetween(map, region, end))) : 0;
    return { done, lowerBound: done + left };
  }
  const order = (a, b) =>
    a.lowerBound - b.lowerBound || b.done - a.done || b.region.share - a.region.share;
  return search(map, sources, targets, entryFor, order);
}

/** Find the path whose smallest inner region is largest, and of those the shortest. */
export function safestRoute(map, sources, targets) {
  const isEnd = (region) => sources.includes(region) || targets.includes(region);
  // Always expanding the largest region in reach finds the path whose smallest one is largest.
  const order = (a, b) => isEnd(b.region) - isEnd(a.region) || compareSizes(b.region, a.region);
  const widest = search(map, sources, targets, () => ({}), order);
  if (!widest) return null;
  const [smallest] = widest.filter((region) => !isEnd(region)).sort(compareSizes);
  const mayEnter = (region) => isEnd(region) || (smallest && compareSizes(region, smallest) >= 0);
  return shortestRoute(map, sources, targets, mayEnter);
}
