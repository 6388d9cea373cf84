// The state's copy in the URL's fragment.
// People keep such links: a change to what a key means needs a new LINK_VERSION.

import { NAMES } from "./model/page_data.js";
import { FULL_MAP, mapOf, TOP_MAPS } from "./model/region_maps.js";
import { initialState } from "./state.js";
import { Mistake, pointOf } from "./text/weight_parsing.js";
import { VIEWS } from "./views/all_views.js";

const LINK_VERSION = "1";
const LINK_DELAY_MS = 150; // browsers limit how often a page may rewrite its URL

const WEIGHTS_FIELD = {
  write: (texts) => texts.join(","),
  read(text) {
    pointOf(text.split(","));
    return text.split(",");
  },
};

const ITEM_FIELD = {
  write: (item) => NAMES[item],
  read: (name) =>
    required(NAMES.includes(name), NAMES.indexOf(name), `There is no item “${name}”.`),
};

const FIELDS = {
  view: { read: (name) => required(VIEWS.has(name), name, `There is no view “${name}”.`) },
  w: WEIGHTS_FIELD,
  k: { read: (k) => required(TOP_MAPS.has(Number(k)), Number(k), `This page has no top ${k}.`) },
  item: ITEM_FIELD,
  first: ITEM_FIELD,
  second: ITEM_FIELD,
  from: WEIGHTS_FIELD,
  step: { read: (step) => required(/^\d+$/.test(step), Number(step), `There is no step ${step}.`) },
};

function required(isSound, value, complaint) {
  if (!isSound) throw new Mistake(complaint);
  return value;
}

/** The state that a fragment asks for, and a sentence if some of it cannot be used. */
export function readLink(fragment) {
  const [state, fields] = [initialState(), new URLSearchParams(fragment.slice(1))];
  if (fragment.length > 1 && fields.get("v") !== LINK_VERSION) {
    const problem = "This link is damaged, or is for a newer page. The page starts afresh.";
    return { state, problem };
  }
  const complaints = [];
  for (const [key, { read }] of Object.entries(FIELDS)) {
    try {
      if (fields.has(key)) state[key] = read(fields.get(key));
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

let linkTimer;

/** A link that has just been followed must not give way to one that is still to be written. */
export function cancelLinkWriting() {
  clearTimeout(linkTimer);
}

export function writeLink(state) {
  const fields = new URLSearchParams({ v: LINK_VERSION });
  const keys = [
    "view",
    "w",
    ...(mapOf(state) === FULL_MAP ? [] : ["k"]),
    ...VIEWS.get(state.view).keys,
  ];
  for (const key of keys) {
    if (state[key] !== null) fields.set(key, (FIELDS[key].write ?? String)(state[key]));
  }
  cancelLinkWriting();
  linkTimer = setTimeout(() => {
    try {
      history.replaceState(null, "", `#${String(fields).replaceAll("%2C", ",")}`);
    } catch (error) {
      // In a notebook's frame the page has no URL of its own, and does without.
      if (error.name !== "SecurityError") throw error;
    }
  }, LINK_DELAY_MS);
}
