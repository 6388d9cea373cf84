// The state's copy in the URL's fragment.
// People keep such links: a change to what a key means needs a new LINK_VERSION.

import { FIRST_SLICE, showsFullMap, TOP_SIZES } from "./model/slices.js";
import { isAllowed } from "./model/sliders.js";
import { DATA, NAMES, SLIDERS } from "./page_data.js";
import { initialState } from "./state.js";
import { Mistake, offTheMap, parseWeights } from "./text/weight_parsing.js";
import { VIEWS } from "./views/all_views.js";
import { ROUTES } from "./views/path_view.js";

const LINK_VERSION = "2";
const LINK_DELAY_MS = 150; // browsers limit how often a page may rewrite its URL

function required(isSound, value, complaint) {
  if (!isSound) throw new Mistake(complaint);
  return value;
}

function allowed(weights) {
  if (!isAllowed(weights)) throw offTheMap();
  return weights;
}

const readPoint = (text) => [...parseWeights(text, DATA.axes.length), 0n].slice(0, 3);

const ITEM_FIELD = {
  write: (item) => NAMES[item],
  read: (name) =>
    required(NAMES.includes(name), NAMES.indexOf(name), `There is no item “${name}”.`),
};

/** Different sliders, by their numbers from 1. */
const slidersField = (fits) => ({
  write: (sliders) => sliders.map((j) => j + 1).join(","),
  read(text) {
    const sliders = text.split(",").map((number) => Number(number) - 1);
    const known = new Set(sliders.filter((j) => SLIDERS[j]));
    const isSound = known.size === sliders.length && fits(known.size);
    return required(isSound, sliders, `The criteria “${text}” cannot be chosen.`);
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

const FIELDS = {
  ...SHARED_FIELDS,
  w: { read: (text) => allowed(parseWeights(text, SLIDERS.length)) },
  axes: slidersField((count) => count === DATA.axes.length && count < SLIDERS.length),
  keep: slidersField((count) => count <= SLIDERS.length - 2),
  from: { read: readPoint, write: (point) => String(point.slice(0, DATA.axes.length)) },
  route: { read: (name) => required(ROUTES.has(name), name, `There is no path “${name}”.`) },
  why: ITEM_FIELD,
  against: ITEM_FIELD,
  title: { read: String },
};

/** In version 1, weights are those of the first triangle, and no page opens on the winners. */
const VERSION_1 = {
  defaults: { view: DATA.view === "top" || !DATA.full ? "top" : "rankings" },
  fields: {
    ...SHARED_FIELDS,
    w: { read: (text) => allowed(FIRST_SLICE.weightsAt(readPoint(text))) },
    from: { read: (text) => FIRST_SLICE.pointOf(allowed(FIRST_SLICE.weightsAt(readPoint(text)))) },
  },
};

const VERSIONS = new Map([
  ["1", VERSION_1],
  [LINK_VERSION, { defaults: {}, fields: FIELDS }],
]);

/** The state that a fragment asks for, and a sentence if some of it cannot be used. */
export function readLink(fragment) {
  const given = new URLSearchParams(fragment.slice(1));
  const version = VERSIONS.get(given.get("v"));
  if (!version) {
    const problem = "This link is damaged, or is for a newer page. The page starts afresh.";
    return { state: initialState(), problem: fragment.length > 1 ? problem : "" };
  }
  const [state, complaints] = [{ ...initialState(), ...version.defaults }, []];
  for (const [key, { read }] of Object.entries(version.fields)) {
    try {
      if (given.has(key)) state[key] = read(given.get(key));
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      complaints.push(error.message);
    }
  }
  const problem = complaints.length
    ? `Part of this link was left out. ${complaints.join(" ")}`
    : "";
  return { state, problem };
}

export function fragmentOf(state) {
  const fields = new URLSearchParams({ v: LINK_VERSION });
  const keys = ["view", "w", ...VIEWS.get(state.view).keys, "why", "against"];
  if (!showsFullMap(state)) keys.push("k");
  if (SLIDERS.length > state.axes.length) keys.push("axes");
  if (state.keep.length) keys.push("keep");
  if (state.title !== DATA.title) keys.push("title");
  for (const key of keys) {
    if (state[key] !== null) fields.set(key, (FIELDS[key].write ?? String)(state[key]));
  }
  return `#${String(fields).replaceAll("%2C", ",")}`;
}

let linkTimer;

/** A link that has just been followed must not give way to one that is still to be written. */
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
