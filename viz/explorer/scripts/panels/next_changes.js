// What changes next: moves of one slider, those that change the winner first.

import { button, byId, make, refill } from "../drawing/elements.js";
import { goToButton } from "../drawing/region_buttons.js";
import { agreedItems } from "../model/changes.js";
import { lesserMoves, winnerMoves } from "../model/moves.js";
import { SLIDERS } from "../page_data.js";
import {
  changeText,
  isolated,
  percent,
  regionText,
  resultName,
  weightText,
  winnerText,
} from "../text/wording.js";

const MOST_MOVES = 3;
const MOST_OUTCOMES = 4;

/** A button for the shortest move to each outcome. */
function moveButtons({ state, update }, moves, outcomeOf) {
  const shortest = new Map();
  for (const move of moves) {
    const outcome = outcomeOf(move);
    if (!shortest.has(outcome)) shortest.set(outcome, move);
  }
  return [...shortest].slice(0, MOST_MOVES).map(([outcome, { slider, shift, weights }]) => {
    const [from, to] = [state.w, weights].map((w) => weightText(w, slider));
    const how = `${shift > 0 ? "Raise" : "Lower"} ${isolated(SLIDERS[slider].name)} from ${from}% to ${to}%`;
    const parts = [make("span.change", outcome), make("span.quiet", how)];
    return button("button.row.move", outcome, () => update({ w: weights }), ...parts);
  });
}

/** Each region on a border is named by the way in which it breaks the ties. */
function tieRows({ map, touching, update }) {
  const shown = touching.slice(0, MOST_OUTCOMES);
  const settled = agreedItems(map, touching);
  const rows = shown.map((region) => {
    const text = regionText(
      map,
      region.top.filter((item) => !settled.includes(item)),
    );
    const children = [
      make("span.change.label", map.ordered ? text : `With ${text}`),
      make("span.quiet", `That ${resultName(map)} has ${percent(region.share)} of the map.`),
    ];
    return goToButton(map.slice, region, children, update);
  });
  const examples = shown.length < touching.length ? ", for example" : "";
  return [make("h3", `How a small move settles the tie${examples}`), ...rows];
}

function lesserRows(scene) {
  const { state, map } = scene;
  const rows = moveButtons(scene, lesserMoves(state, map), ({ before, after }) =>
    changeText(map, before, after),
  );
  return rows.length ? [make("h3", "Changes further down"), ...rows] : [];
}

export function showNextChanges(scene) {
  const { state, map, touching } = scene;
  const winners = moveButtons(scene, winnerMoves(state, map), ({ leaders }) =>
    winnerText(leaders, true),
  );
  const free = state.keep.length ? " that you do not keep" : "";
  const none = make("p", `No one slider${free} puts another item ahead.`);
  refill(byId("next-winner"), winners.length ? winners : [none]);
  refill(byId("next"), touching.length > 1 ? tieRows(scene) : lesserRows(scene));
}
