// What the reader has chosen, and its copy after the # of the page's URL. The state has:
//   w                     the sliders' weights
//   keep                  the sliders that stay fixed when another moves
//   typed                 the sliders that still have a typed weight, the latest first
//   earlier               the last weights at which the other sliders were not all zero
//   axes, view, k         the map's sliders, its tab, and the size of the top group
//   item, first, second   the items of the One item and A pair tabs
//   from, route, step     the path's starting point, its kind, and the step shown
//   why, against          the two items explained, or null for the best two
//   title                 the heading
//
// People keep links, so changing what a key means needs a new LINK_VERSION.

import { contains, fromHex, total } from "./exact.js";
import { DATA, IS_SLICED, NAMES, SLIDERS } from "./page_data.js";
import { ROUTES } from "./path_view.js";
import { pointInside } from "./plane.js";
import { FIRST_SLICE, showsFullMap, sliceOf, TOP_SIZES } from "./regions.js";
import { rankingAt } from "./scores.js";
import { isAllowed } from "./sliders.js";
import { VIEWS } from "./views.js";
import { constraintMistake, Mistake, parseWeights } from "./wording.js";

function startingWeights() {
  const given = (DATA.start ?? DATA.center).map(fromHex);
  return isAllowed(given) ? given : FIRST_SLICE.weightsAt(pointInside(FIRST_SLICE.outline));
}

export function initialState() {
  const w = startingWeights();
  const [first, second = first] = rankingAt(w).flatMap(({ items }) => items);
  const { axes, view, k, title } = DATA;
  const path = { from: FIRST_SLICE.pointOf(w), route: "straight", step: null };
  const items = { item: first, first, second, why: null, against: null };
  return { w, keep: [], typed: [], earlier: w, axes, view, k, title, ...path, ...items };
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

  /** Replace the whole state, such as by a link's, without calling `onUpdate`. */
  reset(state) {
    const slice = sliceOf(state);
    const from =
      state.from && contains(slice.outline, state.from) ? state.from : slice.pointOf(state.w);
    this.#state = Object.freeze({ ...state, from });
  }

  /** Apply changes. This clears the path's step, and `keep` and `typed` for sliders that moved. */
  update(changes) {
    const old = this.#state.w;
    const w = changes.w ?? old;
    const stays = (j) => w[j] * total(old) === old[j] * total(w);
    const [keep, typed] = [this.#state.keep.filter(stays), this.#state.typed.filter(stays)];
    this.reset({ ...this.#state, keep, typed, step: null, ...changes });
    this.#onUpdate(this.#state);
  }
}

const LINK_VERSION = "2";
const LINK_DELAY_MS = 150; // browsers limit how often a page may rewrite its URL

function required(isValid, value, complaint) {
  if (!isValid) throw new Mistake(complaint);
  return value;
}

function requireAllowed(weights) {
  if (!isAllowed(weights)) throw constraintMistake();
  return weights;
}

const readPoint = (text) => [...parseWeights(text, DATA.axes.length), 0n].slice(0, 3);

const ITEM_FIELD = {
  write: (item) => NAMES[item],
  read: (name) =>
    required(NAMES.includes(name), NAMES.indexOf(name), `There is no item “${name}”.`),
};

/** A link's field for a list of distinct sliders, which are numbered from 1. */
const slidersField = (isValidCount) => ({
  write: (sliders) => sliders.map((j) => j + 1).join(","),
  read(text) {
    const sliders = text.split(",").map((number) => Number(number) - 1);
    const known = new Set(sliders.filter((j) => SLIDERS[j]));
    const isValid = known.size === sliders.length && isValidCount(known.size);
    return required(isValid, sliders, `The criteria “${text}” cannot be chosen.`);
  },
});

const SHARED_FIELDS = {
  view: { read: (name) => required(VIEWS.has(name), name, `There is no view “${name}”.`) },
  k: {
    read: (k) => required(TOP_SIZES.includes(Number(k)), Number(k), `This page has no top ${k}.`),
  },
  item: ITEM_FIELD,
  first: ITEM_FIELD,
  second: ITEM_FIELD,
  step: { read: (step) => required(/^\d+$/.test(step), Number(step), `There is no step ${step}.`) },
};

/** The keys of a link. Each can `read` its text, and `write` it if `String` does not. */
const FIELDS = {
  ...SHARED_FIELDS,
  w: { read: (text) => requireAllowed(parseWeights(text, SLIDERS.length)) },
  axes: slidersField((count) => count === DATA.axes.length && count < SLIDERS.length),
  keep: slidersField((count) => count <= SLIDERS.length - 2),
  from: { read: readPoint, write: (point) => String(point.slice(0, DATA.axes.length)) },
  route: { read: (name) => required(ROUTES.has(name), name, `There is no path “${name}”.`) },
  why: ITEM_FIELD,
  against: ITEM_FIELD,
  title: { read: String },
};

/** In links of version 1, `w` is a point of the first map, and Winners is never the default. */
const VERSION_1 = {
  defaults: { view: DATA.view === "top" || !DATA.full ? "top" : "rankings" },
  fields: {
    ...SHARED_FIELDS,
    w: { read: (text) => requireAllowed(FIRST_SLICE.weightsAt(readPoint(text))) },
    from: {
      read: (text) => FIRST_SLICE.pointOf(requireAllowed(FIRST_SLICE.weightsAt(readPoint(text)))),
    },
  },
};

const VERSIONS = new Map([
  ["1", VERSION_1],
  [LINK_VERSION, { defaults: {}, fields: FIELDS }],
]);

/** Parse a URL's fragment into a `state`, and a `problem` sentence if part of it is unusable. */
export function readLink(fragment) {
  const given = new URLSearchParams(fragment.slice(1));
  const version = VERSIONS.get(given.get("v"));
  if (!version) {
    const problem = "This link is damaged, or is for a newer page. The page starts afresh.";
    return { state: initialState(), problem: fragment.length > 1 ? problem : "" };
  }
  const state = { ...initialState(), ...version.defaults };
  const complaints = [];
  for (const [key, { read }] of Object.entries(version.fields)) {
    try {
      if (given.has(key)) state[key] = read(given.get(key));
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      complaints.push(error.message);
    }
  }
  const problem = complaints.length ? `Part of this link was ignored. ${complaints.join(" ")}` : "";
  return { state, problem };
}

export function fragmentOf(state) {
  const fields = new URLSearchParams({ v: LINK_VERSION });
  const keys = ["view", "w", ...VIEWS.get(state.view).keys, "why", "against"];
  if (!showsFullMap(state)) keys.push("k");
  if (IS_SLICED) keys.push("axes");
  if (state.keep.length) keys.push("keep");
  if (state.title !== DATA.title) keys.push("title");
  for (const key of keys) {
    if (state[key] !== null) fields.set(key, (FIELDS[key].write ?? String)(state[key]));
  }
  return `#${String(fields).replaceAll("%2C", ",")}`;
}

let linkTimer;

/** Cancel a pending `writeLink`, which would overwrite a link that was just followed. */
export function cancelLinkWriting() {
  clearTimeout(linkTimer);
}

export function writeLink(state) {
  cancelLinkWriting();
  linkTimer = setTimeout(() => {
    try {
      history.replaceState(null, "", fragmentOf(state));
    } catch (error) {
      // In a notebook's frame the page has no URL of its own, and does without.
      if (error.name !== "SecurityError") throw error;
    }
  }, LINK_DELAY_MS);
}
