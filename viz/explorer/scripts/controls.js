// The inputs: the sliders, the tabs and menus, and the pointer and keys on the map.
// A `connect` function makes inputs update the store. A `show` function fills them from the state.

import { byId, make, setText } from "./elements.js";
import { contains, toFloats } from "./exact.js";
import { highlight } from "./map_drawing.js";
import { CRITERIA, DATA, IS_SLICED, NAMES, SLIDERS } from "./page_data.js";
import { ROUTES } from "./path_view.js";
import { distance, HEIGHT, pointAt, pointNear, xyOf } from "./plane.js";
import { mapOf, sliceOf, TOP_SIZES } from "./regions.js";
import { SliderTrack, STOPS } from "./sliders.js";
import { VIEWS } from "./views.js";
import { constraintMistake, Mistake, parsePercent, weightsText, weightText } from "./wording.js";

const KEY_SIGNS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** The index of the slider whose box is being typed in, or null. That text must stay as typed. */
let typing = null;

const input = (properties) => Object.assign(make("input"), properties);

const weightRows = SLIDERS.map(({ name, criteria }, j) => {
  const slider = input({ type: "range", min: 0, max: 100, step: 100 / STOPS, id: `slider-${j}` });
  const box = input({ type: "text", id: `weight-${j}`, autocomplete: "off", inputMode: "decimal" });
  const keep = input({ type: "checkbox", id: `keep-${j}`, ariaLabel: `Keep ${name}` });
  slider.ariaLabel = `${name}, in percent`;
  const label = Object.assign(make("label", name), { htmlFor: box.id });
  const descriptions = criteria.map(
    (c) => (criteria.length > 1 ? `${CRITERIA[c].name}: ` : "") + CRITERIA[c].about,
  );
  const keeper = Object.assign(make("label.keep", keep, "Keep"), { hidden: SLIDERS.length < 3 });
  const about = make("div.about", label, " ", make("span.quiet", descriptions.join(". ")));
  const row = make("div.weight", about, slider, make("span.box", box, "%"), keeper);
  return { slider, box, keep, row };
});

export function connectWeightRows(store) {
  weightRows.forEach(({ slider, box, keep, row }, j) => {
    slider.oninput = () => slide(store, j, slider.valueAsNumber);
    slider.onkeydown = (event) => {
      if (!KEY_SIGNS[event.key] || event.shiftKey || event.altKey) return;
      event.preventDefault();
      slide(store, j, Math.round(slider.valueAsNumber) + KEY_SIGNS[event.key]);
    };
    box.oninput = () => readBox(store, j);
    box.onblur = () => showWeightRows(store.state);
    keep.onchange = () => {
      const others = store.state.keep.filter((kept) => kept !== j);
      store.update({ keep: keep.checked ? [...others, j] : others });
    };
    byId("weights").append(row);
  });
}

const setWeights = (store, track, w) =>
  store.update({ w, earlier: track.earlier, keep: store.state.keep });

/** Move slider j as near to a percentage as the constraints and the kept weights allow. */
function slide(store, j, percentage) {
  const track = new SliderTrack(store.state, j);
  const now = STOPS * toFloats(store.state.w)[j];
  const wanted = Math.round((percentage * STOPS) / 100);
  const back = Math.sign(now - wanted);
  for (let stop = wanted; back && back * (now - stop) >= 0; stop += back) {
    const weights = track.atStop(stop);
    if (weights) return setWeights(store, track, weights);
  }
  showWeightRows(store.state);
}

/**
 * Return the changes of state that give slider j a typed weight. Weights typed earlier stay fixed
 * if they can; if not, the oldest are freed first. Throws a `Mistake` if that is not enough.
 */
