// From the state to the page.

import { blankPicture } from "./drawing/canvas.js";
import { byId, refill, setText } from "./drawing/elements.js";
import {
  drawFrame,
  drawLabels,
  drawRoute,
  drawShapes,
  highlight,
  moveElement,
} from "./drawing/overlay.js";
import { placeOf, shapeOf } from "./geometry/plane.js";
import { MOST_TOUCHING } from "./model/region_maps.js";
import { rankingAt } from "./model/scores.js";
import { mapOf } from "./model/slices.js";
import { DATA, NAMES } from "./page_data.js";
import { showMenus } from "./panels/menus.js";
import { showNextChanges } from "./panels/next_changes.js";
import { showRanking } from "./panels/ranking_card.js";
import { showReasons } from "./panels/reasons.js";
import { showValues } from "./panels/values_table.js";
import { showWeightRows } from "./panels/weight_rows.js";
import { counted, resultName, sliceText } from "./text/wording.js";
import { VIEWS } from "./views/all_views.js";

let painted;

/** Paint the view's picture, unless the canvas holds it already. */
export function paint(state) {
  const [view, map] = [VIEWS.get(state.view), mapOf(state)];
  const scene = { state, map, slice: map.slice };
  const picture = `${map.slice.key} ${view.picture(scene)} ${byId("triangle").clientWidth}`;
  if (picture === painted || !map.slice.hasRoom) return;
  painted = picture;
  drawFrame(map.slice);
  drawLabels([]);
  view.paint(blankPicture(), scene);
}

function showMap(view, scene, { route = [], stop }) {
  const { state, slice, touching } = scene;
  paint(state);
  const outlined = view.showsRegions && touching.length <= MOST_TOUCHING;
  drawShapes("current", outlined ? touching.map(({ polygon }) => shapeOf(polygon)) : []);
  drawRoute(route.map(placeOf));
  highlight(null);
  moveElement(byId("point"), placeOf(slice.pointOf(state.w)));
  moveElement(byId("start-pin"), route[0] && placeOf(route[0]));
  moveElement(byId("step-pin"), stop && placeOf(stop));
  const [title, contents] = view.detail(scene);
  setText(byId("caption"), view.caption(scene));
  setText(byId("detail-title"), title);
  refill(byId("detail"), contents);
}

function showHeader({ state, map }) {
  document.title = state.title || DATA.title;
  setText(byId("heading"), document.title);
  if (byId("title").value !== state.title) byId("title").value = state.title;
  const results = map.isReady ? ` and ${counted(map.count, `possible ${resultName(map)}`)}` : "";
  const where = map.isReady && map.slice.axes.length < state.w.length ? " on the map" : "";
  setText(byId("summary"), counted(NAMES.length, "item") + results + where);
}

export function render(store) {
  const { state } = store;
  const [view, map] = [VIEWS.get(state.view), mapOf(state)];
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
  // At a step of a path, the whole page tells of that step's weights.
  const shown = { ...scene, state: { ...state, w: weights } };
  showHeader(scene);
  showRanking(shown, focus);
  showNextChanges(shown);
  showReasons(shown);
  showValues(shown);
  showMenus(state);
  showWeightRows(shown.state);
}
