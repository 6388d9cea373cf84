// Why one item beats another, criterion by criterion.

import { byId, cell, make, setText } from "../drawing/elements.js";
import { compare, dot } from "../geometry/vectors.js";
import { leadOver, rowsOf, SCORES } from "../model/scores.js";
import { CRITERIA, NAMES } from "../page_data.js";
import { isolated, leadText, listed, named } from "../text/wording.js";

/** The two items, the better one first. */
function explainedPair({ state, weights, groups }) {
  const order = rowsOf(groups).map(({ item }) => item);
  const one = state.why ?? order.find((item) => item !== state.against);
  const other = state.against ?? order.find((item) => item !== one);
  const sign = compare(dot(SCORES[one], weights), dot(SCORES[other], weights));
  return { pair: sign > 0 ? [other, one] : [one, other], isTie: !sign };
}

function finding([ahead, behind], isTie, lead, leads) {
  if (ahead === behind) return "Choose two different items.";
  if (isTie) return `${named(ahead)} and ${named(behind)} tie.`;
  const largest = (sign) =>
    [...leads.keys()]
      .filter((j) => sign * leads[j] > 0)
      .sort((a, b) => sign * (leads[b] - leads[a]));
  const names = (places) => listed(places, (j) => isolated(CRITERIA[j].name), 3);
  const [gains, losses] = [largest(1), largest(-1)];
  const cause = gains.length ? `, thanks to ${names(gains)}` : "";
  const but = losses.length ? ` ${named(behind)} is better on ${names(losses)}.` : "";
  return `${named(ahead)} is ahead of ${named(behind)} by ${leadText(lead)}${cause}.${but}`;
}

function leadCell(lead, longest) {
  const fill = make(lead > 0 ? "span.gain" : "span.loss");
  fill.style.width = `${(50 * Math.abs(lead)) / longest || 0}%`;
  const sign = lead ? (lead > 0 ? "+" : "−") : "";
  return make("td.lead", sign + leadText(Math.abs(lead)), make("span.balance", fill));
}

export function showReasons(scene) {
  byId("reasons-card").hidden = NAMES.length < 2;
  if (NAMES.length < 2) return;
  const { pair, isTie } = explainedPair(scene);
  const { lead, parts: leads } = leadOver(scene.weights, ...pair);
  const longest = Math.max(...leads.map(Math.abs));
  const rows = CRITERIA.map(({ name, texts }, j) =>
    make(
      "tr",
      cell("row", name),
      ...pair.map((item) => make("td", texts[item])),
      leadCell(leads[j], longest),
    ),
  );
  const headings = ["Criterion", ...pair.map(named), "Lead"].map((text) => cell("col", text));
  setText(byId("reason"), finding(pair, isTie, lead, leads));
  byId("reasons").replaceChildren(make("thead", make("tr", ...headings)), make("tbody", ...rows));
}
