// The pointer and the keys on the triangle: they move the point, and bring up the tooltip.

import { byId, make } from "../drawing/elements.js";
import { highlight } from "../drawing/overlay.js";
import { distance, HEIGHT, placeOf, pointAt } from "../geometry/plane.js";
import { holds } from "../geometry/polygons.js";
import { OUTLINE } from "../model/allowed_weights.js";
import { mapOf } from "../model/region_maps.js";
import { pointOf } from "../text/weight_parsing.js";
import { textsNear } from "../text/weight_texts.js";
import { VIEWS } from "../views/all_views.js";

const GRAB_PIXELS = 20;
const KEY_MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function showTooltip({ clientX, clientY }, lines) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.replaceChildren(
    make("strong", lines[0]),
    ...lines.slice(1).map((line) => make("p", line)),
  );
  const room = document.documentElement.clientWidth - tooltip.offsetWidth - 8;
  Object.assign(tooltip.style, {
    left: `${Math.min(clientX + 14, room)}px`,
    top: `${clientY + 18}px`,
  });
}

function pointerPlace({ clientX, clientY }) {
  const { left, top, width } = byId("triangle").getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / width];
}

function hover(event, state, point) {
  const isOnMap = point && holds(OUTLINE, point);
  const found = isOnMap ? VIEWS.get(state.view).describe({ state, map: mapOf(state), point }) : {};
  highlight(found.region);
  showTooltip(event, found.lines);
}

export function connectTriangle(store) {
  const map = byId("map");
  let dragged = null; // the key of the state that follows the pointer
  const drag = (event) => store.update({ [dragged]: textsNear(pointerPlace(event)) });

  map.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const { state } = store;
    const pixelsTo = (texts) =>
      distance(pointerPlace(event), placeOf(pointOf(texts))) * byId("triangle").clientWidth;
    const grabsStart =
      state.view === "path" && pixelsTo(state.from) < Math.min(GRAB_PIXELS, pixelsTo(state.w));
    dragged = grabsStart ? "from" : "w";
    map.setPointerCapture(event.pointerId);
    hover(event, store.state, null);
    drag(event);
  };
  map.onpointermove = (event) => {
    if (dragged) drag(event);
    else hover(event, store.state, pointAt(pointerPlace(event)));
  };
  map.onpointerup = map.onpointercancel = () => {
    dragged = null;
  };
  map.onpointerleave = (event) => hover(event, store.state, null);

  map.onkeydown = (event) => {
    const move = KEY_MOVES[event.key];
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [x, y] = placeOf(pointOf(store.state.w));
    const stride = event.shiftKey ? 0.002 : 0.02;
    store.update({ w: textsNear([x + stride * move[0], y + stride * HEIGHT * move[1]]) });
  };
}
