// The page's first sentence, and under it whatever that sentence does not cover.

/** @import { Listing } from "./incident-list.js" */
/** @import { Summary } from "./types.js" */
/** @import { View } from "./view.js" */
import { byId, changed, make, setText } from "./dom.js";
import { ageOf, healthOf, isStale } from "./health.js";
import { replay } from "./source.js";
import { counted, listed, percent } from "./words.js";

/** @type {(summaries: Summary[], key: "troubled" | "unchecked" | "incidents") => number} */
const total = (summaries, key) => d3.sum(summaries, (network) => network[key]);

/**
 * @param {Listing} listing
 * @param {View | null} view
 */
export function showVerdict(listing, view) {
  const [state, text] = verdictOf(listing);
  byId("verdict").className = `verdict ${state}`;
  setText(byId("verdict"), text);
  const caveats = [
    ...(view ? caveatsOfOne(view, state) : caveatsOfAll(listing)),
    listing.overview.feed?.faultsRefused && "The broker does not let the page read the faults.",
    ...(replay?.notes ?? []),
  ].flatMap((caveat) => caveat || []);
  if (changed(byId("caveats"), caveats)) {
    byId("caveats").replaceChildren(...caveats.map((caveat) => make("li", "", caveat)));
  }
}

/**
 * @param {Listing} listing
 * @returns {[state: string, text: string]}
 */
function verdictOf({ name, summaries, overview }) {
  const by = d3.group(summaries, (network) => healthOf(network, overview).state);
  /** @param {Summary[]} some */
  const where = (some) => (name === undefined ? ` in ${counted(some.length, "network")}` : "");
  const incidents = counted(total(summaries, "incidents"), "incident");
  const [troubled, stale, learning] = ["troubled", "stale", "learning"].map((key) => by.get(key));
  if (troubled) {
    const count = total(troubled, "troubled");
    const need = `${counted(count, "sensor")}${where(troubled)} need${count === 1 ? "s" : ""}`;
    return ["troubled", `${need} attention${overview.feed ? "" : `, after ${incidents} in all`}`];
  }
  if (by.has("unknown")) return ["unknown", "Not connected, so the present state is unknown"];
  if (stale) {
    const age =
      name === undefined ? `out of date${where(stale)}` : `${ageOf(stale[0], overview)} old`;
    return ["stale", `The newest readings are ${age}`];
  }
  if (by.has("past")) return ["past", `${incidents} in all. No sensor needs attention at the end`];
  if (learning) {
    const progress = where(learning) || ` (${percent(learning[0].warmUp)})`;
    return ["learning", `Nothing found so far. Still learning what is usual${progress}`];
  }
  if (by.has("unchecked") || overview.partial) {
    const count = total(summaries, "unchecked");
    const which = count > 0 ? counted(count, "sensor") : "some sensors";
    return ["unchecked", `Nothing found, but ${which} could not be fully checked`];
  }
  if (!by.has("healthy")) return ["removed", "Removed: lrss no longer watches it"];
  if (replay?.notes.length) return ["unchecked", "Nothing found in what was read"];
  return ["healthy", "Healthy: no sensor needs attention"];
}

/** @param {Listing} listing */
function caveatsOfAll({ summaries, overview }) {
  const watched = summaries.filter(({ removed }) => !removed);
  /** @type {(lead: string, test: (network: Summary) => boolean) => string | false} */
  const naming = (lead, test) => {
    const names = watched.filter(test).map(({ name }) => name);
    return names.length > 0 && `${lead} ${listed(names)}.`;
  };
  return [
    naming("The newest readings are out of date in", (network) => isStale(network, overview)),
    naming("Not every sensor could be checked in", (one) => one.unchecked > 0 || one.warmUp < 1),
  ];
}

/**
 * @param {View} view
 * @param {string} state of the verdict
 */
function caveatsOfOne(view, state) {
  const { network, overview, nameOf, unknown } = view;
  const { summary } = network;
  const unchecked = Object.entries(network.unchecked).map(([reason, ids]) => {
    const all = ids.length > 1 && ids.length === summary.sensors;
    const who = all ? `all ${counted(ids.length, "sensor")}` : listed(ids.map(nameOf), 8);
    return `${reason === "alone" ? "Partly" : "Not"} checked: ${who}. ${whyUnchecked(reason, view)}`;
  });
  const old = state !== "stale" && !summary.removed && isStale(summary, overview);
  return [
    ...unknown.map((what) => `The address names ${what}, which this page does not hold.`),
    old && `The newest readings are ${ageOf(summary, overview)} old.`,
    ...(summary.removed ? [] : unchecked),
  ];
}

/**
 * @param {string} reason
 * @param {View} view
 */
function whyUnchecked(reason, { overview, network }) {
  const short = replay && network.steps < overview.warmUpSteps;
  const reasons = new Map([
    [
      "warm-up",
      `Faults are found once a sensor has sent ${counted(overview.warmUpSteps, "step")}` +
        (short ? `, and the input has ${counted(network.steps, "step")}.` : "."),
    ],
    ["maintenance", "Nothing is raised during maintenance."],
    ["checks-off", "The search for faults is turned off."],
    ["missing", "There are no recent readings."],
    ["alone", "Without a neighbour in the graph, a small fault is hard to find."],
  ]);
  return reasons.get(reason) ?? `The reason given is ${reason}.`;
}