function changesForTyped(state, j, [numerator, denominator]) {
  const typedBefore = state.typed.filter((other) => other !== j);
  for (let count = typedBefore.length; ; count--) {
    const held = typedBefore.slice(0, count);
    const fixed = new Set([j, ...state.keep, ...held]);
    if (count && fixed.size === SLIDERS.length) continue;
    const track = new SliderTrack({ ...state, keep: [...fixed] }, j);
    const fits = numerator * track.whole <= denominator * track.room;
    const w = fits && (track.room ? track.at(numerator, denominator) : state.w);
    if (w) return { w, earlier: track.earlier, keep: state.keep, typed: [j, ...held] };
    if (count) continue;
    if (fits) throw constraintMistake();
    throw new Mistake("With the weights that you keep, that is more than 100%.");
  }
}

/** The `box` last typed in, the state `before` its first key, and the state `after` its last. */
let edit = {};

function readBox(store, j) {
  // Each key starts from the same state, so that the 1 of a 10 leaves no trace.
  const before = edit.box === j && edit.after === store.state ? edit.before : store.state;
  try {
    const weight = parsePercent(weightRows[j].box.value, SLIDERS[j].name);
    typing = j;
    store.update(changesForTyped(before, j, weight));
    edit = { box: j, before, after: store.state };
    setText(byId("gave-way"), gaveWayText(before, store.state));
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const problem = `${error.message} The page still shows the last usable weights.`;
    setText(byId("weights-problem"), problem);
  } finally {
    typing = null;
  }
}

/** The sentence that names the typed weights that had to change, or "" if none did. */
function gaveWayText(before, { w, typed }) {
  const hasMoved = (j) => j !== typed[0] && weightText(w, j) !== weightText(before.w, j);
  const moved = before.typed.filter(hasMoved);
  return moved.length ? `To add up to 100%, the weights now include ${weightsText(w, moved)}.` : "";
}

export function showWeightRows({ w, keep: kept, axes }) {
  toFloats(w).forEach((weight, j) => {
    const { slider, box, keep, row } = weightRows[j];
    const text = weightText(w, j);
    slider.value = 100 * weight;
    slider.ariaValueText = `${text}%`;
    if (j !== typing && box.value !== text) box.value = text;
    keep.checked = kept.includes(j);
    // Two weights must stay free, or none could move.
    keep.disabled = !keep.checked && kept.length >= SLIDERS.length - 2;
    row.className = axes.includes(j) ? `weight criterion-${axes.indexOf(j)}` : "weight";
  });
  const { scrollHeight, clientHeight } = byId("weights");
  const hint = scrollHeight > clientHeight ? `Scroll the list for all ${SLIDERS.length}.` : "";
  setText(byId("more-weights"), hint);
  setText(byId("weights-problem"), "");
}

const MOST_IN_MENU = 2000;
const ITEM_MENUS = ["item", "first", "second"];

export function connectMenus(store) {
  for (const [view, { tab }] of VIEWS) {
    const radio = input({ type: "radio", name: "view", value: view });
    radio.onchange = () => store.update({ view, from: null });
    byId("tabs").append(make("label", radio, make("span", tab)));
  }
  byId("k").append(...TOP_SIZES.map((k) => new Option(k, k)));
  for (const key of ["k", ...ITEM_MENUS]) {
    byId(key).onchange = ({ target }) => store.update({ [key]: Number(target.value) });
  }
  for (const key of ["why", "against"]) {
    byId(key).onchange = ({ target }) =>
      store.update({ [key]: target.value ? Number(target.value) : null });
  }
  byId("route-kind").append(...[...ROUTES].map(([route, { name }]) => new Option(name, route)));
  byId("route-kind").onchange = ({ target }) => store.update({ route: target.value });
  connectAxisMenus(store);
  byId("restart").onclick = () => store.update({ from: null });
}

/** Make a menu for each corner. Choosing the criterion of another corner swaps the two. */
function connectAxisMenus(store) {
  byId("axes").hidden = !IS_SLICED;
  for (const corner of DATA.axes.keys()) {
    const options = SLIDERS.map(({ name }, j) => new Option(name, j));
    const menu = make(`select.criterion-${corner}`, ...options);
    menu.id = `axis-${corner}`;
    menu.ariaLabel = `Criterion at the ${["right", "left", "top"][corner]}`;
    menu.onchange = () => {
      const { axes } = store.state;
      const chosen = Number(menu.value);
      const swapped = axes.map((j, c) => (c === corner ? chosen : j === chosen ? axes[corner] : j));
      store.update({ axes: swapped, from: null });
    };
    byId("axes").append(menu);
  }
}

