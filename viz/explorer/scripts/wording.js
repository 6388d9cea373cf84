// Numbers, names and changes as text, and weights from typed or linked text.

import { inLowestTerms, quotient, total } from "./exact.js";
import { DATA, IS_SLICED, NAMES, SLIDERS } from "./page_data.js";
import { changeBetween } from "./paths.js";

const MOST_NAMED = 12;

/** The words that end "25% of ...": the whole map, or the slice that it shows. */
export const MAPPED = IS_SLICED ? "this slice" : "the map";

export const integerText = (number) => number.toLocaleString("en");
export const counted = (number, noun) => `${integerText(number)} ${noun}${number === 1 ? "" : "s"}`;

/** Wrap right-to-left text in isolates, so that it cannot reorder the sentence around it. */
export const bidiIsolated = (text) =>
  /[\u0590-\u08ff\u200e-\u202e\ufb1d-\ufefc]/.test(text) ? `\u2068${text}\u2069` : text;
export const itemName = (item) => bidiIsolated(NAMES[item]);

/** Format a share to three digits. Only exactly 0 and 1 read as 0% and 100%. */
export function percent(share) {
  if (share > 0 && share < 1e-6) return "<0.0001%";
  const rounded = Number((100 * share).toPrecision(3));
  return rounded === 100 && share < 1 ? ">99.9%" : `${rounded}%`;
}

/** Format weight j in percent: exactly if two decimals will do, and never rounded to 0 or 100. */
export function weightText(weights, j) {
  const size = quotient(100n * weights[j], total(weights));
  if ((10_000n * weights[j]) % total(weights) === 0n) return String(Number(size.toFixed(2)));
  if (size < 0.1) return String(Number(size.toPrecision(1)));
  return size > 99.9 ? String(Math.min(99.99, Number(size.toFixed(2)))) : size.toFixed(1);
}

/** Name the weights of some sliders, as in "cost 80% and risk 20%". */
export const weightsText = (weights, sliders) =>
  listed(sliders, (j) => `${bidiIsolated(SLIDERS[j].name)} ${weightText(weights, j)}%`);

/** Format a score. All have the same number of decimals, chosen to suit their spread. */
export function scoreText(score) {
  if (!Number.isFinite(score)) return "too large to show";
  const { decimals } = DATA.score;
  return decimals === null ? score.toPrecision(4) : score.toFixed(decimals);
}

/** Format a difference of scores. Only exactly zero reads as zero. */
export const leadText = (lead) =>
  lead && Number(scoreText(lead)) === 0 ? lead.toPrecision(1) : scoreText(lead);

/** The sentence under a list that shows only the first `count` items, or "" if it shows all. */
export const shownCountText = (count) =>
  count < NAMES.length ? `The first ${count} of ${integerText(NAMES.length)}.` : "";

/** The sentence that says which weights the map varies, or "" if it varies all. */
export function sliceText({ axes, hasRoom, varyingWeight }) {
  const names = listed(axes, (j) => bidiIsolated(SLIDERS[j].name));
  if (!hasRoom) return `There is no map: the other weights leave ${names} no room to vary.`;
  if (!IS_SLICED) return "";
  const shared = `In this slice, ${names} share ${percent(varyingWeight)} of the weight.`;
  return `${shared} Its shares hold only while the other sliders stay as they are.`;
}

export const tooManyText = (map) =>
  `There are too many ${regionNoun(map)}s to draw here, so the colour shows who is first.`;

/** The name of a region's leader, with any items that tie with it all over the map. */
export function leaderName(slice, { top: [leader] }) {
  const twins = slice.map(1).contenders.filter((item) => slice.areIdentical(item, leader));
  return twins.length > 1 ? tiedNames(twins) : itemName(leader);
}

export const tiedNames = (items) =>
  listed(items, itemName, 3) + (items.length > 1 ? " (tied)" : "");

/** Format a length in the picture as a distance between weights, in percentage points. */
export function distanceText(slice, length) {
  const size = 100 * Math.SQRT2 * slice.varyingWeight * length;
  if (size < 0.01) return "under 0.01 points";
  return `${size.toFixed(size < 1 ? 2 : 1)} points`;
}

export function listed(things, format = String, most = MOST_NAMED) {
  const words = things.slice(0, most).map((thing) => format(thing));
  if (things.length > most) words.push(`${integerText(things.length - most)} more`);
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0];
}

export function winnerText(leaders, isHypothetical = false) {
  const names = listed(leaders, itemName, 4);
  if (leaders.length > 1) return `${names} ${isHypothetical ? "would tie" : "tie"} for first`;
  return `${names} ${isHypothetical ? "would come" : "comes"} first`;
}

/** The noun for what one region of this map stands for, such as "ranking". */
export function regionNoun(map) {
  if (map.isFull) return "ranking";
  return map.k === 1 ? "leader" : `top ${map.k}${map.ordered ? " order" : " group"}`;
}

/** List the items of a region's top, with "›" or "=" between them if their order counts. */
export function regionText(map, top) {
  const joint = (i) =>
    !map.ordered ? ", " : map.slice.areIdentical(top[i - 1], top[i]) ? " = " : " › ";
  const first = top.slice(0, MOST_NAMED).map((item, i) => (i ? joint(i) : "") + itemName(item));
  return first.join("") + (top.length > MOST_NAMED ? " …" : "");
}

export function changeText(map, before, after) {
  const { entering, leaving, swaps } = changeBetween(map, before, after);
  if (!map.ordered) {
    const verb = entering.length > 1 ? "replace" : "replaces";
    const where = map.k > 1 ? ` in the top ${map.k}` : "";
    return `${listed(entering, itemName)} ${verb} ${listed(leaving, itemName)}${where}`;
  }
  const passed = new Map(swaps.map(([riser]) => [riser, []]));
  for (const [riser, other] of swaps) passed.get(riser).push(other);
  const clauses = [...passed].map(
    ([riser, others]) => `${itemName(riser)} passes ${listed(others, itemName)}`,
  );
  return firstClauses(clauses, "change");
}

/** Join the first four clauses with semicolons, and end with "3 more ties" or the like. */
export function firstClauses(clauses, noun) {
  const rest = clauses.length > 4 ? [counted(clauses.length - 4, `more ${noun}`)] : [];
  return [...clauses.slice(0, 4), ...rest].join("; ");
}

/** A mistake in something typed or linked. Its message is shown to the reader. */
export class Mistake extends Error {}

const LONGEST_WEIGHT = 100_000;

export const constraintMistake = () =>
  new Mistake(`These weights are not allowed. Keep to ${DATA.constraints.join(" and ")}.`);

/** Parse a typed percentage, with a decimal point or comma, as [numerator, denominator]. */
export function parsePercent(text, name) {
  const number = parseNumber(text.replace(/%\s*$/, "").replace(/,(?=\d{1,2}\s*$)/, "."));
  if (number && number[0] <= 100n * number[1]) return [number[0], 100n * number[1]];
  throw new Mistake(`The weight of ${name} must be a number from 0 to 100, such as 25 or 12.5.`);
}

/** Parse a link's list of `count` weights, of which only the proportions matter. */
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
  return inLowestTerms(weights);
}

/** Parse a decimal or a fraction as [numerator, denominator]. Return null if it is neither. */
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
  const digits = BigInt(whole + decimals);
  const shift = BigInt(exponent) - BigInt(decimals.length);
  return shift < 0n ? [digits, 10n ** -shift] : [digits * 10n ** shift, 1n];
}
