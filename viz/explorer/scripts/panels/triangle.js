// The pointer and the keys on the triangle: they move the point, and bring up the tooltip.

import { byId, make } from "../drawing/elements.js";
import { highlight } from "../drawing/overlay.js";
import { distance, HEIGHT, placeOf, pointAt } from "../geometry/plane.js";
import { holds } from "../geometry/polygons.js";
import { pointNear } from "../geometry/short_points.js";
import { mapOf, sliceOf } from "../model/slices.js";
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
  const map = mapOf(state);
  const isOnMap = point && holds(map.slice.outline, point);
  const found = isOnMap
    ? VIEWS.get(state.view).describe({ state, slice: map.slice, map, point })
    : {};
  highlight(found.region);
  showTooltip(event, found.lines);
}

const chosenPoint = (state) => sliceOf(state).pointOf(state.w);

/** Move the point ("w") or the path's start ("from") to a place in the picture. */
function moveTo(store, key, place) {
  const slice = sliceOf(store.state);
  const point = pointNear(slice.outline, place);
  store.update({ [key]: key === "w" ? slice.weightsAt(point) : point });
}

export function connectTriangle(store) {
  const map = byId("map");
  let dragged = null; // the key of the state that follows the pointer
  const drag = (event) => moveTo(store, dragged, pointerPlace(event));

  map.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const { state } = store;
    const pixelsTo = (point) =>
      distance(pointerPlace(event), placeOf(point)) * byId("triangle").clientWidth;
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
    const [x, y] = placeOf(chosenPoint(store.state));
    const stride = event.shiftKey ? 0.002 : 0.02;
    moveTo(store, "w", [x + stride * move[0], y + stride * HEIGHT * move[1]]);
  };
}
