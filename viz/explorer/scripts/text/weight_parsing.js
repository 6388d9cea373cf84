// From typed weights to a point. Weights are kept as the three texts in their boxes, so what is
// shown is exactly what is used.

import { holds } from "../geometry/polygons.js";
import { total } from "../geometry/vectors.js";
import { OUTLINE } from "../model/allowed_weights.js";
import { AXES, DATA } from "../model/page_data.js";

/** A mistake in something typed or linked. Its message is shown to the reader. */
export class Mistake extends Error {}

const LONGEST_WEIGHT = 100_000;

export function pointOf(texts) {
  if (texts.length !== 3) throw new Mistake("There must be three weights.");
  const bare = texts.map((text) => text.replace(/%\s*$/, ""));
  // Beside a 30, "50%" could mean 50 or 0.5.
  if (new Set(bare.map((text, j) => text === texts[j])).size > 1) {
    throw new Mistake("Put % after all three weights, or after none.");
  }
  const numbers = bare.map((text, j) => {
    const number = text.length <= LONGEST_WEIGHT && parseNumber(text);
    if (number) return number;
    throw new Mistake(
      `The weight of ${AXES[j]} must be a number, 0 or more, such as 6, 0.25 or 1/3.`,
    );
  });
  const common = numbers.reduce((product, [, bottom]) => product * bottom, 1n);
  const point = numbers.map(([top, bottom]) => (top * common) / bottom);
  if (!total(point)) throw new Mistake("The weights are all zero. Make at least one larger.");
  if (!holds(OUTLINE, point)) {
    throw new Mistake(`These weights are off the map. Keep to ${DATA.constraints.join(" and ")}.`);
  }
  return point;
}

/** A decimal or a fraction as [numerator, denominator], or null. */
function parseNumber(text) {
  const [top, bottom = [1n, 1n], extra] = text.split("/").map(parseDecimal);
  if (!top || !bottom?.[0] || extra !== undefined) return null;
  return [top[0] * bottom[1], top[1] * bottom[0]];
}

function parseDecimal(text) {
  const match = text.trim().match(/^\+?(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d{1,3}))?$/i);
  if (!match) return null;
  const [, whole, decimals, exponent = 0] = match;
  const [digits, shift] = [BigInt(whole + decimals), BigInt(exponent) - BigInt(decimals.length)];
  return shift < 0n ? [digits, 10n ** -shift] : [digits * 10n ** shift, 1n];
}
