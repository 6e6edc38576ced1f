// Small DOM helpers. Text from the feed only ever becomes a text node or an attribute value.

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`no element #${id}`);
  return element;
}

/**
 * Leaves equal text alone, so that a selection survives a refresh.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * A line of short phrases that wraps only between them.
 * @param {Element} element
 * @param {string[]} phrases
 */
export function setPhrases(element, phrases) {
  if (element.textContent === phrases.join(" · ")) return;
  const dotted = phrases.map((phrase, i) => (i < phrases.length - 1 ? `${phrase} ·` : phrase));
  const parts = dotted.flatMap((phrase) => [" ", make("span", "phrase", phrase)]);
  element.replaceChildren(...parts.slice(1));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {(string | Node)[]} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @type {WeakMap<object, string>} */
const drawnFrom = new WeakMap();

/**
 * Whether an element is to be drawn from other data than when this was last asked.
 * @param {object | null} element
 * @param {unknown} data
 */
export function changed(element, data) {
  const text = JSON.stringify(data);
  if (!element || drawnFrom.get(element) === text) return false;
  drawnFrom.set(element, text);
  return true;
}

/**
 * The current value of one of the style sheet's colours, for drawing on a canvas.
 * @param {string} name
 */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
