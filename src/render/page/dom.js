// Making and finding elements. Strings only ever become text nodes.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

/**
 * The number in a data attribute of the nearest element around an event's target, or -1.
 * @param {Event} event
 * @param {string} name
 */
export function numberAt(event, name) {
  const element = event.target instanceof Element ? event.target.closest(`[data-${name}]`) : null;
  return Number(element?.getAttribute(`data-${name}`) ?? -1);
}

/**
 * @param {HTMLElement} element
 * @param {Record<string, (() => void) | undefined>} actions By the name of the key.
 */
export function onKeys(element, actions) {
  element.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    // AltGr, which some layouts need for a bracket, is reported as Control with Alt.
    if (!action || event.metaKey || event.ctrlKey !== event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(value, most));
}
