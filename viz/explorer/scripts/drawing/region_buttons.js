// The rows of a list that each stand for a region.

import { pointInside } from "../geometry/short_points.js";
import { button } from "./elements.js";
import { highlight } from "./overlay.js";

/** A button that lights up its region while it is pointed at. */
export function regionButton(region, children, action) {
  const element = button("button.row", region.key, action, ...children);
  element.onpointerenter = ({ pointerType }) => pointerType === "mouse" && highlight(region);
  element.onfocus = () => element.matches(":focus-visible") && highlight(region);
  element.onpointerleave = element.onblur = () => highlight(null);
  return element;
}

/** Such a button that moves the point into its region. */
export function goToButton(slice, region, children, update) {
  return regionButton(region, children, () =>
    update({ w: slice.weightsAt(pointInside(region.polygon)) }),
  );
}
