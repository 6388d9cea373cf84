// What is drawn over the picture: outlines, pins and letters.

import { distance, HEIGHT, nearestOnRim, placeOf, shapeOf } from "../geometry/plane.js";
import { middleOf } from "../geometry/polygons.js";
import { CORNERS, OUTLINE_SHAPE } from "../model/allowed_weights.js";
import { AXES } from "../model/page_data.js";
import { byId, make } from "./elements.js";

export function drawShapes(id, shapes) {
  byId(id).setAttribute("d", shapes.map((shape) => `M${shape.join("L")}Z`).join(""));
}

/** What never changes: the excluded weights, and the corners' names. */
export function drawFrame() {
  drawShapes("excluded", [CORNERS.map(placeOf), OUTLINE_SHAPE]);
  for (const [j, name] of AXES.entries()) byId(`corner-${j}`).append(name);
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

/** Name the regions that have a bar and room for a letter. */
export function drawLetters(regions) {
  const letters = regions.flatMap(({ polygon, letter }) => {
    const place = placeOf(middleOf(polygon));
    const room = distance(place, nearestOnRim(place, shapeOf(polygon)));
    return room * byId("triangle").clientWidth > 8
      ? [moveElement(make("span.letter", letter), place)]
      : [];
  });
  byId("letters").replaceChildren(...letters);
}

/** Light up a region on the map and in the lists, or with null none. */
export function highlight(region) {
  drawShapes("highlight", region ? [shapeOf(region.polygon)] : []);
  const keys = region ? [region.key, ...(region.letter ? [] : ["other"])] : [];
  for (const row of document.querySelectorAll(".row")) {
    row.classList.toggle("lit", keys.includes(row.dataset.key));
  }
}
