// The weights that the map shows: its axes share what the other sliders leave. A *point* has one
// part for each corner of the triangle, and *weights* have one for each slider.

import { shapeOf } from "../geometry/plane.js";
import { areaOf, CORNERS, clipped, middleOf, polygonThrough } from "../geometry/polygons.js";
import { compare, dot, fromHex, minus, quotient, reduced, total } from "../geometry/vectors.js";
import { DATA, NAMES } from "../page_data.js";
import { RegionMap } from "./region_maps.js";
import { SCORES } from "./scores.js";
import { CONSTRAINTS } from "./sliders.js";

/** A share that rounding has not turned into all or nothing. */
export const properPart = (share) =>
  Math.min(Math.max(share, Number.MIN_VALUE), 1 - Number.EPSILON);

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
    // Without room there is no map to show, and the whole triangle only stands in for one.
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
    return reduced(this.fixed.map((part, j) => part * sum + this.varying * own(j)));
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
    return polygon.length ? properPart(areaOf(polygon) / areaOf(this.outline)) : 0;
  }

  /** The map of the best k, or with null of the whole ranking. Only the first slice's come ready. */
  map(k) {
    if (!this.#maps.has(k)) {
      const data = k === null ? DATA.full : DATA.tops.find((top) => top.k === k);
      this.#maps.set(
        k,
        new RegionMap(this, this === FIRST_SLICE ? data : { k: data.k, ordered: data.ordered }),
      );
    }
    return this.#maps.get(k);
  }

  /** The items that fewer than k others beat or equal everywhere, with any identical to those. */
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

function sliceThrough(weights, axes, known) {
  const fixed = weights.map((part, j) => (axes.includes(j) ? 0n : part));
  const parts = reduced([total(weights) - total(fixed), ...fixed]);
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
