// From typed or linked text to exact weights.

import { reduced, total } from "../geometry/vectors.js";
import { DATA } from "../page_data.js";

/** A mistake in something typed or linked. Its message is shown to the reader. */
export class Mistake extends Error {}

const LONGEST_WEIGHT = 100_000;

export const offTheMap = () =>
  new Mistake(`These weights are not allowed. Keep to ${DATA.constraints.join(" and ")}.`);

/** A box's percentage as the [numerator, denominator] of a weight. */
export function parsePercent(text, name) {
  const number = parseNumber(text.replace(/%\s*$/, "").replace(/,(?=\d{1,2}\s*$)/, "."));
  if (number && number[0] <= 100n * number[1]) return [number[0], 100n * number[1]];
  throw new Mistake(`The weight of ${name} must be a number from 0 to 100, such as 25 or 12.5.`);
}

/** A link's list of weights, of which only the proportions count. */
export function parseWeights(list, count) {
  const texts = list.split(",");
  if (texts.length !== count) throw new Mistake(`There must be ${count} weights.`);
  const bare = texts.map((text) => text.replace(/%\s*$/, ""));
  // Beside a 30, "50%" could mean 50 or 0.5.
  if (new Set(bare.map((text, j) => text === texts[j])).size > 1) {
    throw new Mistake("Put % after all the weights, or after none.");
  }
  const numbers = bare.map(parseNumber);
  if (numbers.includes(null)) throw new Mistake("Each weight must be a number, 0 or more.");
  const common = numbers.reduce((product, [, bottom]) => product * bottom, 1n);
  const weights = numbers.map(([top, bottom]) => (top * common) / bottom);
  if (!total(weights)) throw new Mistake("The weights are all zero.");
  return reduced(weights);
}

/** A decimal or a fraction as [numerator, denominator], or null. */
function parseNumber(text) {
  if (text.length > LONGEST_WEIGHT) return null;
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
