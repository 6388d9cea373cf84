// The tabs, and every menu.

import { byId, make } from "../drawing/elements.js";
import { TOP_SIZES } from "../model/slices.js";
import { DATA, NAMES, SLIDERS } from "../page_data.js";
import { VIEWS } from "../views/all_views.js";
import { ROUTES } from "../views/path_view.js";

const MOST_IN_MENU = 2000;
const ITEM_MENUS = ["item", "first", "second"];

export function connectMenus(store) {
  for (const [view, { tab }] of VIEWS) {
    const radio = Object.assign(make("input"), { type: "radio", name: "view", value: view });
    radio.onchange = () => store.update({ view, from: null });
    byId("tabs").append(make("label", radio, make("span", tab)));
  }
  byId("k").append(...TOP_SIZES.map((k) => new Option(k, k)));
  for (const key of ["k", ...ITEM_MENUS]) {
    byId(key).onchange = ({ target }) => store.update({ [key]: Number(target.value) });
  }
  for (const key of ["why", "against"]) {
    byId(key).onchange = ({ target }) =>
      store.update({ [key]: target.value ? Number(target.value) : null });
  }
  byId("route-kind").append(...[...ROUTES].map(([route, { name }]) => new Option(name, route)));
  byId("route-kind").onchange = ({ target }) => store.update({ route: target.value });
  connectAxisMenus(store);
  byId("restart").onclick = () => store.update({ from: null });
}

/** Choosing a criterion that has another corner swaps the two. */
function connectAxisMenus(store) {
  byId("axes").hidden = SLIDERS.length === DATA.axes.length;
  for (const corner of DATA.axes.keys()) {
    const menu = make(
      `select.criterion-${corner}`,
      ...SLIDERS.map(({ name }, j) => new Option(name, j)),
    );
    Object.assign(menu, {
      id: `axis-${corner}`,
      ariaLabel: `Criterion at the ${["right", "left", "top"][corner]}`,
    });
    menu.onchange = () => {
      const [{ axes }, chosen] = [store.state, Number(menu.value)];
      const swapped = axes.map((j, c) => (c === corner ? chosen : j === chosen ? axes[corner] : j));
      store.update({ axes: swapped, from: null });
    };
    byId("axes").append(menu);
  }
}

/** Fill a menu when it is first shown. Of very many items it offers those that can lead. */
function showItemMenu(menu, chosen) {
  if (!menu.dataset.filled) {
    menu.dataset.filled = true;
    const leaders = new Set(DATA.tops.flatMap((top) => top.contenders));
    const items =
      NAMES.length > MOST_IN_MENU ? [...leaders].sort((a, b) => a - b) : [...NAMES.keys()];
    for (const item of items) menu.add(new Option(NAMES[item], item));
  }
  menu.value = chosen ?? "";
  if (menu.selectedIndex < 0) menu.add(new Option(NAMES[chosen], chosen, false, true));
}

export function showMenus(state) {
  document.querySelector(`#tabs [value=${state.view}]`).checked = true;
  for (const option of document.querySelectorAll("[data-view]")) {
    option.hidden = option.dataset.view !== state.view;
  }
  byId("k").value = state.k;
  byId("route-kind").value = state.route;
  for (const [corner, j] of state.axes.entries()) byId(`axis-${corner}`).value = j;
  for (const key of ["why", "against"]) showItemMenu(byId(key), state[key]);
  for (const key of VIEWS.get(state.view).keys) {
    if (ITEM_MENUS.includes(key)) showItemMenu(byId(key), state[key]);
  }
}
