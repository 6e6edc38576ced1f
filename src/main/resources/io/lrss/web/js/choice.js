// What the user has chosen lives in the address, so that it can be shared and Back undoes it.

/** @typedef {{network?: string, sensor?: string, alert?: string}} Choice */

/** @returns {Choice} */
export function chosen() {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** @param {Choice} choice */
export function linkTo(choice) {
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(choice)) {
    if (value !== undefined) query.set(key, value);
  }
  return `#${query}`;
}

/**
 * Changes part of the choice.
 * @param {Choice} change
 */
export function choose(change) {
  location.hash = linkTo({ ...chosen(), ...change });
}

/**
 * Changes part of the choice without adding a step to the browser's history.
 * @param {Choice} change
 */
export function amend(change) {
  location.replace(linkTo({ ...chosen(), ...change }));
}
