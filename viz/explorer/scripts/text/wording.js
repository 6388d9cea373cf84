// Numbers and changes, in plain words.

import { quotient, total } from "../geometry/vectors.js";
import { changeBetween } from "../model/changes.js";
import { DATA, NAMES, SLIDERS } from "../page_data.js";

const MOST_NAMED = 12;

export const wholeText = (number) => number.toLocaleString("en");
export const counted = (number, noun) => `${wholeText(number)} ${noun}${number === 1 ? "" : "s"}`;

/** A name, isolated so that right-to-left text cannot reorder the sentence around it. */
export const isolated = (text) =>
  /[\u0590-\u08ff\u200e-\u202e\ufb1d-\ufefc]/.test(text) ? `\u2068${text}\u2069` : text;
export const named = (item) => isolated(NAMES[item]);

/** Three digits. A share that is neither all nor nothing never reads as 100% or 0%. */
export function percent(share) {
  if (share > 0 && share < 1e-6) return "<0.0001%";
  const rounded = Number((100 * share).toPrecision(3));
  return rounded === 100 && share < 1 ? ">99.9%" : `${rounded}%`;
}

/** One weight in percent: exactly if two decimals will do, and never rounded to 0 or 100. */
export function weightText(weights, j) {
  const size = quotient(100n * weights[j], total(weights));
  if ((10_000n * weights[j]) % total(weights) === 0n) return String(Number(size.toFixed(2)));
  if (size < 0.1) return String(Number(size.toPrecision(1)));
  return size > 99.9 ? String(Math.min(99.99, Number(size.toFixed(2)))) : size.toFixed(1);
}

/** All scores have the same number of decimals, which suits their spread. */
export function scoreText(score) {
  if (!Number.isFinite(score)) return "too large to show";
  const { decimals } = DATA.score;
  return decimals === null ? score.toPrecision(4) : score.toFixed(decimals);
}

/** A difference of scores. One that is not zero never reads as zero. */
export const leadText = (lead) =>
  lead && Number(scoreText(lead)) === 0 ? lead.toPrecision(1) : scoreText(lead);

export const firstOfAll = (count) =>
  count < NAMES.length ? `The first ${count} of ${wholeText(NAMES.length)}.` : "";

/** What the map holds fixed, if anything. */
export function sliceText({ axes, hasRoom, varyingWeight }) {
  const names = listed(axes, (j) => isolated(SLIDERS[j].name));
  if (!hasRoom) return `There is no map: the other weights leave ${names} no room to vary.`;
  if (axes.length === SLIDERS.length) return "";
  return `On the map, ${names} share ${percent(varyingWeight)} of the weight. The other sliders stay as they are, and moving one redraws the map.`;
}

export const tooManyText = (map) =>
  `There are too many ${resultName(map)}s to draw at these weights, so the colour shows who is first.`;

/** The item that is first in a region, with any that tie with it all over the map. */
export function leaderName(slice, { top: [leader] }) {
  const twins = slice.map(1).contenders.filter((item) => slice.areIdentical(item, leader));
  return twins.length > 1 ? `${listed(twins, named, 3)} (tied)` : named(leader);
}

/** A length in the picture as the distance between weights, in percentage points. */
export function distanceText(slice, length) {
  const size = 100 * Math.SQRT2 * slice.varyingWeight * length;
  if (size < 0.01) return "under 0.01 points";
  return `${size.toFixed(size < 1 ? 2 : 1)} points`;
}

export function listed(things, word = String, most = MOST_NAMED) {
  const words = things.slice(0, most).map((thing) => word(thing));
  if (things.length > most) words.push(`${wholeText(things.length - most)} more`);
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0];
}

export function winnerText(leaders, isSupposed = false) {
  const [alone, tied] = isSupposed
    ? ["would come first", "would tie for first"]
    : ["comes first", "tie for first"];
  return `${listed(leaders, named, 4)} ${leaders.length > 1 ? tied : alone}`;
}

/** What a region of this map stands for. */
export function resultName(map) {
  if (map.isFull) return "ranking";
  return map.k === 1 ? "leader" : `top ${map.k}${map.ordered ? " order" : " group"}`;
}

export function regionText(map, top) {
  const joint = (i) =>
    !map.ordered ? ", " : map.slice.areIdentical(top[i - 1], top[i]) ? " = " : " › ";
  const first = top.slice(0, MOST_NAMED).map((item, i) => (i ? joint(i) : "") + named(item));
  return first.join("") + (top.length > MOST_NAMED ? " …" : "");
}

export function changeText(map, before, after) {
  const { entering, leaving, swaps } = changeBetween(map, before, after);
  if (!map.ordered) {
    const verb = entering.length > 1 ? "replace" : "replaces";
    return `${listed(entering, named)} ${verb} ${listed(leaving, named)}${map.k > 1 ? ` in the top ${map.k}` : ""}`;
  }
  const passed = new Map(swaps.map(([riser]) => [riser, []]));
  for (const [riser, other] of swaps) passed.get(riser).push(other);
  const clauses = [...passed].map(
    ([riser, others]) => `${named(riser)} passes ${listed(others, named)}`,
  );
  return inBrief(clauses, "change");
}

/** The first few clauses, and how many are left out. */
export function inBrief(clauses, noun) {
  const rest = clauses.length > 4 ? [counted(clauses.length - 4, `more ${noun}`)] : [];
  return [...clauses.slice(0, 4), ...rest].join("; ");
}
