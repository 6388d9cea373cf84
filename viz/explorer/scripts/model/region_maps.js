// A map's regions. The painted outlines are rounded, so no answer comes from them: the region
// at a point is cut out again, exactly, from the order of the items there.

import { shapeOf, shapeThrough } from "../geometry/plane.js";
import { CORNERS, clipped, cyclicNext } from "../geometry/polygons.js";
import {
  combined,
  compare,
  dot,
  fromHex,
  greatest,
  midpoint,
  negated,
} from "../geometry/vectors.js";
import { DATA, NAMES } from "../page_data.js";

export const MOST_TOUCHING = 12;

/** Regions times contenders: what the page can work out for itself while a slider moves. */
const MOST_WORK = 40_000;

/**
 * The regions of the best k items. The full ranking is the ordered map with every item.
 * A map `isReady` if the page came with its outlines. Any other is found from region to region.
 */
export class RegionMap {
  #known = new Map();
  #borders = new Map();
  #data;
  #regions;
  #largest;

  constructor(slice, data) {
    Object.assign(this, { slice, k: data.k, ordered: data.ordered, isReady: "starts" in data });
    this.#data = data;
    this.contenders = data.contenders ?? slice.contenders(data.k);
    this.isFull = data.ordered && data.k === NAMES.length;
  }

  /** All regions, largest first, or null if they are too many to find. Leaders never are. */
  get regions() {
    if (this.#regions !== undefined) return this.#regions;
    const most = this.k === 1 ? Infinity : MOST_WORK / this.contenders.length;
    const found = new Set(this.isReady ? this.largest : [this.regionAt(this.slice.interior)]);
    for (const region of found) {
      if (found.size > most) break;
      for (const { beyond } of this.borders(region)) found.add(beyond);
    }
    const bySize = (a, b) =>
      Math.abs(a.share - b.share) > 1e-12 * a.share ? b.share - a.share : 0;
    this.#regions = found.size > most ? null : [...found].sort(bySize);
    return this.#regions;
  }

  get canBeDrawn() {
    return this.isReady || this.regions !== null;
  }

  get count() {
    return this.isReady ? this.#data.starts.length - 1 : this.regions.length;
  }

  /** The regions that have a bar, each with its `letter` and `color`. */
  get largest() {
    const { largest } = this.#data;
    this.#largest ??= (
      largest?.map(({ inside }) => this.regionAt(inside.map(fromHex))) ??
      this.regions.slice(0, DATA.letters.length)
    ).map((region, i) =>
      Object.assign(region, { letter: DATA.letters[i], color: this.color(largest?.[i].id ?? i) }),
    );
    return this.#largest;
  }

  get otherShare() {
    if (this.isReady) return this.#data.otherShare;
    return this.regions.slice(this.largest.length).reduce((sum, { share }) => sum + share, 0);
  }

  /** Each [position, share] of an item, where k + 1 stands for all positions past the top. */
  positionShares(item) {
    if (this.isReady) {
      return this.#data.positionShares[this.contenders.indexOf(item)] ?? [[this.k + 1, 1]];
    }
    const shares = new Map();
    for (const { top, share } of this.regions) {
      const place = top.findIndex((other) => this.slice.areIdentical(item, other));
      const position = place < 0 ? this.k + 1 : this.ordered ? place + 1 : 1;
      shares.set(position, share + (shares.get(position) ?? 0));
    }
    return [...shares].sort(([a], [b]) => a - b);
  }

  color(id) {
    if (!this.isReady) return DATA.palette[id % DATA.palette.length];
    return `#${this.#data.colors.slice(6 * id, 6 * id + 6)}`;
  }

  /** The rounded outline of a region, in the picture's plane. */
  shape(id) {
    if (!this.isReady) return shapeOf(this.regions[id].polygon);
    const [{ starts, corners }, points] = [this.#data, []];
    for (let i = starts[id]; i < starts[id + 1]; i++) {
      const [right, left] = [corners[2 * i] / DATA.grid, corners[2 * i + 1] / DATA.grid];
      points.push([right, left, 1 - right - left]);
    }
    return shapeThrough(points);
  }

  /** The region just past the point in the direction `toward`. Equal regions are one object. */
  regionAt(point, toward = this.slice.interior) {
    const { slice } = this;
    const tieBreakers = [toward, slice.interior, ...CORNERS];
    const breakTie = (a, b) =>
      tieBreakers.reduce((sign, next) => sign || compare(0n, dot(slice.advantage(a, b), next)), 0);
    const order = this.contenders
      .map((item) => ({ item, score: dot(slice.scores[item], point) }))
      .sort((a, b) => compare(a.score, b.score) || breakTie(a.item, b.item))
      .map(({ item }) => item);
    const top = order.slice(0, this.k);
    const key = String(this.ordered ? top : top.sort((a, b) => a - b));
    if (!this.#known.has(key)) {
      const polygon = this.#cutOut(top, order.slice(this.k));
      this.#known.set(key, { key, top, polygon, share: slice.shareOf(polygon) });
    }
    return this.#known.get(key);
  }

  #cutOut(top, rest) {
    const { slice } = this;
    let polygon = slice.outline;
    for (let i = 1; this.ordered && i < top.length; i++) {
      polygon = clipped(polygon, slice.advantage(top[i - 1], top[i]));
    }
    // Few of the rest bound the region: cut only where one of them gets in at a corner.
    const checked = new Set();
    while (rest.length) {
      const side = polygon.find(({ point }) => !checked.has(point));
      if (!side) break;
      checked.add(side.point);
      const weakest = highestScoring(slice, top, side.point);
      const strongest = highestScoring(slice, rest, negated(side.point));
      const form = slice.advantage(weakest, strongest);
      if (dot(form, side.point) < 0n) polygon = clipped(polygon, form);
    }
    return polygon;
  }

  /** Each border of the region, with the region beyond it. */
  borders({ polygon }) {
    if (this.#borders.has(polygon)) return this.#borders.get(polygon);
    const borders = polygon.flatMap(({ point, form, isBorder }, i) => {
      if (!isBorder) return [];
      const ends = [point, cyclicNext(polygon, i).point];
      return [{ form, ends, beyond: this.regionAt(midpoint(...ends), negated(form)) }];
    });
    this.#borders.set(polygon, borders);
    return borders;
  }

  /** The region at the point, or on a border all that touch it. It stops past `most`. */
  touching(point, most = MOST_TOUCHING) {
    const found = new Set([this.regionAt(point)]);
    for (const region of found) {
      if (found.size > most) break;
      for (const { form, beyond } of this.borders(region)) {
        if (dot(form, point) === 0n) found.add(beyond);
      }
    }
    return [...found].sort((a, b) => b.share - a.share);
  }

  /** The regions along a straight line, each with a point of the line inside it. */
  walk(from, to) {
    const stretches = [];
    for (let entry = from; entry; ) {
      const region = this.regionAt(entry, to);
      const exits = region.polygon
        .map(({ form }) => [dot(form, from), -dot(form, to)])
        .filter(([, beyond]) => beyond > 0n)
        .sort(([a, b], [c, d]) => compare(a * d, c * b));
      const exit = exits.length ? combined(exits[0][1], from, exits[0][0], to) : null;
      stretches.push({ region, point: entry === from ? from : midpoint(entry, exit ?? to) });
      entry = exit;
    }
    return stretches;
  }
}

/** The item with the greatest score at these weights. */
function highestScoring(slice, items, weights) {
  const scores = items.map((item) => dot(slice.scores[item], weights));
  return items[scores.indexOf(greatest(scores))];
}
