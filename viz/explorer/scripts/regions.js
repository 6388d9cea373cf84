// The slice of the weights that the map shows, and its regions.
//
// The map's axes share whatever weight the other sliders leave. A *point* has one part for each
// corner of the triangle, and *weights* have one for each slider.
//
// The outlines that come with the page are rounded, so they are only painted. To answer any
// question, the region at a point is computed again, exactly, from the order of the items there.

import {
  areaOf,
  CORNERS,
  clipped,
  combined,
  compare,
  cyclicNext,
  dot,
  fromHex,
  greatest,
  inLowestTerms,
  middleOf,
  midpoint,
  minus,
  negated,
  polygonThrough,
  quotient,
  total,
} from "./exact.js";
import { DATA, NAMES } from "./page_data.js";
import { shapeOf, shapeThrough } from "./plane.js";
import { SCORES } from "./scores.js";
import { CONSTRAINTS } from "./sliders.js";

export const MOST_TOUCHING = 12;

/** The limit on regions times contenders, for a map that is computed while a slider moves. */
const MOST_WORK = 40_000;

/**
 * The regions of the best k items on one slice. The full ranking is the ordered map of all items. A
 * region is { key, top, polygon, share }, and the `contenders` are the items that may be in some
 * top. A map `isPrecomputed` if the page came with its outlines. Otherwise they are found by
 * walking from each region to its neighbours.
 */
class RegionMap {
  #known = new Map();
  #borders = new Map();
  #data;
  #regions;
  #largest;

  constructor(slice, data) {
    this.slice = slice;
    this.k = data.k;
    this.ordered = data.ordered;
    this.isPrecomputed = "starts" in data;
    this.#data = data;
    this.contenders = data.contenders ?? slice.contenders(data.k);
    this.isFull = data.ordered && data.k === NAMES.length;
  }

  /** All regions, largest first, or null if they are too many. For k = 1 there is no limit. */
  get regions() {
    if (this.#regions !== undefined) return this.#regions;
    const most = this.k === 1 ? Infinity : MOST_WORK / this.contenders.length;
    const found = new Set(this.isPrecomputed ? this.largest : [this.regionAt(this.slice.interior)]);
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
    return this.isPrecomputed || this.regions !== null;
  }

  get count() {
    return this.isPrecomputed ? this.#data.starts.length - 1 : this.regions.length;
  }

  /** The largest regions, which are listed with a bar. Each gets its `letter` and `color`. */
  get largest() {
    if (this.#largest) return this.#largest;
    const given = this.#data.largest;
    this.#largest = given
      ? given.map(({ inside }) => this.regionAt(inside.map(fromHex)))
      : this.regions.slice(0, DATA.letters.length);
    this.#largest.forEach((region, i) => {
      region.letter = DATA.letters[i];
      region.color = this.color(given?.[i].id ?? i);
    });
    return this.#largest;
  }

  get otherShare() {
    if (this.isPrecomputed) return this.#data.otherShare;
    return this.regions.slice(this.largest.length).reduce((sum, { share }) => sum + share, 0);
  }

  /** An item's list of [position, share]. Position k + 1 means outside the top k. */
  positionShares(item) {
    if (this.isPrecomputed) {
      return this.#data.positionShares[this.contenders.indexOf(item)] ?? [[this.k + 1, 1]];
    }
    const shares = new Map();
    for (const { top, share } of this.regions) {
      const index = top.findIndex((other) => this.slice.areIdentical(item, other));
      const position = index < 0 ? this.k + 1 : this.ordered ? index + 1 : 1;
      shares.set(position, share + (shares.get(position) ?? 0));
    }
    return [...shares].sort(([a], [b]) => a - b);
  }

  color(id) {
    if (!this.isPrecomputed) return DATA.palette[id % DATA.palette.length];
    return `#${this.#data.colors.slice(6 * id, 6 * id + 6)}`;
  }

  /** The rounded outline of a region, in the picture's plane. */
  shape(id) {
    if (!this.isPrecomputed) return shapeOf(this.regions[id].polygon);
    const { starts, corners } = this.#data;
    const points = [];
    for (let i = starts[id]; i < starts[id + 1]; i++) {
      const [right, left] = [corners[2 * i] / DATA.grid, corners[2 * i + 1] / DATA.grid];
      points.push([right, left, 1 - right - left]);
    }
    return shapeThrough(points);
  }

  /** The region at a point. On a border, `toward` picks the side. Each region is made only once. */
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
      const polygon = this.#polygonOf(top, order.slice(this.k));
      this.#known.set(key, { key, top, polygon, share: slice.shareOf(polygon) });
    }
    return this.#known.get(key);
  }

  /** The polygon in which the items `top` beat the `rest`, and keep their order if that counts. */
  #polygonOf(top, rest) {
    const { slice } = this;
    let polygon = slice.outline;
    for (let i = 1; this.ordered && i < top.length; i++) {
      polygon = clipped(polygon, slice.advantage(top[i - 1], top[i]));
    }
    // Few of the other items bound the region. So look at each corner, and clip only if the best
    // of them beats the worst of the top there.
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

  /** A region's borders, each with its `form`, its `ends` and the region `beyond` it. */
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

  /** The regions that touch a point, largest first. The search stops once it has over `most`. */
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

  /** The regions along a straight line, each with the line's `entry` and a `point` inside it. */
  walk(from, to) {
    const stretches = [];
    for (let entry = from; entry; ) {
      const region = this.regionAt(entry, to);
      // The line leaves through the first of the sides that `to` lies beyond.
      const exits = region.polygon
        .map(({ form }) => [dot(form, from), -dot(form, to)])
        .filter(([, beyond]) => beyond > 0n)
        .sort(([a, b], [c, d]) => compare(a * d, c * b));
      const exit = exits.length ? combined(exits[0][1], from, exits[0][0], to) : null;
      stretches.push({ region, entry, point: midpoint(entry, exit ?? to) });
      entry = exit;
    }
    return stretches;
  }
}

