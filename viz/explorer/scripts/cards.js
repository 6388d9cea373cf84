// The cards beside the map: the ranking, the overall winners, the next changes, why, the values.

import {
  barRow,
  button,
  byId,
  headingCell,
  isHandout,
  itemColor,
  make,
  OTHER_COLOR,
  refill,
  setText,
  withOthers,
} from "./elements.js";
import { compare, dot } from "./exact.js";
import { goToButton } from "./map_drawing.js";
import { CRITERIA, DATA, NAMES, SLIDERS } from "./page_data.js";
import { agreedItems } from "./paths.js";
import { MOST_TOUCHING } from "./regions.js";
import {
  chancesOfFirst,
  criterionWeights,
  leadOver,
  MOST_LISTED,
  rowsOf,
  SCORES,
  shownScore,
} from "./scores.js";
import { lowerMoves, winnerMoves } from "./sliders.js";
import {
  bidiIsolated,
  changeText,
  counted,
  firstClauses,
  integerText,
  itemName,
  leadText,
  listed,
  MAPPED,
  percent,
  regionNoun,
  regionText,
  scoreText,
  shownCountText,
  tiedNames,
  weightText,
  winnerText,
} from "./wording.js";

const MOST_PRINTED = 20;
const MOST_CHANCES = 5;

/** Fill the ranking's card: leader, order, ties, share. `title` and `marked` come from the view. */
export function showRanking(scene, { title = "Ranking at these weights", marked = [] }) {
  const { map, groups, touching } = scene;
  const ties = groups.filter(({ items }) => items.length > 1);
  const tieText = ({ position, items }) =>
    `${listed(items, itemName, 6)} tie for position ${position}`;
  const leaders = groups[0].items;
  const winner = winnerText(leaders);

  showOrder(scene, marked);
  setText(byId("ranking-title"), title);
  setText(byId("winner"), winner);
  setText(byId("glance"), winner);
  setText(byId("score-words"), `Score: ${DATA.score.words}`);
  setText(byId("share"), touching.length ? shareText(map, touching, ties) : "");
  setText(byId("ties"), ties.length ? `${firstClauses(ties.map(tieText), "tie")}.` : "");
  if (DATA.uncertainty) showChances(scene.weights, leaders);
}

function chanceText(chance) {
  if (chance < 0.01) return "under 1%";
  return chance > 0.99 ? "over 99%" : `about ${Math.round(100 * chance)}%`;
}

function showChances(weights, leaders) {
  const chances = chancesOfFirst(weights);
  const rows = [...chances.keys()]
    .sort((a, b) => chances[b] - chances[a])
    .filter((item, i) => item === leaders[0] || (i < MOST_CHANCES && chances[item] > 0))
    .map((item) => barRow(itemName(item), chances[item], 1, OTHER_COLOR, chanceText));
  byId("chances-card").hidden = false;
  byId("chances").replaceChildren(...rows);
  setText(byId("chances-basis"), estimateText(DATA.uncertainty.count, "draws of the values"));
}

function estimateText(count, draws) {
  const margin = Math.ceil(100 / Math.sqrt(count)); // two standard errors, at their largest
  return `An estimate from ${integerText(count)} random ${draws}, good to about ±${margin}%.`;
}

/** Show who is first over the weights of all the sliders, for a map that is only a slice. */
export function showOverallWinners({ winners, samples }) {
  const format = samples ? chanceText : percent;
  const rowOf = ({ items, share }) =>
    barRow(tiedNames(items), share, winners[0].share, itemColor(items[0]), format);
  const weights = DATA.constraints.length ? "the allowed weights" : "the weights";
  const basis = samples ? estimateText(samples, "weights") : "These shares are exact.";
  const count = counted(winners.flatMap(({ items }) => items).length, "item");
  const scope = `With all ${SLIDERS.length} sliders free, ${samples ? "at least " : ""}${count}`;
  byId("overall-card").hidden = false;
  byId("overall").append(...withOthers(winners, rowOf, format));
  setText(byId("overall-title"), `Who comes first, over all ${weights}`);
  setText(byId("overall-basis"), `${scope} can come first. ${basis}`);
}

