// How a network stands, for its badge and the verdict. Only one that was checked whole is healthy.

/** @import { Overview, Summary } from "./types.js" */
import { counted, duration, percent } from "./words.js";

/** A step is written after it has closed, and shows after the job's next checkpoint. */
const GRACE_STEPS = 3;
const GRACE_MS = 60_000;

/**
 * Whether a live network's newest results are too old to speak for the present.
 * @param {Summary} network
 * @param {Overview} overview
 */
export function isStale({ last, step, stopped }, { feed }) {
  return feed !== null && (stopped || feed.now - last > GRACE_MS + GRACE_STEPS * step);
}

/**
 * The present on a network's clock: its newest step, unless time has gone on without it.
 * @param {Summary} network
 * @param {Overview} overview
 */
export function nowOf({ last, stopped }, { feed }) {
  return feed && stopped ? Math.max(last, feed.now) : last;
}

/**
 * @param {Summary} network
 * @param {Overview} overview
 */
export function ageOf({ last }, { feed }) {
  return duration(Math.max(0, (feed?.now ?? last) - last));
}

/**
 * The first thing that keeps a network from being healthy, if anything does.
 * @param {Summary} network
 * @param {Overview} overview
 * @returns {{state: string, badge: string}}
 */
export function healthOf(network, overview) {
  const { troubled, warmUp, unchecked, incidents, removed } = network;
  const { feed } = overview;
  if (feed?.state === "catching-up") return { state: "unknown", badge: "catching up" };
  if (removed) return { state: "removed", badge: "removed" };
  if (troubled > 0) return { state: "troubled", badge: `${troubled} to check` };
  if (feed?.state === "unreachable") return { state: "unknown", badge: "unknown" };
  if (isStale(network, overview))
    return { state: "stale", badge: `${ageOf(network, overview)} old` };
  if (!feed && incidents > 0) return { state: "past", badge: counted(incidents, "incident") };
  if (warmUp < 1) return { state: "learning", badge: `warm-up ${percent(warmUp)}` };
  if (unchecked > 0) return { state: "unchecked", badge: `${unchecked} unchecked` };
  if (feed?.faultsRefused) return { state: "unchecked", badge: "unchecked" };
  return { state: "healthy", badge: "healthy" };
}
