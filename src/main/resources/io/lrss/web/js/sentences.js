// What the page says of an incident. A message is true only when it is sent, so the page words the
// kinds that it knows from their present size and age, and quotes the others.

/** @import { Incident } from "./types.js" */
import { isReport } from "./source.js";
import { counted, duration, figure, kindName, listed, stateOf } from "./words.js";

/** The kinds whose size is how much too high the readings are, with what sets each apart. */
const LEVELS = new Map([
  ["offset", ""],
  ["drift", "drifted, and "],
  ["out-of-range", "left its usual range, and "],
]);

/**
 * @param {Incident} incident
 * @param {string} id
 */
export function nameIn({ names }, id) {
  return Object.hasOwn(names, id) ? names[id] : id;
}

/**
 * @param {Incident} incident
 * @param {number} now on the network's clock
 */
export function sentence(incident, now) {
  const predicate = incident.fault ? faultWords(incident) : outageWords(incident, now);
  const message = incident.revised ? "" : incident.summary || incident.closing;
  const ids = incident.troubled.length ? incident.troubled : incident.sensors.map(({ id }) => id);
  const subject = listed(
    ids.map((id) => nameIn(incident, id)),
    2,
  );
  const flagged = `${isOver(incident) ? "was" : "is"} flagged as ${title(incident).toLowerCase()}`;
  let text = `${subject} ${predicate || flagged}${incident.intermittent ? ", on and off" : ""}`;
  if (!predicate && message) text = quote(incident, message);
  if (isOver(incident)) text = text.replace(/ (?:now )?moves with /, " moved with ");
  return incident.paused ? `${text}, but not at present` : text;
}

/** @param {Incident} incident */
function isOver({ resolved, paused }) {
  return resolved !== null || paused;
}

/**
 * @param {Incident} incident
 * @param {number} now
 */
function outageWords({ kind, since, resolved, summary, troubled }, now) {
  if (kind !== "sensor-silent" && kind !== "sensor-stuck") return "";
  const what = kind === "sensor-silent" ? "fell silent" : "got stuck";
  if (resolved !== null && troubled.length === 0) return what;
  // Without its firing message, only the steps that are held tell how long it has lasted.
  const exact = summary || resolved !== null;
  return `${what} ${exact ? "" : "over "}${duration(now - since)} ${isReport ? "before the end" : "ago"}`;
}

/** @param {Incident} incident */
function faultWords(incident) {
  const { kind, sensors, peak } = incident;
  const size = peak ?? sensors.at(0)?.size;
  if (size == null) return "";
  const others = sensors[0].neighbours.slice(0, 2).map((id) => nameIn(incident, id));
  const implied = `${listed(others)} ${others.length === 1 ? "implies" : "imply"}`;
  const basis = others.length ? implied : "is expected";
  const amount = figure(Math.abs(size), 3);
  /** @type {(present: string, past: string) => string} */
  const tense = (present, past) => (isOver(incident) ? past : present);
  if (LEVELS.has(kind)) {
    const reads = tense(peak === null ? "reads" : "has read up to", "read up to");
    return `${LEVELS.get(kind)}${reads} ${amount} ${size < 0 ? "lower" : "higher"} than ${basis}`;
  }
  const backwards = size < 0 ? ", the other way" : "";
  const phrases = new Map([
    ["gain", `${tense("moves", "moved")} ${amount} times as far as ${basis}${backwards}`],
    ["noise", `${tense("has", "had")} noise of about ${amount} beyond what ${basis}`],
    ["disagrees", `${tense("differs", "differed")} by about ${amount} from what ${basis}`],
    ["delay", `${tense("runs", "ran")} ${lateness(size)}`],
    ["clipping", `${tense("is", "was")} cut off at ${figure(size)}`],
  ]);
  return phrases.get(kind) ?? "";
}

/** @param {number} seconds */
function lateness(seconds) {
  return `${duration(1000 * Math.abs(seconds))} ${seconds < 0 ? "early" : "late"}`;
}

/**
 * The size in a fault's sentence, as a figure alone. A quoted sentence has its own.
 * @param {Incident} incident
 */
export function sizeOf(incident) {
  const { kind, sensors, peak } = incident;
  const size = peak ?? sensors.at(0)?.size;
  if (size == null || !faultWords(incident)) return "";
  const amount = figure(Math.abs(size), 3);
  if (kind === "gain") return `× ${size < 0 ? "−" : ""}${amount}`;
  if (kind === "delay") return lateness(size);
  if (kind === "clipping") return `at ${figure(size)}`;
  return (LEVELS.has(kind) ? (size < 0 ? "−" : "+") : "±") + amount;
}

/**
 * A message's sentence, with names in place of ids, and no number too long to read.
 * @param {Incident} incident
 * @param {string} text
 */
export function quote(incident, text) {
  const ids = new Set(
    incident.sensors.flatMap((one) => [one.id, ...one.lost, ...one.gained, ...one.neighbours]),
  );
  const anyId = [...ids]
    .filter((id) => text.includes(id))
    .sort((a, b) => b.length - a.length)
    .map((id) => id.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  // An id can look like a number, so it counts only where a sentence names a sensor.
  const lead = "(?<=^|, | (?:than|and|as|what|with|check|behind|ahead of) )";
  const pattern = `${lead}(${anyId.join("|") || "(?!)"})(?=$|[ ,;])(?! more)|\\d{16,}(?:\\.\\d+)?`;
  return text.replace(new RegExp(pattern, "g"), (found, id) =>
    id === undefined ? figure(Number(found)) : nameIn(incident, id),
  );
}

/** @param {Incident} incident */
export function title({ kind, swap }) {
  return swap ? "Swap" : kindName(kind);
}

/**
 * How it stands: firing, recovering or new, or else its outcome.
 * @param {Incident} incident
 */
export function standing(incident) {
  if (incident.resolved !== null) return incident.outcome || "resolved";
  if (incident.troubled.length > 0) return "firing";
  return stateOf(incident) === "fine" ? "new" : "recovering";
}

/**
 * Who it is about, in a few words.
 * @param {Incident} incident
 */
export function subjectOf(incident) {
  const { sensors, troubled } = incident;
  if (sensors.length <= 2) return sensors.map(({ id }) => nameIn(incident, id)).join(" and ");
  const some = troubled.length > 0 && troubled.length < sensors.length;
  return (some ? `${troubled.length} of ` : "") + counted(sensors.length, "sensor");
}
