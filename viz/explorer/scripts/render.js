// Everything on the page follows from the state.

import { blankPicture, pixelsAcross } from "./drawing/canvas.js";
import { byId, refill, setText } from "./drawing/elements.js";
import { drawLetters, drawShapes, highlight, moveElement } from "./drawing/overlay.js";
import { placeOf, shapeOf } from "./geometry/plane.js";
import { NAMES } from "./model/page_data.js";
import { MOST_TOUCHING, mapOf } from "./model/region_maps.js";
import { showMenus } from "./panels/menus.js";
import { showRanking } from "./panels/ranking_card.js";
import { showWeightRows } from "./panels/weight_rows.js";
import { pointOf } from "./text/weight_parsing.js";
import { counted, resultName } from "./text/wording.js";
import { VIEWS } from "./views/all_views.js";

let painted;

/** Paint the view's picture, unless the canvas holds it already. */
export function paint(state) {
  const [view, scene] = [VIEWS.get(state.view), { state, map: mapOf(state) }];
  const picture = `${view.picture(scene)} ${pixelsAcross()}`;
  if (picture === painted) return;
  painted = picture;
  drawLetters([]);
  view.paint(blankPicture(), scene);
}

export function render(store) {
  const { state } = store;
  const [view, map, chosen] = [VIEWS.get(state.view), mapOf(state), pointOf(state.w)];
  const { start, stop, ...emphasis } = view.focus?.({ state, map }) ?? {};
  const point = stop ?? chosen;
  const touching = map.touching(point);
  const scene = { state, map, point, touching, update: (changes) => store.update(changes) };

  document.body.className = `view-${state.view}`;
  paint(state);
  const outlined = view.showsRegions && touching.length <= MOST_TOUCHING;
  drawShapes("current", outlined ? touching.map(({ polygon }) => shapeOf(polygon)) : []);
  drawShapes("route", start ? [[placeOf(start), placeOf(chosen)]] : []);
  highlight(null);
  moveElement(byId("point"), placeOf(chosen));
  moveElement(byId("start-pin"), start && placeOf(start));
  moveElement(byId("step-pin"), stop && placeOf(stop));

  const [title, contents] = view.detail(scene);
  setText(
    byId("summary"),
    `${counted(NAMES.length, "item")} and ${counted(map.count, `possible ${resultName(map)}`)}`,
  );
  setText(byId("caption"), view.caption(scene));
  setText(byId("detail-title"), title);
  refill(byId("detail"), contents);
  showRanking(scene, emphasis);
  showMenus(state);
  showWeightRows(state);
}