/** Select an item, filling the menu on first use: past `MOST_IN_MENU`, with contenders only. */
function showItemMenu(menu, chosen) {
  if (!menu.dataset.filled) {
    menu.dataset.filled = true;
    const contenders = new Set(DATA.tops.flatMap((top) => top.contenders));
    const items =
      NAMES.length > MOST_IN_MENU ? [...contenders].sort((a, b) => a - b) : [...NAMES.keys()];
    for (const item of items) menu.add(new Option(NAMES[item], item));
  }
  menu.value = chosen ?? "";
  if (menu.selectedIndex < 0) menu.add(new Option(NAMES[chosen], chosen, false, true));
}

export function showMenus(state) {
  document.querySelector(`#tabs [value=${state.view}]`).checked = true;
  for (const option of document.querySelectorAll("[data-view]")) {
    option.hidden = option.dataset.view !== state.view;
  }
  byId("k").value = state.k;
  byId("route-kind").value = state.route;
  for (const [corner, j] of state.axes.entries()) byId(`axis-${corner}`).value = j;
  for (const key of ["why", "against"]) showItemMenu(byId(key), state[key]);
  for (const key of VIEWS.get(state.view).keys) {
    if (ITEM_MENUS.includes(key)) showItemMenu(byId(key), state[key]);
  }
}

const GRAB_PIXELS = 20;
const KEY_MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function showTooltip({ clientX, clientY }, lines) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.replaceChildren(...lines.map((line, i) => make(i ? "p" : "strong", line)));
  const room = document.documentElement.clientWidth - tooltip.offsetWidth - 8;
  tooltip.style.left = `${Math.min(clientX + 14, room)}px`;
  tooltip.style.top = `${clientY + 18}px`;
}

function pointerXy({ clientX, clientY }) {
  const { left, top, width } = byId("triangle").getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / width];
}

/** Show the tooltip and the highlight for a point. Null hides them. */
function hover(event, state, point) {
  const map = mapOf(state);
  const isOnMap = point && contains(map.slice.outline, point);
  const found = isOnMap
    ? VIEWS.get(state.view).describe({ state, slice: map.slice, map, point })
    : {};
  highlight(found.region);
  showTooltip(event, found.lines);
}

const chosenPoint = (state) => sliceOf(state).pointOf(state.w);

/** Move the point ("w") or the path's start ("from") to an xy. */
function moveTo(store, key, xy) {
  const slice = sliceOf(store.state);
  const point = pointNear(slice.outline, xy);
  store.update({ [key]: key === "w" ? slice.weightsAt(point) : point });
}

export function connectTriangle(store) {
  const map = byId("map");
  let dragged = null; // the key of the state that follows the pointer
  const drag = (event) => moveTo(store, dragged, pointerXy(event));

  map.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const { state } = store;
    const pixelsTo = (point) =>
      distance(pointerXy(event), xyOf(point)) * byId("triangle").clientWidth;
    const grabsStart =
      state.view === "path" &&
      pixelsTo(state.from) < Math.min(GRAB_PIXELS, pixelsTo(chosenPoint(state)));
    dragged = grabsStart ? "from" : "w";
    map.setPointerCapture(event.pointerId);
    hover(event, store.state, null);
    drag(event);
  };
  map.onpointermove = (event) => {
    if (dragged) drag(event);
    else hover(event, store.state, pointAt(pointerXy(event)));
  };
  map.onpointerup = map.onpointercancel = () => {
    dragged = null;
  };
  map.onpointerleave = (event) => hover(event, store.state, null);

  map.onkeydown = (event) => {
    const move = KEY_MOVES[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [x, y] = xyOf(chosenPoint(store.state));
    const stride = event.shiftKey ? 0.002 : 0.02;
    moveTo(store, "w", [x + stride * move[0], y + stride * HEIGHT * move[1]]);
  };
}
