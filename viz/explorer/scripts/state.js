// What the reader has chosen.
//   w, keep, earlier     the sliders' weights, those that stay put, and what `Track` remembers
//   axes, view, k        what the map shows; with item, first and second for their views
//   from, route, step    the path's start as a point, its kind, and the step shown
//   why, against         the two items explained, or null for whichever are first and second
//   title

import { holds } from "./geometry/polygons.js";
import { pointInside } from "./geometry/short_points.js";
import { fromHex, total } from "./geometry/vectors.js";
import { rankingAt } from "./model/scores.js";
import { FIRST_SLICE, sliceOf } from "./model/slices.js";
import { isAllowed } from "./model/sliders.js";
import { DATA } from "./page_data.js";

function startingWeights() {
  const given = (DATA.start ?? DATA.center).map(fromHex);
  return isAllowed(given) ? given : FIRST_SLICE.weightsAt(pointInside(FIRST_SLICE.outline));
}

export function initialState() {
  const w = startingWeights();
  const [first, second = first] = rankingAt(w).flatMap(({ items }) => items);
  const { axes, view, k, title } = DATA;
  const path = { from: FIRST_SLICE.pointOf(w), route: "straight", step: null };
  const items = { item: first, first, second, why: null, against: null };
  return { w, keep: [], earlier: w, axes, view, k, title, ...path, ...items };
}

/** Holds the state, and tells `onUpdate` of each change that the reader makes. */
export class Store {
  #state;
  #onUpdate;

  constructor(onUpdate) {
    this.#onUpdate = onUpdate;
  }

  get state() {
    return this.#state;
  }

  /** Take on a whole state, such as a link's, without a call to `onUpdate`. */
  reset(state) {
    const slice = sliceOf(state);
    const from =
      state.from && holds(slice.outline, state.from) ? state.from : slice.pointOf(state.w);
    this.#state = Object.freeze({ ...state, from });
  }

  /** A path's chosen step lasts only until the next change, and a weight is kept until it moves. */
  update(changes) {
    const [old, w] = [this.#state.w, changes.w ?? this.#state.w];
    const keep = this.#state.keep.filter((j) => w[j] * total(old) === old[j] * total(w));
    this.reset({ ...this.#state, keep, step: null, ...changes });
    this.#onUpdate(this.#state);
  }
}
