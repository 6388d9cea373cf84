// Winners: a hue for each item that comes first, with the finer regions as shades and lines in it.

import { bar } from "../drawing/chart_parts.js";
import { leaderColor, OTHER_COLOR } from "../drawing/colors.js";
import { make } from "../drawing/elements.js";
import { drawLabels } from "../drawing/overlay.js";
import { paintFinerRegions, paintShapes } from "../drawing/patches.js";
import { goToButton } from "../drawing/region_buttons.js";
import { shapeOf } from "../geometry/plane.js";
import { counted, leaderName, percent, regionText, resultName } from "../text/wording.js";

const MOST_BARS = 10;

/** A bar for each leader. They are grey beside a map whose colours mean something else. */
export function leaderBars({ slice, point, update }, hasHues) {
  const leaders = slice.map(1);
  const [regions, here] = [leaders.regions, leaders.touching(point)];
  const rows = regions.slice(0, MOST_BARS).map((region) => {
    const parts = bar(
      leaderName(slice, region),
      region.share,
      regions[0].share,
      hasHues ? leaderColor(region) : OTHER_COLOR,
    );
    const row = goToButton(slice, region, parts, update);
    row.classList.add("bar", "leader");
    row.ariaCurrent = here.includes(region);
    return row;
  });
  const others = regions.slice(MOST_BARS);
  const rest = others.reduce((sum, { share }) => sum + share, 0);
  if (others.length)
    rows.push(
      make(
        "div.row.bar",
        ...bar(counted(others.length, "other"), rest, 1, OTHER_COLOR).slice(0, 2),
      ),
    );
  return rows;
}

export const winnersView = {
  tab: "Winners",
  keys: [],
  showsRegions: true,
  caption: ({ map }) =>
    `The colour shows who is first; within it, each patch is one ${resultName(map)}.`,
  picture: ({ map }) => `winners ${map.k} ${map.ordered}`,

  paint(context, { slice, map }) {
    const { regions } = slice.map(1);
    paintShapes(
      context,
      regions.map((region) => [shapeOf(region.polygon), leaderColor(region)]),
    );
    paintFinerRegions(context, map);
    drawLabels(regions.map((region) => [region.polygon, leaderName(slice, region)]));
  },

  detail: (scene) => ["Who comes first, as a share of the map", leaderBars(scene, true)],

  describe({ slice, map, point }) {
    const [region, finer] = [slice.map(1).regionAt(point), map.regionAt(point)];
    const lead = `${leaderName(slice, region)} is first on ${percent(region.share)} of the map`;
    return { region, lines: map.k > 1 ? [lead, regionText(map, finer.top)] : [lead] };
  },
};
