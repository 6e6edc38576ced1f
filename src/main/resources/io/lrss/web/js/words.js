// Times, numbers and codes as people read them.

/** @import { Incident } from "./types.js" */

/**
 * A time in UTC, as in the messages, without the parts that are zero.
 * @param {number} time
 */
export function instant(time) {
  const text = new Date(time).toISOString().replace("T", " ");
  if (time % 86_400_000 === 0) return text.slice(0, -14);
  if (time % 60_000 === 0) return text.slice(0, -8);
  return text.slice(0, time % 1000 === 0 ? -5 : -1);
}

/**
 * A time to the second.
 * @param {number} time
 */
export function moment(time) {
  return instant(1000 * Math.floor(time / 1000));
}

/**
 * A time to the second, without its date if that is the date of the time just named.
 * @param {number} time
 * @param {number} named
 */
export function momentAfter(time, named) {
  const [date, clock] = moment(time).split(" ");
  return clock && moment(named).startsWith(date) ? clock : moment(time);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number | null | undefined} value */
export function figure(value) {
  if (value == null) return "none";
  return d3.format(Math.abs(value) >= 1000 && Math.abs(value) < 1e12 ? ".1~f" : ".4~g")(value);
}

/** @param {number} share from 0 to 1; only 1 reads as 100% */
export function percent(share) {
  return `${Math.floor(100 * share)}%`;
}

/**
 * An alert's sentence, with the names from the sensors file in place of ids.
 * @param {Incident} incident
 * @param {(id: string) => string} nameOf
 */
export function sentence({ kind, summary, sensors }, nameOf) {
  const ids = new Set(sensors.flatMap(({ id, lost, gained }) => [id, ...lost, ...gained]));
  // An alert about one sensor starts with it, and goes on with numbers that may look like its id.
  const words = kind === "topology-change" ? /[^\s,;]+/g : /^\S+/;
  return summary.replace(words, (word) => (ids.has(word) ? nameOf(word) : word));
}

/** @param {Incident} incident */
export function kindName({ kind }) {
  return kind.charAt(0).toUpperCase() + kind.slice(1).replaceAll("-", " ");
}
