// The strip's rows: which sensors it shows, in what order, and their spells of one state.

/** @import { Strip } from "./types.js" */
/** @import { View } from "./view.js" */

/** @typedef {{state: string, from: number, to: number}} Spell its columns, without `to` */
/** @typedef {{id: string, name: string, firing: boolean, spells: Spell[]}} Row */

/** Up to this many rows are all in sight. They keep their order, which shows a site's outage. */
export const ROWS_IN_SIGHT = 36;

const CALM = ["absent", "fine", "unchecked", "filled"];

/** @type {WeakMap<number[], Spell[]>} */
const decoded = new WeakMap();

/**
 * @param {Strip} strip
 * @param {View} view
 * @returns {Row[]}
 */
export function stripRows({ states, rows }, { incidents, troubled, passes, nameOf }) {
  const named = new Set(incidents.flatMap(({ sensors }) => sensors.map(({ id }) => id)));
  const ranks = new Map(troubled.map((id, rank) => [id, rank]));
  const shown = rows
    .filter(({ id }) => passes(id))
    .map(({ id, runs }) => ({
      id,
      name: nameOf(id),
      firing: ranks.has(id),
      spells: spellsOf(runs, states),
    }));
  if (shown.length <= ROWS_IN_SIGHT) return shown;
  return d3.sort(shown, ({ id, spells }) => {
    const earlier = named.has(id) && spells.some(({ state }) => !CALM.includes(state));
    return ranks.get(id) ?? ranks.size + (earlier ? 0 : 1);
  });
}

/**
 * @param {number[]} runs
 * @param {string[]} states
 */
function spellsOf(runs, states) {
  let to = 0;
  const spells =
    decoded.get(runs) ??
    d3.range(0, runs.length, 2).map((i) => ({
      state: states[runs[i]],
      from: to,
      to: (to += runs[i + 1]),
    }));
  decoded.set(runs, spells);
  return spells;
}

/**
 * @param {Row} row
 * @param {number} column
 */
export function spellAt({ spells }, column) {
  return spells.find(({ to }) => column < to) ?? spells[spells.length - 1];
}