/** List the ranking. Its rows are reused, so that a long list keeps its scroll position. */
function showOrder({ weights, groups }, marked) {
  const rows = rowsOf(groups).slice(0, isHandout() ? MOST_PRINTED : MOST_LISTED);
  const list = byId("ranking");
  while (list.children.length > rows.length) list.lastChild.remove();
  rows.forEach(({ position, item, isTied }, i) => {
    const row =
      list.children[i] ??
      list.appendChild(
        make("li", make("span.position"), make("bdi.name"), make("span.tie"), make("span.score")),
      );
    const [positionCell, nameCell, tieCell, scoreCell] = row.children;
    setText(positionCell, String(position));
    setText(nameCell, NAMES[item]);
    setText(tieCell, isTied ? "tied" : "");
    row.classList.toggle("marked", marked.includes(item));
    row.classList.toggle("first", position === 1);
    setText(scoreCell, scoreText(shownScore(weights, item)));
  });
  if (list.dataset.marked !== String(marked)) {
    list.dataset.marked = marked;
    list.scrollTop = (list.querySelector(".marked")?.offsetTop ?? 0) - list.clientHeight / 2;
  }
  const hint =
    list.scrollHeight > list.clientHeight ? `Scroll the list for all ${rows.length}.` : "";
  setText(byId("unlisted"), shownCountText(rows.length) || hint);
}

function shareText(map, touching, ties) {
  if (touching.length > 1) {
    const number = touching.length > MOST_TOUCHING ? `More than ${MOST_TOUCHING}` : touching.length;
    return `${number} ${regionNoun(map)}s meet at these weights.`;
  }
  // On the map's rim, items can tie although only one region touches the point.
  const matters = ({ position, items }) =>
    position <= map.k &&
    (map.ordered || position + items.length - 1 > map.k) &&
    !items.every((item) => map.slice.areIdentical(item, items[0]));
  const proviso = ties.some(matters) ? ", with the tie broken" : "";
  const [{ share }] = touching;
  const letter = map.isPrecomputed && map.largest.find((region) => region === touching[0])?.letter;
  const name = letter ? ` (patch ${letter})` : "";
  return `${percent(share)} of ${MAPPED} gives this ${regionNoun(map)}${name}${proviso}.`;
}

const MOST_MOVES = 3;
const MOST_OUTCOMES = 4;

/** Make a button for the shortest slider move to each outcome. `moves` has the shortest first. */
function moveButtons({ state, update }, moves, outcomeOf) {
  const shortest = new Map();
  for (const move of moves) {
    const outcome = outcomeOf(move);
    if (!shortest.has(outcome)) shortest.set(outcome, move);
  }
  return [...shortest].slice(0, MOST_MOVES).map(([outcome, { slider, shift, weights }]) => {
    const [from, to] = [state.w, weights].map((w) => weightText(w, slider));
    const verb = shift > 0 ? "Raise" : "Lower";
    const how = `${verb} the weight of ${bidiIsolated(SLIDERS[slider].name)} from ${from}% to ${to}%`;
    const parts = [make("span.change", outcome), make("span.quiet", how)];
    return button("button.row.move", outcome, () => update({ w: weights }), ...parts);
  });
}

/** On a border, make a row for each region there, named by how it breaks the ties. */
function tieRows({ map, touching, update }) {
  const shown = touching.slice(0, MOST_OUTCOMES);
  const agreed = agreedItems(map, touching);
  const rows = shown.map((region) => {
    const disputed = region.top.filter((item) => !agreed.includes(item));
    const text = regionText(map, disputed);
    const children = [
      make("span.change.label", map.ordered ? text : `With ${text}`),
      make("span.quiet", `That ${regionNoun(map)} has ${percent(region.share)} of ${MAPPED}.`),
    ];
    return goToButton(map.slice, region, children, update);
  });
  const examples = shown.length < touching.length ? ", for example" : "";
  return [make("h3", `How a small move settles the tie${examples}`), ...rows];
}

function lowerMoveRows(scene) {
  const { state, map } = scene;
  const rows = moveButtons(scene, lowerMoves(state, map), ({ before, after }) =>
    changeText(map, before, after),
  );
  return rows.length ? [make("h3", "Changes further down"), ...rows] : [];
}

