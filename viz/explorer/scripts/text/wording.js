// Numbers and changes, in plain words.

import { changeBetween } from "../model/changes.js";
import { DATA, NAMES } from "../model/page_data.js";
import { areIdentical } from "../model/scores.js";

export const MOST_NAMED = 12;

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

/** A part of the varying weight, as a part of all weight. */
export const weightPercent = (part) => percent(part * DATA.varyingWeight);

/** A length in the picture as the distance between weights, in percentage points. */
export function distanceText(length) {
  const size = 100 * Math.SQRT2 * DATA.varyingWeight * length;
  if (size < 0.01) return "under 0.01 points";
  return `${size.toFixed(size < 1 ? 2 : 1)} points`;
}

export function listed(things, word = String, most = MOST_NAMED) {
  const words = things.slice(0, most).map((thing) => word(thing));
  if (things.length > most) words.push(`${wholeText(things.length - most)} more`);
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0];
}

/** What a region of this map stands for. */
export function resultName(map) {
  if (map.isFull) return "ranking";
  return map.k === 1 ? "leader" : `top ${map.k}${map.ordered ? " order" : " group"}`;
}

export function regionText(map, top) {
  const joint = (i) => (!map.ordered ? ", " : areIdentical(top[i - 1], top[i]) ? " = " : " › ");
  const first = top.slice(0, MOST_NAMED).map((item, i) => (i ? joint(i) : "") + named(item));
  return first.join("") + (top.length > MOST_NAMED ? " …" : "");
}

export function changeText(map, before, after) {
  const { entering, leaving, swaps } = changeBetween(map, before, after);
  if (!map.ordered) {
    const verb = entering.length > 1 ? "replace" : "replaces";
    return `${listed(entering, named)} ${verb} ${listed(leaving, named)}`;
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
