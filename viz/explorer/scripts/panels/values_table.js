// The items' raw values, in the order of the ranking.

import { byId, cell, isHandout, make, setText } from "../drawing/elements.js";
import { criterionWeights, rowsOf } from "../model/scores.js";
import { CRITERIA, NAMES } from "../page_data.js";
import { firstOfAll, weightText } from "../text/wording.js";

const MOST_ROWS = 30;
const MOST_PRINTED = 6;
const MOST_PRINTED_COLUMNS = 10;

export function showValues({ weights, groups }) {
  const parts = criterionWeights(weights);
  const headings = CRITERIA.map(({ name, term }, j) =>
    cell(
      "col",
      name,
      make("span.quiet", term.split(";")[0]),
      make("span.quiet", `weight ${weightText(parts, j)}%`),
    ),
  );
  const rows = rowsOf(groups)
    .slice(0, isHandout() ? MOST_PRINTED : MOST_ROWS)
    .map(({ position, item }) =>
      make(
        "tr",
        cell("row", `${position}. `, make("bdi", NAMES[item])),
        ...CRITERIA.map(({ texts }) => make("td", texts[item])),
      ),
    );
  byId("values").replaceChildren(
    make("thead", make("tr", cell("col", "Item"), ...headings)),
    make("tbody", ...rows),
  );
  // On paper a wider table would not fit, and the reasons have the values of the two compared.
  byId("values-card").hidden = isHandout() && CRITERIA.length > MOST_PRINTED_COLUMNS;
  setText(byId("values-unlisted"), firstOfAll(rows.length));
}
