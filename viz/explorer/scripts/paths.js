// How regions differ, and paths between them, like the library's `shortest_path` and `safest_path`.

import {
  combined,
  compare,
  compareAreas,
  cross,
  dot,
  magnitude,
  middleOf,
  quotient,
  total,
} from "./exact.js";
import { distance, nearestOnRim, shapeOf, xyOf } from "./plane.js";

/** The items that are in the top of all these regions, and in an ordered map at one position. */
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
 * Make a function that gives the fewest borders between a region and any of `starts`. It looks
 * no farther than it is asked to. Past `MOST_SEARCHED` regions, all others count as equally far.
 */
function bordersFrom(map, starts) {
  const counts = new Map(starts.map((region) => [region, 0]));
  let [rim, depth] = [[...counts.keys()], 1];
  return (region) => {
    for (; !counts.has(region) && rim.length && counts.size < MOST_SEARCHED; depth++) {
      const around = rim.flatMap((inner) => map.borders(inner).map(({ beyond }) => beyond));
      rim = [...new Set(around)].filter((outer) => !counts.has(outer));
      for (const outer of rim) counts.set(outer, depth);
    }
    return counts.get(region) ?? depth;
  };
}

// A path's *cost* is [swaps, changes of leader, borders between its regions and the straight line].
const plus = (a, b) => a.map((part, i) => part + b[i]);
const compareCosts = (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

/**
 * Make the functions that give the cost of `being` in a region, the cost of `leaving` it for a
 * neighbour, which includes that, and a bound on the cost of `reaching` it from the sources.
 */
function costsOn(map, from, to, sources) {
  const stops = [...map.walk(from, to).map(({ entry }) => entry), to];
  const onLine = stops.flatMap((point) => map.touching(point, Infinity));
  const offLine = bordersFrom(map, onLine);
  const hasLeaders = map.ordered || map.k === 1;
  const winners = map.slice.map(1);
  const winnerOf = new Map(winners.regions.map((region) => [region.top[0], region]));
  const changesTo = bordersFrom(winners, winners.touching(from, Infinity));
  return {
    being: (region) => [0, 0, offLine(region)],
    leaving: (region, next) => [
      swapsBetween(map, region, next),
      Number(hasLeaders && region.top[0] !== next.top[0]),
      offLine(region),
    ],
    reaching: (region) => [
      map.isFull ? Math.min(...sources.map((source) => swapsBetween(map, source, region))) : 0,
      hasLeaders ? changesTo(winnerOf.get(region.top[0])) : 0,
      0,
    ],
  };
}

/**
 * Search by A*, back from the targets, until every best path is found. Return a map from each
 * region on those, and some others, to its cost onward. Return null if the search gives up.
 */
function costsOnward(map, sources, targets, costs, mayEnter) {
  const queue = new Queue((a, b) => compareCosts(a.bound, b.bound));
  const add = (region, cost) =>
    queue.add({ region, cost, bound: plus(cost, costs.reaching(region)) });
  for (const region of targets) add(region, costs.being(region));
  const onward = new Map();
  let least = null;
  for (let entry = queue.take(); entry; entry = queue.take()) {
    const { region, cost, bound } = entry;
    if (least && compareCosts(bound, least) > 0) break;
    if (onward.has(region)) continue;
    if (onward.set(region, cost).size > MOST_SEARCHED) return null;
    if (sources.includes(region)) least = bound;
    for (const { beyond } of map.borders(region)) {
      if (onward.has(beyond) || !mayEnter(beyond)) continue;
      add(beyond, plus(cost, costs.leaving(beyond, region)));
    }
  }
  return least && onward;
}

/** The largest of some regions. A tie goes to the lexicographically least middle. */
function largestOf({ slice }, regions) {
  function compareMiddles(...pair) {
    const [a, b] = pair.map(({ polygon }) => slice.weightsAt(middleOf(polygon)));
    return a.reduce((sign, part, j) => sign || compare(part * total(b), b[j] * total(a)), 0);
  }
  return regions.sort((a, b) => compareSizes(b, a) || compareMiddles(a, b))[0];
}

/** The regions on the path of least cost between two points, or null if the search gives up. */
export function shortestRoute(map, from, to, mayEnter = () => true) {
  const [sources, targets] = [from, to].map((point) => map.touching(point, Infinity));
  const costs = costsOn(map, from, to, sources);
  const onward = costsOnward(map, sources, targets, costs, mayEnter);
  if (!onward) return null;
  const starts = sources.filter((region) => onward.has(region));
  const regions = [largestOf(map, starts)];
  while (!targets.includes(regions.at(-1))) {
    const here = regions.at(-1);
    const isBest = (next) =>
      onward.has(next) &&
      !compareCosts(plus(costs.leaving(here, next), onward.get(next)), onward.get(here));
    const neighbors = map.borders(here).map(({ beyond }) => beyond);
    regions.push(largestOf(map, neighbors.filter(isBest)));
  }
  return regions;
}

/** Find the path whose smallest inner region is largest, and of those the one of least cost. */
export function safestRoute(map, from, to) {
  const [sources, targets] = [from, to].map((point) => map.touching(point, Infinity));
  const isEnd = (region) => sources.includes(region) || targets.includes(region);
  // Always entering the largest region in reach keeps the smallest one entered as large as can be.
  const queue = new Queue((a, b) => isEnd(b) - isEnd(a) || compareSizes(b, a));
  const seen = new Set(sources);
  for (const region of sources) queue.add(region);
  let smallest = null;
  for (let region = queue.take(), count = 0; !targets.includes(region); region = queue.take()) {
    if (++count > MOST_SEARCHED) return null;
    if (!isEnd(region) && (!smallest || compareSizes(region, smallest) < 0)) smallest = region;
    for (const { beyond } of map.borders(region)) {
      if (!seen.has(beyond)) queue.add(beyond);
      seen.add(beyond);
    }
  }
  const mayEnter = (region) => isEnd(region) || (smallest && compareSizes(region, smallest) >= 0);
  return shortestRoute(map, from, to, mayEnter);
}

/**
 * The points at which a line crosses some `gates`, each a pair of points, when it is as straight
 * as they allow. This is the library's `taut_line`.
 */
function crossingsOf(start, gates, end) {
  const line = cross(start, end);
  const gapOf = (point) =>
    Math.abs(quotient(dot(line, point), total(start) * total(end) * total(point)));
  const missed = gates.filter(([a, b]) => dot(line, a) * dot(line, b) >= 0n);
  if (!missed.length) {
    return gates.map(([a, b]) => combined(magnitude(dot(line, b)), a, magnitude(dot(line, a)), b));
  }
  const nearerEnds = missed.map(([a, b]) => (gapOf(b) < gapOf(a) ? b : a));
  const pin = nearerEnds.reduce((a, b) => (gapOf(b) > gapOf(a) ? b : a));
  const i = gates.findIndex((gate) => gate.includes(pin));
  const [before, after] = [gates.slice(0, i), gates.slice(i + 1)];
  return [...crossingsOf(start, before, pin), pin, ...crossingsOf(pin, after, end)];
}

/** The corners of a short line through the regions, 1 / `parts` clear of each border's ends. */
export function tautLine(map, from, regions, to, parts) {
  const nearEnd = (a, b) => combined((parts - 1n) * total(b), a, total(a), b);
  const gates = regions.slice(1).map((region, i) => {
    const { ends } = map.borders(regions[i]).find(({ beyond }) => beyond === region);
    return [nearEnd(ends[0], ends[1]), nearEnd(ends[1], ends[0])];
  });
  return [from, ...crossingsOf(from, gates, to), to];
}
