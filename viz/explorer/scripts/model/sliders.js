// What a slider does to the weights: the kept ones stay, and the others keep their ratio.

import { combined, dot, fromHex, reduced, total } from "../geometry/vectors.js";
import { DATA } from "../page_data.js";

/** A slider stops at each tenth of a percent. */
export const STOPS = 1000;

export const CONSTRAINTS = DATA.forms.map((form) => form.map(fromHex));
export const isAllowed = (weights) =>
  [...weights, ...CONSTRAINTS.map((form) => dot(form, weights))].every((part) => part >= 0n);

/** Every move lengthens the integers, so a ratio past this size is rounded. */
const LONGEST_RATIO = 10n ** 12n;

function shortened(ratio) {
  const sum = total(ratio);
  return sum > LONGEST_RATIO ? ratio.map((part) => (part * LONGEST_RATIO) / sum) : ratio;
}

/** The line of weights along which one slider moves. */
export class Track {
  /** At 100% the others have no ratio of their own, and take that of the `earlier` weights. */
  constructor({ w, keep, earlier }, slider) {
    const kept = w.map((part, j) => (j !== slider && keep.includes(j) ? part : 0n));
    const free = (weights) =>
      weights.map((part, j) => (j === slider || keep.includes(j) ? 0n : part));
    this.earlier = [w, earlier, w.map(() => 1n)].find((weights) => total(free(weights)));
    const ratio = shortened(reduced(free(this.earlier)));
    [this.whole, this.room] = [total(w), total(w) - total(kept)];
    const alone = w.map((_, j) => (j === slider ? total(ratio) : 0n));
    this.ends = [ratio, alone].map((end) => combined(total(ratio), kept, this.room, end));
  }

  /** The weights with the slider at top / bottom, or null if they are not allowed. */
  at(top, bottom) {
    const own = top * this.whole;
    const weights = combined(bottom * this.room - own, this.ends[0], own, this.ends[1]);
    return total(weights) && isAllowed(weights) ? reduced(weights) : null;
  }

  atStop(stop) {
    return this.at(BigInt(stop), BigInt(STOPS));
  }
}