/** Show the moves of one slider that change the leader, then those that change lower positions. */
export function showNextChanges(scene) {
  const { state, map, touching } = scene;
  const winners = moveButtons(scene, winnerMoves(state, map), ({ leaders }) =>
    winnerText(leaders, true),
  );
  const slider = state.keep.length ? "slider, apart from those you keep," : "slider";
  const none = make("p", `No single ${slider} puts another item first.`);
  refill(byId("next-winner"), winners.length ? winners : [none]);
  refill(byId("next"), touching.length > 1 ? tieRows(scene) : lowerMoveRows(scene));
}

/** Return `{ pair, isTie }`: the Why card's two items, the better first, and whether they tie. */
function explainedPair({ state, weights, groups }) {
  const order = rowsOf(groups).map(({ item }) => item);
  const one = state.why ?? order.find((item) => item !== state.against);
  const other = state.against ?? order.find((item) => item !== one);
  const sign = compare(dot(SCORES[one], weights), dot(SCORES[other], weights));
  return { pair: sign > 0 ? [other, one] : [one, other], isTie: !sign };
}

function reasonText([ahead, behind], isTie, lead, leads) {
  if (ahead === behind) return "Choose two different items.";
  if (isTie) return `${itemName(ahead)} and ${itemName(behind)} tie.`;
  const largest = (sign) =>
    [...leads.keys()]
      .filter((j) => sign * leads[j] > 0)
      .sort((a, b) => sign * (leads[b] - leads[a]));
  const names = (criteria) => listed(criteria, (j) => bidiIsolated(CRITERIA[j].name), 3);
  const [gains, losses] = [largest(1), largest(-1)];
  const cause = gains.length ? `, thanks to ${names(gains)}` : "";
  const but = losses.length ? ` ${itemName(behind)} is better on ${names(losses)}.` : "";
  return `${itemName(ahead)} is ahead of ${itemName(behind)} by ${leadText(lead)}${cause}.${but}`;
}

function leadCell(lead, longest) {
  const fill = make(lead > 0 ? "span.gain" : "span.loss");
  fill.style.width = `${(50 * Math.abs(lead)) / longest || 0}%`;
  const sign = lead ? (lead > 0 ? "+" : "−") : "";
  return make("td.lead", sign + leadText(Math.abs(lead)), make("span.balance", fill));
}

/** Show what each criterion adds to one item's lead over another. */
export function showReasons(scene) {
  byId("reasons-card").hidden = NAMES.length < 2;
  if (NAMES.length < 2) return;
  const { pair, isTie } = explainedPair(scene);
  const { lead, parts: leads } = leadOver(scene.weights, ...pair);
  const longest = Math.max(...leads.map(Math.abs));
  const rows = CRITERIA.map(({ name, texts }, j) => {
    const values = pair.map((item) => make("td", texts[item]));
    return make("tr", headingCell("row", name), ...values, leadCell(leads[j], longest));
  });
  const headings = ["Criterion", ...pair.map(itemName), "Lead"].map((text) =>
    headingCell("col", text),
  );
  setText(byId("reason"), reasonText(pair, isTie, lead, leads));
  byId("reasons").replaceChildren(make("thead", make("tr", ...headings)), make("tbody", ...rows));
}

const MOST_ROWS = 30;
const MOST_PRINTED_ROWS = 6;
const MOST_PRINTED_COLUMNS = 10;

/** Show the items' raw values, in the order of the ranking. */
export function showValues({ weights, groups }) {
  const parts = criterionWeights(weights);
  const headings = CRITERIA.map(({ name, preference }, j) => {
    const weight = make("span.quiet", `weight ${weightText(parts, j)}%`);
    return headingCell("col", name, make("span.quiet", preference), weight);
  });
  const rows = rowsOf(groups)
    .slice(0, isHandout() ? MOST_PRINTED_ROWS : MOST_ROWS)
    .map(({ position, item }) => {
      const values = CRITERIA.map(({ texts }) => make("td", texts[item]));
      return make("tr", headingCell("row", `${position}. `, make("bdi", NAMES[item])), ...values);
    });
  byId("values").replaceChildren(
    make("thead", make("tr", headingCell("col", "Item"), ...headings)),
    make("tbody", ...rows),
  );
  // A wider table would not fit on paper. The Why card still has the values of two items.
  byId("values-card").hidden = isHandout() && CRITERIA.length > MOST_PRINTED_COLUMNS;
  setText(byId("values-unlisted"), shownCountText(rows.length));
}
