// The tabs, and the menus that go with each.

import { byId, make } from "../drawing/elements.js";
import { NAMES } from "../model/page_data.js";
import { TOP_MAPS } from "../model/region_maps.js";
import { VIEWS } from "../views/all_views.js";

const MOST_IN_MENU = 2000;
const ITEM_MENUS = ["item", "first", "second"];

export function connectMenus(store) {
  for (const [view, { tab }] of VIEWS) {
    const radio = Object.assign(make("input"), { type: "radio", name: "view", value: view });
    radio.onchange = () => store.update({ view, from: store.state.w });
    byId("tabs").append(make("label", radio, make("span", tab)));
  }
  byId("k").append(...[...TOP_MAPS.keys()].map((k) => new Option(k, k)));
  for (const key of ["k", ...ITEM_MENUS]) {
    byId(key).onchange = ({ target }) => store.update({ [key]: Number(target.value) });
  }
  byId("restart").onclick = () => store.update({ from: store.state.w });
}

/** Fill a menu when it is first shown. Of very many items it offers those that can lead. */
function showItemMenu(menu, chosen) {
  if (!menu.length) {
    const leaders = new Set([...TOP_MAPS.values()].flatMap((map) => map.contenders));
    const items =
      NAMES.length > MOST_IN_MENU ? [...leaders].sort((a, b) => a - b) : [...NAMES.keys()];
    for (const item of items) menu.add(new Option(NAMES[item], item));
  }
  menu.value = chosen;
  if (menu.selectedIndex < 0) menu.add(new Option(NAMES[chosen], chosen, false, true));
}

export function showMenus(state) {
  document.querySelector(`#tabs [value=${state.view}]`).checked = true;
  for (const option of document.querySelectorAll("[data-view]")) {
    option.hidden = option.dataset.view !== state.view;
  }
  byId("k").value = state.k;
  for (const key of VIEWS.get(state.view).keys) {
    if (ITEM_MENUS.includes(key)) showItemMenu(byId(key), state[key]);
  }
}
