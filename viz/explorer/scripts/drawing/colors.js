// The colours of leaders and of scales.

import { FIRST_SLICE } from "../model/slices.js";
import { DATA } from "../page_data.js";

export const OTHER_COLOR = "#c5cad1";

/** Each leader's colour, largest first. One that leads on the first map keeps its colour on all. */
export function leaderColors(slice) {
  const leaders = (of) => of.map(1).regions.map(({ top }) => top[0]);
  const [known, present] = [leaders(FIRST_SLICE), leaders(slice)];
  const own = present.map((item) => DATA.palette[known.indexOf(item)]);
  const spare = [
    ...DATA.palette.slice(known.length),
    ...DATA.palette.slice(0, known.length),
  ].filter((color) => !own.includes(color));
  return own.map((color) => color ?? spare.shift() ?? OTHER_COLOR);
}

/** A colour scale through evenly spaced stops: from a part in [0, 1] to [red, green, blue]. */
const ramp =
  (...stops) =>
  (part) => {
    const along = Math.min(1, Math.max(0, part || 0)) * (stops.length - 1);
    const i = Math.min(Math.floor(along), stops.length - 2);
    return stops[i].map((low, j) => Math.round(low + (along - i) * (stops[i + 1][j] - low)));
  };

export const positionShade = ramp([250, 252, 200], [160, 218, 184], [50, 160, 195], [35, 60, 150]);
export const steadinessShade = ramp(
  [244, 249, 253],
  [150, 195, 225],
  [55, 125, 185],
  [10, 50, 110],
);
export const cssColor = (channels) => `rgb(${channels})`;
