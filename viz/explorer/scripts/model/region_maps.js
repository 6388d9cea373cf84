// A map's regions. The painted outlines are rounded, so no answer comes from them: the region
// at a point is cut out again, exactly, from the order of the items there.

import { toPlane } from "../geometry/plane.js";
import { clipped, cyclicNext } from "../geometry/polygons.js";
import {
  combined,
  compare,
  dot,
  fromHex,
  greatest,
  midpoint,
  negated,
} from "../geometry/vectors.js";
import { CORNERS, INTERIOR, OUTLINE, shareOf } from "./allowed_weights.js";
import { DATA, NAMES } from "./page_data.js";
import { advantage, SCORES } from "./scores.js";

export const MOST_TOUCHING = 12;

/** The regions of the best k items. The full ranking is the ordered map with every item. */
class RegionMap {
  #known = new Map();

  constructor(data) {
    Object.assign(this, data);
    this.count = data.starts.length - 1;
    this.isFull = data.ordered && data.k === NAMES.length;
    this.largest = data.largest.map(({ id, inside }, place) => {
      const region = this.regionAt(inside.map(fromHex));
      return Object.assign(region, { color: this.color(id), letter: "ABCDEFGHIJ"[place] });
    });
  }

  color(id) {
    return `#${this.colors.slice(6 * id, 6 * id + 6)}`;
  }

  /** The rounded outline of a region, in the picture's plane. */
  shape(id) {
    const shape = [];
    for (let i = this.starts[id]; i < this.starts[id + 1]; i++) {
      const [right, left] = [this.corners[2 * i] / DATA.grid, this.corners[2 * i + 1] / DATA.grid];
      shape.push(toPlane([right, left, 1 - right - left]));
    }
    return shape;
  }

  /** The region just past the point in the direction `toward`. Equal regions are one object. */
  regionAt(point, toward = INTERIOR) {
    const tieBreakers = [toward, INTERIOR, ...CORNERS];
    const breakTie = (a, b) =>
      tieBreakers.reduce((sign, next) => sign || compare(0n, dot(advantage(a, b), next)), 0);
    const order = this.contenders
      .map((item) => ({ item, score: dot(SCORES[item], point) }))
      .sort((a, b) => compare(a.score, b.score) || breakTie(a.item, b.item))
      .map(({ item }) => item);
    const top = order.slice(0, this.k);
    const key = String(this.ordered ? top : top.sort((a, b) => a - b));
    if (!this.#known.has(key)) {
      const polygon = this.#cutOut(top, order.slice(this.k));
      this.#known.set(key, { key, top, polygon, share: shareOf(polygon) });
    }
    return this.#known.get(key);
  }

  #cutOut(top, rest) {
    let polygon = OUTLINE;
    for (let i = 1; this.ordered && i < top.length; i++) {
      polygon = clipped(polygon, advantage(top[i - 1], top[i]));
    }
    // Few of the rest bound the region: cut only where one of them gets in at a corner.
    const checked = new Set();
    while (rest.length) {
      const side = polygon.find(({ point }) => !checked.has(point));
      if (!side) break;
      checked.add(side.point);
      const weakest = highestScoring(top, side.point);
      const strongest = highestScoring(rest, negated(side.point));
      const form = advantage(weakest, strongest);
      if (dot(form, side.point) < 0n) polygon = clipped(polygon, form);
    }
    return polygon;
  }

  /** Each border of the region, with the region beyond it. */
  borders({ polygon }) {
    return polygon.flatMap(({ point, form, isBorder }, i) => {
      if (!isBorder) return [];
      const ends = [point, cyclicNext(polygon, i).point];
      return [{ form, ends, beyond: this.regionAt(midpoint(...ends), negated(form)) }];
    });
  }

  /** The region at the point, or on a border all that touch it. It stops past `MOST_TOUCHING`. */
  touching(point) {
    const found = new Set([this.regionAt(point)]);
    for (const region of found) {
      if (found.size > MOST_TOUCHING) break;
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
function highestScoring(items, weights) {
  const scores = items.map((item) => dot(SCORES[item], weights));
  return items[scores.indexOf(greatest(scores))];
}

export const FULL_MAP = DATA.full && new RegionMap(DATA.full);
export const TOP_MAPS = new Map(DATA.tops.map((data) => [data.k, new RegionMap(data)]));

/** The map whose regions a state shows. */
export const mapOf = ({ view, k }) => (view !== "top" && FULL_MAP) || TOP_MAPS.get(k);
