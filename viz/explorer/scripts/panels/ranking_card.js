// The ranking at the weights: who is first and how surely, the order, its share and its ties.

import { bar } from "../drawing/chart_parts.js";
import { OTHER_COLOR } from "../drawing/colors.js";
import { byId, isHandout, make, setText } from "../drawing/elements.js";
import { chancesOfFirst } from "../model/chances.js";
import { MOST_TOUCHING } from "../model/region_maps.js";
import { MOST_LISTED, rowsOf, shownScore } from "../model/scores.js";
import { DATA, NAMES } from "../page_data.js";
import {
  firstOfAll,
  inBrief,
  listed,
  named,
  percent,
  resultName,
  scoreText,
  wholeText,
  winnerText,
} from "../text/wording.js";

const MOST_PRINTED = 20;
const MOST_CHANCES = 5;

export function showRanking(scene, { title = "Ranking at these weights", marked = [] }) {
  const { map, groups, touching } = scene;
  const ties = groups.filter(({ items }) => items.length > 1);
  const tieText = ({ position, items }) => `${listed(items, named, 6)} tie for place ${position}`;
  const leaders = groups[0].items;
  const winner = winnerText(leaders);

  showOrder(scene, marked);
  setText(byId("ranking-title"), title);
  setText(byId("winner"), winner);
  setText(byId("glance"), winner);
  setText(byId("score-words"), `Score: ${DATA.score.words}`);
  setText(byId("share"), touching.length ? shareText(map, touching, ties) : "");
  setText(byId("ties"), ties.length ? `${inBrief(ties.map(tieText), "tie")}.` : "");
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
    .map((item) => {
      const parts = bar(named(item), chances[item], 1, OTHER_COLOR);
      setText(parts[1], chanceText(chances[item]));
      return make("div.row.bar", ...parts);
    });
  const { count, assumptions } = DATA.uncertainty;
  const margin = Math.ceil(100 / Math.sqrt(count)); // two standard errors, at their largest
  byId("chances-card").hidden = false;
  byId("chances").replaceChildren(...rows);
  setText(
    byId("chances-basis"),
    `An estimate from ${wholeText(count)} random draws of the values, good to about ±${margin}%. ${assumptions}`,
  );
}

/** The rows are kept and rewritten, so that a long list stays where it was scrolled to. */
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
  setText(byId("unlisted"), firstOfAll(rows.length) || hint);
}

function shareText(map, touching, ties) {
  if (touching.length > 1) {
    const number = touching.length > MOST_TOUCHING ? `More than ${MOST_TOUCHING}` : touching.length;
    return `${number} ${resultName(map)}s meet at these weights.`;
  }
  // On the map's rim, items can tie that do not tie in the one region there.
  const matters = ({ position, items }) =>
    position <= map.k &&
    (map.ordered || position + items.length - 1 > map.k) &&
    !items.every((item) => map.slice.areIdentical(item, items[0]));
  const proviso = ties.some(matters) ? ", with the tie broken" : "";
  const [{ share }] = touching;
  const letter = map.isReady && map.largest.find((region) => region === touching[0])?.letter;
  const name = letter ? ` (${letter})` : "";
  return `${percent(share)} of the map gives this ${resultName(map)}${name}${proviso}.`;
}
