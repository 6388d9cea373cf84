// Paths from region to neighbouring region, as the library's `shortest_path` and `safest_path`.

import { compareAreas } from "../geometry/polygons.js";
import { changeBetween } from "./changes.js";

export const MOST_SEARCHED = 20_000;

/** A list that stays sorted, and gives up its least entry. */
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

function compareSizes(a, b) {
  const isClear = Math.abs(a.share - b.share) > 1e-9 * a.share;
  return isClear ? a.share - b.share : compareAreas(a.polygon, b.polygon);
}

export function swapsBetween(map, before, after) {
  const { entering, swaps } = changeBetween(map, before, after);
  return map.ordered ? swaps.length : entering.length;
}

/** Best-first search. It returns the regions on the way to a target, or null past the limit. */
function search(map, sources, targets, entryFor, order) {
  const [queue, reached] = [new Queue(order), new Set()];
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

/** The fewest swaps. No path between whole rankings has fewer than the pairs that they dispute. */
export function shortestRoute(map, sources, targets, mayEnter = () => true) {
  function entryFor(region, last) {
    if (!mayEnter(region)) return null;
    const done = last ? last.done + swapsBetween(map, last.region, region) : 0;
    const left = map.isFull ? Math.min(...targets.map((end) => swapsBetween(map, region, end))) : 0;
    return { done, least: done + left };
  }
  const order = (a, b) => a.least - b.least || b.done - a.done || b.region.share - a.region.share;
  return search(map, sources, targets, entryFor, order);
}

/** The smallest region between the ends is as large as can be; then the fewest swaps. */
export function safestRoute(map, sources, targets) {
  const isEnd = (region) => sources.includes(region) || targets.includes(region);
  // Always going on from the largest region in reach never enters a smaller one than it must.
  const order = (a, b) => isEnd(b.region) - isEnd(a.region) || compareSizes(b.region, a.region);
  const widest = search(map, sources, targets, () => ({}), order);
  if (!widest) return null;
  const [floor] = widest.filter((region) => !isEnd(region)).sort(compareSizes);
  const mayEnter = (region) => isEnd(region) || (floor && compareSizes(region, floor) >= 0);
  return shortestRoute(map, sources, targets, mayEnter);
}
