// The ranking at the point: its order, its share, its ties, and what changes next.

import { byId, make, refill, setText } from "../drawing/elements.js";
import { goToButton } from "../drawing/region_buttons.js";
import { agreedItems, nextChanges } from "../model/changes.js";
import { AXES, NAMES } from "../model/page_data.js";
import { MOST_TOUCHING } from "../model/region_maps.js";
import { areIdentical, MOST_LISTED, rankingAt } from "../model/scores.js";
import {
  changeText,
  distanceText,
  inBrief,
  isolated,
  listed,
  MOST_NAMED,
  named,
  percent,
  regionText,
  resultName,
  wholeText,
} from "../text/wording.js";

const MOST_OUTCOMES = 4;

export function showRanking(scene, { title = "Ranking at these weights", marked = [] }) {
  const { map, point, touching } = scene;
  const groups = rankingAt(point);
  const ties = groups.filter(({ items }) => items.length > 1);
  const tieText = ({ position, items }) => `${listed(items, named, 6)} tie for place ${position}`;
  const groupText = ({ items }) => items.slice(0, MOST_NAMED).map(named).join(" = ");

  showOrder(map, groups, marked);
  setText(byId("ranking-title"), title);
  setText(byId("glance"), groups.slice(0, MOST_NAMED).map(groupText).join(" › "));
  setText(byId("share"), shareText(map, touching, ties));
  setText(byId("ties"), ties.length ? `${inBrief(ties.map(tieText), "tie")}.` : "");
  if (touching.length > 1) showTouching(scene);
  else showNextChanges(scene);
}

/** The rows are kept and rewritten, so that a long list stays where it was scrolled to. */
function showOrder(map, groups, marked) {
  const rows = groups
    .flatMap(({ position, items }) =>
      items.slice(0, MOST_LISTED).map((item) => ({ position, item, isTied: items.length > 1 })),
    )
    .slice(0, MOST_LISTED);
  const list = byId("ranking");
  rows.forEach(({ position, item, isTied }, i) => {
    const row =
      list.children[i] ??
      list.appendChild(make("li", make("span.position"), make("bdi.name"), make("span.tie")));
    const [positionCell, nameCell, tieCell] = row.children;
    setText(positionCell, String(position));
    setText(nameCell, NAMES[item]);
    setText(tieCell, isTied ? "tied" : "");
    row.classList.toggle("marked", marked.includes(item));
    row.classList.toggle("below", position > map.k);
  });
  if (list.dataset.marked !== String(marked)) {
    list.dataset.marked = marked;
    list.scrollTop = (list.querySelector(".marked")?.offsetTop ?? 0) - list.clientHeight / 2;
  }
  const isCut = NAMES.length > rows.length;
  setText(byId("unlisted"), isCut ? `The first ${rows.length} of ${wholeText(NAMES.length)}.` : "");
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
    !items.every((item) => areIdentical(item, items[0]));
  const proviso = ties.some(matters) ? ", with the tie broken" : "";
  return `${percent(touching[0].share)} of the map gives this ${resultName(map)}${proviso}.`;
}

/** Each region on a border is named by the way in which it breaks the ties. */
function showTouching({ map, touching, update }) {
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
    return goToButton(region, children, update);
  });
  const examples = shown.length < touching.length ? ", for example" : "";
  setText(byId("next-title"), `How a small move settles it${examples}`);
  refill(byId("next"), rows);
}

function showNextChanges({ map, point, touching: [region], update }) {
  setText(byId("next-title"), "What changes next");
  const rows = nextChanges(map, point, region).map(({ beyond, gap, axis }) => {
    const children = [
      make("span.change", changeText(map, region, beyond)),
      make("span.quiet", `${distanceText(gap)} away, with more weight on ${isolated(AXES[axis])}`),
    ];
    return goToButton(beyond, children, update);
  });
  const nothing = make("p.quiet", `Nothing: all weights give this ${resultName(map)}.`);
  refill(byId("next"), rows.length ? rows : [nothing]);
}
