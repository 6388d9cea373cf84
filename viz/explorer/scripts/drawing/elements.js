// Making elements. Text only ever enters the page as text nodes, so no name can be markup.

export const byId = (id) => document.getElementById(id);

/** `make("p.quiet", "text")` is a paragraph of the class "quiet". */
export function make(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children);
  return element;
}

/** A table's heading, for its "row" or its "col". */
export const cell = (scope, ...children) => Object.assign(make("th", ...children), { scope });

export const isHandout = () => document.documentElement.classList.contains("handout");

/** Leaves equal text alone, so that a screen reader does not say it again. */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Replace the children. The keyboard's focus stays on the same button, or else on the first. */
export function refill(container, children) {
  const focused = container.contains(document.activeElement) && document.activeElement;
  container.replaceChildren(...children);
  if (!focused) return;
  const buttons = [...container.querySelectorAll("button:enabled")];
  const same = buttons.find((button) => button.dataset.key === focused.dataset.key);
  (same ?? buttons[0])?.focus({ preventScroll: true });
}

export function button(selector, key, action, ...children) {
  const element = make(selector, ...children);
  element.dataset.key = key;
  element.addEventListener("click", action);
  return element;
}
