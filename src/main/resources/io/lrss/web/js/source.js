// Answers the page's questions from the server or, in a report, from the answers embedded in it.

/** @import { Graph, Incident, Network, Overview, Readings, Replay, Strip } from "./types.js" */

const PATIENCE_MS = 10_000;
/** The server itself waits for a broker that is away. */
const SEND_PATIENCE_MS = 50_000;
/** A large answer is used again until this many times the time that it took to get has passed. */
const REUSE_FACTOR = 20;

/** @type {Map<string, Element>} */
const embedded = new Map();
for (const script of document.querySelectorAll("script[data-answer]")) {
  embedded.set(JSON.stringify(JSON.parse(script.getAttribute("data-answer") ?? "")), script);
}

/** The server is down, or out of reach. */
export class NoAnswer extends Error {}

/** Whether this is a report, which never changes. */
export const isReport = embedded.size > 0;

/** @type {WeakMap<Element, unknown>} */
const parsed = new WeakMap();

/**
 * @param {(string | number)[]} question
 * @returns {any}
 */
function lookUp(question) {
  const script = embedded.get(JSON.stringify(question));
  if (!script) return null;
  if (!parsed.has(script)) parsed.set(script, JSON.parse(script.textContent ?? ""));
  return parsed.get(script);
}

/** What a report knows of its replay. @type {Replay | null} */
export const replay = lookUp(["replay"]);

/**
 * @param {(string | number)[]} question
 * @param {string[][]} query how to put the question to the server
 * @returns {Promise<any>} null where the answer is not held
 */
async function ask(question, query) {
  if (isReport) return lookUp(question);
  try {
    const response = await fetch(`api/${question[0]}?${new URLSearchParams(query)}`, {
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await response.json();
  } catch (cause) {
    throw new NoAnswer("the server gave no answer", { cause });
  }
}

/** @type {Map<string | number, {question: string, answer: unknown, until: number}>} */
const recent = new Map();

/** @type {typeof ask} */
async function askSparingly(question, query) {
  const [last, start] = [recent.get(question[0]), performance.now()];
  if (last?.question === String(question) && start < last.until) return last.answer;
  const answer = await ask(question, query);
  const until = start + Math.min(PATIENCE_MS, REUSE_FACTOR * (performance.now() - start));
  recent.set(question[0], { question: String(question), answer, until });
  return answer;
}

/** @returns {Promise<{incidents: Incident[], partial: boolean} | null>} of all networks */
export function loadIncidents() {
  return askSparingly(["incidents"], []);
}

/**
 * @param {string} name
 * @returns {Promise<Strip | null>}
 */
export function loadStrip(name) {
  return askSparingly(["strip", name], [["network", name]]);
}

/**
 * @param {string} name
 * @param {string} fault
 * @returns {Promise<Readings | null>} the readings that were kept with the fault
 */
export function loadExcerpt(name, fault) {
  return ask(
    ["excerpt", name, fault],
    [
      ["network", name],
      ["alert", fault],
    ],
  );
}

/** @returns {Promise<string>} why this browser may not act; empty if it may */
export function loadRefusal() {
  return ask(["actions"], []);
}

/**
 * @param {Record<string, string>[]} annotations
 * @returns {Promise<string>} why they were not sent; empty if they were
 */
export async function sendAnnotations(annotations) {
  try {
    const response = await fetch("api/actions", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(annotations, (_, value) => (value === "" ? undefined : value)),
      signal: AbortSignal.timeout(SEND_PATIENCE_MS),
    });
    return response.ok ? "" : (await response.text()).trim() || `status ${response.status}`;
  } catch (cause) {
    throw new NoAnswer("the server gave no answer", { cause });
  }
}

/** @returns {Promise<Overview>} */
export function loadOverview() {
  return ask(["overview"], []);
}

/**
 * @param {string} name
 * @returns {Promise<Network | null>}
 */
export function loadNetwork(name) {
  return ask(["network", name], [["network", name]]);
}

/**
 * @param {string} name
 * @param {number | null | undefined} time
 * @returns {Promise<Graph | null>}
 */
export async function loadGraph(name, time) {
  if (time == null) return null;
  return ask(
    ["graph", name, time],
    [
      ["network", name],
      ["time", String(time)],
    ],
  );
}

/**
 * @param {string} name
 * @param {string[]} sensors the answer holds at least these; all, if none is named
 * @returns {Promise<Readings | null>}
 */
export function loadReadings(name, sensors) {
  return ask(["readings", name], [["network", name], ...sensors.map((id) => ["sensor", id])]);
}
