// Showing a state on the page.

import { showNextChanges, showRanking, showReasons, showValues } from "./cards.js";
import { showMenus, showWeightRows } from "./controls.js";
import { byId, refill, setText } from "./elements.js";
import {
  blankPicture,
  drawFrame,
  drawLabels,
  drawRoute,
  drawShapes,
  highlight,
  moveElement,
  setLabels,
} from "./map_drawing.js";
import { DATA, IS_SLICED, NAMES } from "./page_data.js";
import { shapeOf, xyOf } from "./plane.js";
import { MOST_TOUCHING, mapOf } from "./regions.js";
import { rankingAt } from "./scores.js";
import { VIEWS } from "./views.js";
import { counted, regionNoun, sliceText } from "./wording.js";

let paintedKey;

/** Paint the view's picture, unless the canvas has it already. */
function paint(view, scene) {
  const key = `${scene.slice.key} ${view.pictureKey(scene)}`;
  if (key === paintedKey) return;
  paintedKey = key;
  drawFrame(scene.slice);
  setLabels([]);
  view.paint(blankPicture(), scene);
}

function showMap(view, scene, { route = [], stop }) {
  const { state, slice, touching } = scene;
  paint(view, scene);
  const outlined = view.showsRegions && touching.length <= MOST_TOUCHING;
  drawShapes("current", outlined ? touching.map(({ polygon }) => shapeOf(polygon)) : []);
  drawRoute(route.map(xyOf));
  highlight(null);
  moveElement(byId("point"), xyOf(slice.pointOf(state.w)));
  moveElement(byId("start-pin"), route[0] && xyOf(route[0]));
  moveElement(byId("step-pin"), stop && xyOf(stop));
  drawLabels();
  const [title, contents] = view.detail(scene);
  setText(byId("caption"), view.caption(scene));
  setText(byId("detail-title"), title);
  refill(byId("detail"), contents);
}

function showHeader({ state, map }) {
  document.title = state.title || DATA.title;
  setText(byId("heading"), document.title);
  if (byId("title").value !== state.title) byId("title").value = state.title;
  const where = IS_SLICED ? " in this slice" : "";
  const results = map.isPrecomputed
    ? ` and ${counted(map.count, `possible ${regionNoun(map)}`)}${where}`
    : "";
  setText(byId("summary"), counted(NAMES.length, "item") + results);
}

export function render(store) {
  const { state } = store;
  const view = VIEWS.get(state.view);
  const map = mapOf(state);
  const { slice } = map;
  const focus = (slice.hasRoom && view.focus?.({ state, map, slice })) || {};
  const point = focus.stop ?? slice.pointOf(state.w);
  const weights = focus.stop ? slice.weightsAt(point) : state.w;
  const touching = slice.hasRoom ? map.touching(point) : [];
  const update = (changes) => store.update(changes);
  const scene = { state, slice, map, point, weights, groups: rankingAt(weights), touching, update };

  for (const id of ["stage", "guide", "detail-card", "save-map"]) byId(id).hidden = !slice.hasRoom;
  setText(byId("slice"), sliceText(slice));
  if (slice.hasRoom) showMap(view, scene, focus);
  // At a step of a path, the cards and the sliders show that step's weights.
  const shown = { ...scene, state: { ...state, w: weights } };
  showHeader(scene);
  showRanking(shown, focus);
  showNextChanges(shown);
  showReasons(shown);
  showValues(shown);
  showMenus(state);
  showWeightRows(shown.state);
}
