// The canvas under the point. It is painted once for each view, and never while dragging.

import { HEIGHT } from "../geometry/plane.js";
import { byId } from "./elements.js";

const MOST_PIXELS_ACROSS = 1200;
export const pixelsAcross = () =>
  Math.min(MOST_PIXELS_ACROSS, Math.round(byId("triangle").clientWidth * devicePixelRatio)) || 600;

export function blankPicture() {
  const canvas = byId("picture");
  canvas.width = pixelsAcross();
  canvas.height = Math.round(canvas.width * HEIGHT);
  return canvas.getContext("2d");
}
