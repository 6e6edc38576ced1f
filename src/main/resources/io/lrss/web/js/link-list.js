// A list of links that is one stop for Tab, is walked with the arrow keys, and keeps its elements
// (and so the focus, and a click under way) while its contents refresh.

import { changed, make, setText } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {string} key
 * @property {string} href
 * @property {boolean} current
 * @property {{kind: string, text?: string, share?: number}[]} cells `kind` is the cell's classes
 */

export class LinkList {
  #list;

  /** @param {HTMLElement} list */
  constructor(list) {
    this.#list = list;
    list.addEventListener("keydown", (event) => this.#walk(event));
  }

  /** @param {Row[]} rows */
  show(rows) {
    const focused = document.activeElement;
    const hasFocus = focused instanceof HTMLElement && this.#list.contains(focused);
    const stop = rows.find((row) => row.current) ?? rows[0];
    d3.select(this.#list)
      .selectAll("li")
      .data(rows, (row) => row.key)
      .join((enter) => enter.append(() => make("li", "", make("a"))))
      .select("a")

      .attr("tabindex", (row, i, links) =>
        (hasFocus ? links[i] === focused : row === stop) ? 0 : -1,
      )
      .filter((row, i, links) => changed(links[i], row))
      .attr("href", (row) => row.href)
      .attr("aria-current", (row) => row.current)
      .each((row, i, links) => fill(/** @type {HTMLElement} */ (links[i]), row));
    // Moving an element within its list blurs it.
    if (hasFocus) focused.focus({ preventScroll: true });
  }

  /** @param {KeyboardEvent} event */
  #walk(event) {
    const links = [...this.#list.querySelectorAll("a")];
    const at = links.findIndex((link) => link === event.target);
    /** @type {Record<string, number>} */
    const moves = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: links.length - 1 };
    const next = links[moves[event.key]];
    if (!next) return;
    event.preventDefault();
    for (const link of links) link.tabIndex = link === next ? 0 : -1;
    next.focus();
  }
}

/**
 * @param {HTMLElement} link
 * @param {Row} row
 */
function fill(link, { cells }) {
  while (link.children.length < cells.length) link.append(make("span"));
  cells.forEach(({ kind, text = "", share }, i) => {
    const cell = /** @type {HTMLElement} */ (link.children[i]);
    cell.className = kind;
    setText(cell, text);
    if (share !== undefined) cell.style.setProperty("--share", `${100 * share}%`);
  });
}
