// How a slider changes the weights, and the smallest moves of one slider that change the result.
// Floats only propose where a move stops. Its outcome comes from ranking there exactly.

import {
  combined,
  compare,
  dot,
  fromHex,
  inLowestTerms,
  quotient,
  toFloats,
  total,
} from "./exact.js";
import { DATA, IS_SLICED, NAMES, SLIDERS } from "./page_data.js";
import { rankingAt, SCORES } from "./scores.js";

/** A slider has a stop at each tenth of a percent. */
export const STOPS = 1000;

export const CONSTRAINTS = DATA.forms.map((form) => form.map(fromHex));
export const isAllowed = (weights) =>
  [...weights, ...CONSTRAINTS.map((form) => dot(form, weights))].every((part) => part >= 0n);

/** Every move makes the integers longer, so a ratio that adds up to more than this is rounded. */
const LONGEST_RATIO = 10n ** 12n;

function shortRatio(ratio) {
  const sum = total(ratio);
  return sum > LONGEST_RATIO ? ratio.map((part) => (part * LONGEST_RATIO) / sum) : ratio;
}

/**
 * The line of weights along which one slider moves. Kept sliders stay fixed, and the others keep
 * their ratio. `ends` are the weights with the slider at 0 and at its highest. That highest weight
 * is `room / whole`: all that the kept sliders leave.
 */
export class SliderTrack {
  /** If the other sliders are all at zero, they take their ratio from the `earlier` weights. */
  constructor({ w, keep, earlier }, slider) {
    const kept = w.map((part, j) => (j !== slider && keep.includes(j) ? part : 0n));
    const free = (weights) =>
      weights.map((part, j) => (j === slider || keep.includes(j) ? 0n : part));
    this.earlier = [w, earlier, w.map(() => 1n)].find((weights) => total(free(weights)));
    const ratio = shortRatio(inLowestTerms(free(this.earlier)));
    this.whole = total(w);
    this.room = this.whole - total(kept);
    const alone = w.map((_, j) => (j === slider ? total(ratio) : 0n));
    this.ends = [ratio, alone].map((end) => combined(total(ratio), kept, this.room, end));
  }

  /** The weights with the slider at this fraction, or null if they are not allowed. */
  at(numerator, denominator) {
    const own = numerator * this.whole;
    const weights = combined(denominator * this.room - own, this.ends[0], own, this.ends[1]);
    return total(weights) && isAllowed(weights) ? inLowestTerms(weights) : null;
  }

  atStop(stop) {
    return this.at(BigInt(stop), BigInt(STOPS));
  }
}

const MOST_COMPARED = 2000;

/** All items; or if there are very many and all sliders are on the map, the map's contenders. */
function itemsToCompare(map) {
  return NAMES.length > MOST_COMPARED && !IS_SLICED ? map.contenders : [...NAMES.keys()];
}

/** Sort items by score. Tied ones keep the given order, so a tie is not reported as a swap. */
function sortedAt(weights, items) {
  const scores = new Map(items.map((item) => [item, dot(SCORES[item], weights)]));
  return [...items].sort((a, b) => compare(scores.get(a), scores.get(b)));
}

/** The pairs [better, worse] whose order decides the map's top k. */
function decidingPairs({ k, ordered }, order) {
  const [top, rest] = [order.slice(0, k), order.slice(k)];
  const inner = ordered ? top.slice(1).map((item, i) => [top[i], item]) : [];
  const exposed = ordered ? top.slice(-1) : top;
  return [...inner, ...exposed.flatMap((item) => rest.map((rival) => [item, rival]))];
}

/**
 * The range [low, high] of a slider's weight in which no margin is negative. Each margin is a
 * linear function, given by its values at the two ends of the track.
 */
function spanWhere(track, margins) {
  const longest = quotient(track.room, track.whole);
  let [low, high] = [-Infinity, Infinity];
  for (const [first, last] of margins) {
    if (first === last) continue;
    const zero = longest * quotient(first, first - last);
    if (first < last) low = Math.max(low, zero);
    else high = Math.min(high, zero);
  }
  return [low, high];
}

/** For each pair [better, worse], the lead of the better item at both ends of the track. */
function leadsAlong(track, items, pairs) {
  const scores = new Map(
    items.map((item) => [item, track.ends.map((end) => dot(SCORES[item], end))]),
  );
  return pairs.map(([a, b]) => [0, 1].map((end) => scores.get(b)[end] - scores.get(a)[end]));
}

/** For each slider and direction, the first stop at which a pair has swapped. Shortest first. */
function movesPast(state, items, pairs) {
  const moves = toFloats(state.w).flatMap((now, slider) => {
    if (state.keep.includes(slider)) return [];
    const track = new SliderTrack(state, slider);
    const [low, high] = spanWhere(track, leadsAlong(track, items, pairs));
    // The stop that the slider already shows does not count as a move.
    const here = Math.round(STOPS * now);
    const below = Math.min(here, Math.ceil(STOPS * low - 1e-9)) - 1;
    const above = Math.max(here, Math.floor(STOPS * high + 1e-9)) + 1;
    return [below, above]
      .filter((stop) => stop >= 0 && stop <= STOPS)
      .map((stop) => ({ slider, shift: stop / STOPS - now, weights: track.atStop(stop) }));
  });
  return moves
    .filter(({ weights }) => weights)
    .sort((a, b) => Math.abs(a.shift) - Math.abs(b.shift));
}

const leadersAt = (weights) => rankingAt(weights, 1)[0].items;

/** The moves that change who is first, each with the new `leaders`. */
export function winnerMoves(state, map) {
  const leaders = leadersAt(state.w);
  const compared = [...new Set([...leaders, ...itemsToCompare(map)])];
  const pairs = [
    ...compared.map((rival) => [leaders[0], rival]),
    ...leaders.map((tied) => [tied, leaders[0]]),
  ];
  return movesPast(state, compared, pairs)
    .map((move) => ({ ...move, leaders: leadersAt(move.weights) }))
    .filter((move) => String(move.leaders) !== String(leaders));
}

/** The moves that change the top k but not the leader, each with the top `before` and `after`. */
export function lowerMoves(state, map) {
  const order = sortedAt(state.w, itemsToCompare(map));
  const before = { top: order.slice(0, map.k) };
  const key = (top) => String(map.ordered ? top : [...top].sort());
  return movesPast(state, order, decidingPairs(map, order))
    .map((move) => ({
      ...move,
      before,
      after: { top: sortedAt(move.weights, order).slice(0, map.k) },
    }))
    .filter(({ after }) => after.top[0] === order[0] && key(after.top) !== key(before.top));
}

/** For each slider, the range [low, high] in which the map's top k stays the same. */
export function stableRanges(state, map) {
  const order = sortedAt(state.w, itemsToCompare(map));
  return SLIDERS.map((_, slider) => {
    const track = new SliderTrack(state, slider);
    const [low, high] = spanWhere(track, [
      ...leadsAlong(track, order, decidingPairs(map, order)),
      ...CONSTRAINTS.map((form) => track.ends.map((end) => dot(form, end))),
    ]);
    return [Math.max(0, low), Math.min(high, quotient(track.room, track.whole))];
  });
}
