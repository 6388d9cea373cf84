// Sensitivity: how far the weights are from any change.

import { colorScale } from "../drawing/chart_parts.js";
import { steadinessShade } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { paintSteadiness } from "../drawing/heatmaps.js";
import { rangeWithin } from "../geometry/polygons.js";
import { nextChanges } from "../model/changes.js";
import { AXES } from "../model/page_data.js";
import { distanceText, resultName, weightPercent } from "../text/wording.js";
import { regionsView } from "./regions_view.js";

export const sensitivityView = {
  tab: "Sensitivity",
  keys: [],
  caption: ({ map }) => `Darker is farther from any change of ${resultName(map)}.`,
  picture: ({ map }) => `sensitivity ${map.k}`,
  showsRegions: true,
  paint: (context, { map }) => paintSteadiness(context, map),
  describe: regionsView.describe,

  detail({ map, point, touching }) {
    const title = `How steady this ${resultName(map)} is`;
    const scale = colorScale("about to change", "steady", steadinessShade);
    if (touching.length > 1)
      return [title, [make("p.finding", "These weights are on a border."), scale]];
    const [nearest] = nextChanges(map, point, touching[0]);
    const finding = nearest
      ? `The nearest change is ${distanceText(nearest.gap)} away.`
      : "No weights change it.";
    const ranges = AXES.map((name, axis) => {
      const range = rangeWithin(touching[0].polygon, point, axis).map(weightPercent).join(" to ");
      return make("div.row.bar", make("span.label", name), make("span.value", range));
    });
    const how = make("p.quiet", "One weight moves at a time, and the other two keep their ratio.");
    return [
      title,
      [make("p.finding", finding), scale, make("h3", "It holds while"), ...ranges, how],
    ];
  },
};
