// What the reader has chosen.

import { DATA } from "./model/page_data.js";
import { rankingAt } from "./model/scores.js";
import { pointOf } from "./text/weight_parsing.js";
import { startingTexts } from "./text/weight_texts.js";

export function initialState() {
  const w = startingTexts();
  const [first, second = first] = rankingAt(pointOf(w)).flatMap(({ items }) => items);
  return { view: DATA.view, w, k: DATA.k, item: first, first, second, from: w, step: null };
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
    this.#state = Object.freeze(state);
  }

  /** A path's chosen step lasts only until the next change. */
  update(changes) {
    this.reset({ ...this.#state, step: null, ...changes });
    this.#onUpdate(this.#state);
  }
}
