// The colours of leaders and of scales.

import { DATA } from "../page_data.js";

export const OTHER_COLOR = "#c5cad1";

/** The colour of a region's leader, which that item has on every map and in the figures. */
export const leaderColor = ({ top: [item] }) => `#${DATA.hues.slice(6 * item, 6 * item + 6)}`;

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
