// Starts the page. Every action updates the store, and every update shows the page again.

import { byId, make, setText } from "./drawing/elements.js";
import { cancelLinkWriting, readLink, writeLink } from "./links.js";
import { DATA } from "./page_data.js";
import { connectMenus } from "./panels/menus.js";
import { connectTriangle } from "./panels/triangle.js";
import { connectWeightRows } from "./panels/weight_rows.js";
import { paint, render } from "./render.js";
import { Store } from "./state.js";
import { connectToolbar } from "./toolbar.js";

const store = new Store((state) => {
  setText(byId("link-problem"), "");
  setText(byId("status"), "");
  render(store);
  writeLink(state);
});

function followLink() {
  const { state, problem } = readLink(location.hash);
  cancelLinkWriting();
  store.reset(state);
  setText(byId("link-problem"), problem);
  render(store);
}

byId("assumptions").append(...DATA.assumptions.map((text) => make("p", text)));
document.body.classList.toggle("has-assumptions", DATA.assumptions.length > 0);
byId("notes").append(...DATA.notes.map((note) => make("p", note)));
connectTriangle(store);
connectMenus(store);
connectWeightRows(store);
connectToolbar(store);
followLink();
addEventListener("hashchange", followLink);
new ResizeObserver(() => paint(store.state)).observe(byId("triangle"));
