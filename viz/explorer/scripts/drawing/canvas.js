// The canvas under the point. It is painted once for each view, and never while dragging.

import { HEIGHT } from "../geometry/plane.js";
import { byId } from "./elements.js";

/** The same on every screen, and enough for paper and for the saved map. */
const PIXELS_ACROSS = 1000;

export function blankPicture() {
  const canvas = byId("picture");
  canvas.width = PIXELS_ACROSS;
  canvas.height = Math.round(canvas.width * HEIGHT);
  return canvas.getContext("2d");
}
