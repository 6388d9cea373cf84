// The smallest moves of one slider that change the result. Floats only propose where to stop:
// what is said of a move comes from making it, and ranking there exactly.

import { compare, dot, floats, quotient } from "../geometry/vectors.js";
import { NAMES, SLIDERS } from "../page_data.js";
import { rankingAt, SCORES } from "./scores.js";
import { CONSTRAINTS, STOPS, Track } from "./sliders.js";

const MOST_COMPARED = 2000;

/** Of very many items, those that reach the map's top will do, if no slider leaves the map. */
function itemsToCompare(map) {
  const isEnough = NAMES.length > MOST_COMPARED && SLIDERS.length === map.slice.axes.length;
  return isEnough ? map.contenders : [...NAMES.keys()];
}

/** Tied items stay in the order given, so a tie is never told as a change of places. */
function sortedAt(weights, items) {
  const scores = new Map(items.map((item) => [item, dot(SCORES[item], weights)]));
  return [...items].sort((a, b) => compare(scores.get(a), scores.get(b)));
}

/** The [better, worse] that must keep their order for the map's top to stay as it is. */
function decidingPairs({ k, ordered }, order) {
  const [top, rest] = [order.slice(0, k), order.slice(k)];
  const inner = ordered ? top.slice(1).map((item, i) => [top[i], item]) : [];
  const exposed = ordered ? top.slice(-1) : top;
  return [...inner, ...exposed.flatMap((item) => rest.map((rival) => [item, rival]))];
}

/** The slider's weights between which none of these is negative, given at the track's ends. */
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

function leadsAlong(track, items, pairs) {
  const scores = new Map(
    items.map((item) => [item, track.ends.map((end) => dot(SCORES[item], end))]),
  );
  return pairs.map(([a, b]) => [0, 1].map((end) => scores.get(b)[end] - scores.get(a)[end]));
}

/** For each slider and direction, the first stop past a change of these pairs. Shortest first. */
function movesPast(state, items, pairs) {
  const moves = floats(state.w).flatMap((now, slider) => {
    if (state.keep.includes(slider)) return [];
    const track = new Track(state, slider);
    const [low, high] = spanWhere(track, leadsAlong(track, items, pairs));
    // The stop at which the slider already seems to be is no move.
    const here = Math.round(STOPS * now);
    const below = Math.min(here, Math.ceil(STOPS * low - 1e-9)) - 1;
    const above = Math.max(here, Math.floor(STOPS * high + 1e-9)) + 1;
    return [below, above]
      .filter((stop) => stop >= 0 && stop <= STOPS)
      .map((stop) => ({ slider, stop, shift: stop / STOPS - now, weights: track.atStop(stop) }));
  });
  return moves
    .filter(({ weights }) => weights)
    .sort((a, b) => Math.abs(a.shift) - Math.abs(b.shift));
}

const leadersAt = (weights) => rankingAt(weights, 1)[0].items;

/** The moves that change who is first, each with the new `leaders`. */
export function winnerMoves(state, map) {
  const [items, leaders] = [itemsToCompare(map), leadersAt(state.w)];
  const compared = [...new Set([...leaders, ...items])];
  const pairs = [
    ...compared.map((rival) => [leaders[0], rival]),
    ...leaders.map((tied) => [tied, leaders[0]]),
  ];
  return movesPast(state, compared, pairs)
    .map((move) => ({ ...move, leaders: leadersAt(move.weights) }))
    .filter((move) => String(move.leaders) !== String(leaders));
}

/** The moves that change the map's top but not who is first, each with it `before` and `after`. */
export function lesserMoves(state, map) {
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

/** For each slider, how low and how high it can go while the map's top stays as it is. */
export function steadyRanges(state, map) {
  const order = sortedAt(state.w, itemsToCompare(map));
  return SLIDERS.map((_, slider) => {
    const track = new Track(state, slider);
    const [low, high] = spanWhere(track, [
      ...leadsAlong(track, order, decidingPairs(map, order)),
      ...CONSTRAINTS.map((form) => track.ends.map((end) => dot(form, end))),
    ]);
    return [Math.max(0, low), Math.min(high, quotient(track.room, track.whole))];
  });
}
