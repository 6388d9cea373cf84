// The views, by their names in a link. Each has:
//   tab, keys              its name, and the keys of the state that only it uses
//   showsRegions           whether the region at the point is outlined
//   caption(scene)         how to read its picture
//   picture(scene)         a value that changes when the picture must be painted again
//   paint(context, scene)
//   detail(scene)          the title and contents of its card
//   describe(scene)        the tooltip's lines, and the region to light up, at the scene's `point`
//   focus(scene)           optionally: the items `marked`; a path's `route`; a `stop` on it to rank
//                          at instead of the point, and the ranking's `title` there
//
// A scene has the `state`, its `slice` and its `map`. For `detail` it also has the `point`, the
// regions `touching` it, and `update(changes)`, which changes the state.

import { DATA } from "../page_data.js";
import { itemView } from "./item_view.js";
import { pairView } from "./pair_view.js";
import { pathView } from "./path_view.js";
import { regionsView } from "./regions_view.js";
import { sensitivityView } from "./sensitivity_view.js";
import { winnersView } from "./winners_view.js";

export const VIEWS = new Map([
  ["winners", winnersView],
  ...(DATA.full ? [["rankings", { ...regionsView, tab: "Rankings" }]] : []),
  ["top", { ...regionsView, tab: "Top few" }],
  ["item", itemView],
  ["pair", pairView],
  ["sensitivity", sensitivityView],
  ["path", pathView],
]);