/** The item with the greatest score at a point: the worst, or at a negated point the best. */
function highestScoring(slice, items, point) {
  const scores = items.map((item) => dot(slice.scores[item], point));
  return items[scores.indexOf(greatest(scores))];
}

/** Keep a share strictly between 0 and 1, where rounding may have made it one of those. */
export const strictShare = (share) =>
  Math.min(Math.max(share, Number.MIN_VALUE), 1 - Number.EPSILON);

/**
 * The weights at which only the sliders in `axes` vary. `varying` is their total weight, and
 * `fixed` has the weights of the others on the same scale.
 */
class Slice {
  #maps = new Map();

  constructor(key, axes, [varying, ...fixed]) {
    Object.assign(this, { key, axes, varying, fixed });
    this.varyingWeight = quotient(varying, varying + total(fixed));
    const atCorners = (form) => {
      const base = dot(form, fixed);
      return CORNERS.map((_, c) => (c < axes.length ? base + varying * form[axes[c]] : 0n));
    };
    this.scores = SCORES.map(atCorners);
    const whole = polygonThrough(CORNERS);
    const allowed = CONSTRAINTS.map(atCorners).reduce(
      (polygon, form) => clipped(polygon, form),
      whole,
    );
    // If no weights are left to vary, the map is hidden and the whole triangle is a placeholder.
    this.hasRoom = varying > 0n && allowed.length > 0;
    this.outline = (this.hasRoom ? allowed : whole).map(({ point, form }) => ({ point, form }));
    this.shape = shapeOf(this.outline);
    this.interior = middleOf(this.outline);
  }

  pointOf(weights) {
    if (!this.varying) return this.interior;
    return CORNERS.map((_, c) => weights[this.axes[c]] ?? 0n);
  }

  weightsAt(point) {
    const sum = total(point.slice(0, this.axes.length));
    const own = (j) => point[this.axes.indexOf(j)] ?? 0n;
    return inLowestTerms(this.fixed.map((part, j) => part * sum + this.varying * own(j)));
  }

  /** The form that is positive where one item beats another. */
  advantage(better, worse) {
    return minus(this.scores[worse], this.scores[better]);
  }

  areIdentical(a, b) {
    return this.scores[a].every((score, c) => score === this.scores[b][c]);
  }

  shareOf(polygon) {
    if (polygon === this.outline) return 1;
    return polygon.length ? strictShare(areaOf(polygon) / areaOf(this.outline)) : 0;
  }

  /** The map of the best k, or the full map if k is null. The first slice's are precomputed. */
  map(k) {
    if (!this.#maps.has(k)) {
      const data = k === null ? DATA.full : DATA.tops.find((top) => top.k === k);
      const usable = this === FIRST_SLICE ? data : { k: data.k, ordered: data.ordered };
      this.#maps.set(k, new RegionMap(this, usable));
    }
    return this.#maps.get(k);
  }

  /** The items that may be in the top k: fewer than k others dominate them. */
  contenders(k) {
    if (k >= NAMES.length) return [...NAMES.keys()];
    const sums = this.scores.map(total);
    const kept = [];
    for (const item of [...NAMES.keys()].sort((a, b) => compare(sums[a], sums[b]))) {
      const beats = (rival) =>
        sums[rival] < sums[item] &&
        this.scores[rival].every((score, c) => score <= this.scores[item][c]);
      if (kept.filter(beats).length < k) kept.push(item);
    }
    return kept.sort((a, b) => a - b);
  }
}

/** The slice through these weights: one of the `known`, with its maps, or else a new one. */
function sliceThrough(weights, axes, known) {
  const fixed = weights.map((part, j) => (axes.includes(j) ? 0n : part));
  const parts = inLowestTerms([total(weights) - total(fixed), ...fixed]);
  const key = `${axes} ${parts}`;
  return known.find((slice) => slice.key === key) ?? new Slice(key, axes, parts);
}

export const FIRST_SLICE = sliceThrough(DATA.center.map(fromHex), DATA.axes, []);
let latest = FIRST_SLICE;

export function sliceOf({ w, axes }) {
  latest = sliceThrough(w, axes, [FIRST_SLICE, latest]);
  return latest;
}

export const TOP_SIZES = DATA.tops.map(({ k }) => k);
export const showsFullMap = ({ view }) => view !== "top" && DATA.full !== null;

/** The map whose regions a state shows. */
export const mapOf = (state) => sliceOf(state).map(showsFullMap(state) ? null : state.k);
