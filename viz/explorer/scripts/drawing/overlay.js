// What is drawn over the picture: outlines, pins and labels.

import { distance, HEIGHT, IS_STRIP, nearestOnRim, placeOf, shapeOf } from "../geometry/plane.js";
import { CORNERS, middleOf, polygonThrough } from "../geometry/polygons.js";
import { SLIDERS } from "../page_data.js";
import { byId, make, setText } from "./elements.js";

export function drawShapes(id, shapes) {
  byId(id).setAttribute("d", shapes.map((shape) => `M${shape.join("L")}Z`).join(""));
}

export function drawRoute(places) {
  byId("route").setAttribute("d", places.length ? `M${places.join("L")}` : "");
}

/** The picture's proportions, the excluded weights, and the corners' names. */
export function drawFrame({ axes, shape }) {
  byId("triangle").style.aspectRatio = 1 / HEIGHT;
  byId("overlay").setAttribute("viewBox", `0 0 1 ${HEIGHT}`);
  drawShapes("excluded", [shapeOf(polygonThrough(CORNERS)), shape]);
  for (const c of CORNERS.keys()) setText(byId(`corner-${c}`), SLIDERS[axes[c]]?.name ?? "");
}

export function moveElement(element, place) {
  element.hidden = !place;
  if (place)
    Object.assign(element.style, {
      left: `${100 * place[0]}%`,
      top: `${(100 * place[1]) / HEIGHT}%`,
    });
  return element;
}

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Write each [polygon, text] where it has room. A name goes whole, or not at all. */
export function drawLabels(labels) {
  const taken = [];
  byId("labels").replaceChildren();
  for (const [polygon, text] of labels) {
    const [x, y] = placeOf(middleOf(polygon));
    const size = byId("triangle").clientWidth;
    const roomAt = (at) => distance(at, nearestOnRim(at, shapeOf(polygon))) * size;
    // The point often starts in the middle of the triangle, where it would hide a label.
    const center = placeOf([1n, 1n, 1n]);
    const isCovered = distance([x, y], center) * size < 26 && roomAt([x, y]) > 36;
    const place = [x, IS_STRIP ? 0.35 * HEIGHT : isCovered ? center[1] + 26 / size : y];
    const room = roomAt(place);
    if (room <= 7) continue;
    const label = byId("labels").appendChild(moveElement(make("span", text), place));
    label.style.maxWidth = `${Math.max(3.2 * room, 24)}px`;
    const box = label.getBoundingClientRect();
    const fits = label.scrollWidth <= label.clientWidth && box.height <= Math.max(2 * room, 20);
    if (fits && !taken.some((other) => overlap(box, other))) taken.push(box);
    else label.remove();
  }
}

/** Light up a region on the map and in the lists, or with null none. */
export function highlight(region) {
  drawShapes("highlight", region ? [shapeOf(region.polygon)] : []);
  const keys = region ? [region.key, ...(region.letter ? [] : ["other"])] : [];
  for (const row of document.querySelectorAll(".row")) {
    row.classList.toggle("lit", keys.includes(row.dataset.key));
  }
}
