// How often each item is first when the uncertain values are drawn at random: an estimate.

import { floats } from "../geometry/vectors.js";
import { CRITERIA, DATA, NAMES } from "../page_data.js";
import { criterionWeights } from "./scores.js";

/** Draws by items by criteria, as little-endian floats of four bytes. */
const DRAWS = new DataView(
  Uint8Array.from(atob(DATA.uncertainty?.draws ?? ""), (byte) => byte.charCodeAt(0)).buffer,
);

/** For each item, its part of the draws. Items that tie for first divide that draw. */
export function chancesOfFirst(weights) {
  const parts = floats(criterionWeights(weights));
  const wins = NAMES.map(() => 0);
  for (let offset = 0; offset < DRAWS.byteLength; ) {
    let [best, leaders] = [Infinity, []];
    for (let item = 0; item < NAMES.length; item++) {
      let score = 0;
      for (let j = 0; j < CRITERIA.length; j++, offset += 4) {
        score += parts[j] * DRAWS.getFloat32(offset, true);
      }
      if (score < best) [best, leaders] = [score, [item]];
      else if (score === best) leaders.push(item);
    }
    for (const item of leaders) wins[item] += 1 / leaders.length;
  }
  return wins.map((count) => count / DATA.uncertainty.count);
}
