// Sensitivity: how far the weights are from any change.

import { colorScale } from "../drawing/chart_parts.js";
import { steadinessShade } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { paintSteadiness } from "../drawing/heatmaps.js";
import { gapToChange } from "../model/changes.js";
import { steadyRanges } from "../model/moves.js";
import { SLIDERS } from "../page_data.js";
import { distanceText, percent, resultName, tooManyText } from "../text/wording.js";
import { regionsView } from "./regions_view.js";

export const sensitivityView = {
  tab: "Sensitivity",
  keys: [],
  caption: ({ map }) =>
    map.canBeDrawn ? `Darker is farther from any change of ${resultName(map)}.` : tooManyText(map),
  picture: ({ map }) => `sensitivity ${map.k}`,
  showsRegions: true,
  paint: (context, scene) =>
    scene.map.canBeDrawn ? paintSteadiness(context, scene.map) : regionsView.paint(context, scene),
  describe: regionsView.describe,

  detail({ state, slice, map, point, touching }) {
    const title = `How steady this ${resultName(map)} is`;
    const scale = colorScale("about to change", "steady", steadinessShade);
    if (touching.length > 1)
      return [title, [make("p.finding", "These weights are on a border."), scale]];
    const gap = gapToChange(map, point, touching[0]);
    const finding = Number.isFinite(gap)
      ? `The nearest change on the map is ${distanceText(slice, gap)} away.`
      : "No weights on the map change it.";
    const ranges = steadyRanges(state, map).map((range, j) =>
      make(
        "div.row.bar",
        make("span.label", SLIDERS[j].name),
        make("span.value", range.map(percent).join(" to ")),
      ),
    );
    const how = make("p.quiet", "One slider moves at a time.");
    return [
      title,
      [make("p.finding", finding), scale, make("h3", "It holds while"), ...ranges, how],
    ];
  },
};
