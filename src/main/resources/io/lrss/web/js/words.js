// Times, numbers and codes as people read them.

/** @import { Incident } from "./types.js" */

/** @type {[number, string][]} */
const UNITS = [
  [86_400_000, "days"],
  [3_600_000, "h"],
  [60_000, "min"],
];

const STATES = new Map([
  ["topology-change", "changed"],
  ["sensor-silent", "silent"],
  ["sensor-stuck", "stuck"],
]);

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

/**
 * @param {number | null | undefined} value
 * @param {number} digits
 */
export function figure(value, digits = 4) {
  if (value == null) return "none";
  const large = Math.abs(value) >= 10 ** (digits - 1) && Math.abs(value) < 1e12;
  return d3.format(large ? `.${digits < 4 ? 0 : 1}~f` : `.${digits}~g`)(value);
}

/** @param {number} millis */
export function duration(millis) {
  const [size, unit] = UNITS.find(([length]) => millis >= 2 * length) ?? [1000, "s"];
  return `${Math.round(millis / size)} ${unit}`;
}

/** @param {number} share from 0 to 1; only 1 reads as 100% */
export function percent(share) {
  return `${Math.floor(100 * share)}%`;
}

/**
 * "a, b and c", or "a, b, c and 7 more".
 * @param {string[]} names
 */
export function listed(names, most = 3) {
  const rest = names.length - most;
  const shown = rest > 1 ? [...names.slice(0, most), `${rest.toLocaleString("en")} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join();
}

/**
 * A sensor's name with its id, where the two differ.
 * @param {string} id
 * @param {string} name
 */
export function label(id, name) {
  return name === id ? id : `${name} (${id})`;
}

/**
 * A time as the messages write it.
 * @param {number} time
 */
export function isoTime(time) {
  const millis = Math.floor(time);
  const micros = Math.min(999, Math.round(1000 * (time - millis)));
  const text = new Date(millis).toISOString();
  return micros ? text.replace("Z", `${d3.format("03")(micros)}Z`) : text.replace(".000", "");
}

/** @param {string} kind */
export function kindName(kind) {
  const words = kind.replace(/^sensor-/, "").replaceAll("-", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * What an incident makes of its sensors, in the strip's words. One that has only joined is fine.
 * @param {Incident} incident
 */
export function stateOf({ fault, kind }) {
  return fault ? "faulty" : (STATES.get(kind) ?? "fine");
}
