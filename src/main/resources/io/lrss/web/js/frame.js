// What surrounds the cards: the feed's state, the empty state, the title and the footnote.

/** @import { Overview } from "./types.js" */
/** @import { Listing } from "./incident-list.js" */
/** @import { View } from "./view.js" */
import { chosen } from "./choice.js";
import { byId, setPhrases, setText } from "./dom.js";
import { isStale } from "./health.js";
import { replay } from "./source.js";
import { counted, moment, percent } from "./words.js";

const STATES = {
  live: "Live",
  "catching-up": "Catching up",
  unreachable: "Not connected",
  report: "Report",
};

/** @param {Overview} overview */
export function showFrame(overview) {
  const { feed, networks, skipped, partial } = overview;
  const name = chosen().network;
  const shown = networks.filter((network) => name === undefined || network.name === name);
  const flowing = shown.some((network) => !isStale(network, overview));
  byId("shell").hidden = false;
  showState(
    feed?.state === "live" && !flowing ? "Not up to date" : STATES[feed?.state ?? "report"],
    feed?.state === "unreachable" ? `Kafka at ${feed.servers} does not answer. Still trying.` : "",
  );
  byId("empty").hidden = networks.length > 0 || feed?.state === "catching-up";
  byId("empty-live").hidden = !feed;
  byId("empty-report").hidden = Boolean(feed);
  byId("flagged-data").hidden = !replay?.flaggedData;
  byId("flagged-data").setAttribute("href", replay?.flaggedData ?? "#");
  if (feed) {
    setText(byId("topic"), feed.topic);
    setText(
      byId("publish-command"),
      `lrss publish my-sensors.csv --bootstrap-servers ${feed.servers}` +
        (feed.prefix === "lrss" ? "" : ` --topic-prefix ${feed.prefix}`) +
        (feed.topic === `${feed.prefix}.readings` ? "" : ` --readings-topic ${feed.topic}`),
    );
  }
  const notes = [
    "Times are in UTC.",
    partial && "There are more networks than fit here; those quiet for longest are left out.",
    skipped > 0 && `Skipped ${counted(skipped, "record")} that could not be read as lrss output.`,
  ];
  setText(byId("footnote"), notes.filter(Boolean).join(" "));
}

export function showNoServer() {
  showState(STATES.unreachable, "lrss does not answer. This is what it last sent; still trying.");
}

/**
 * @param {string} state
 * @param {string} notice
 */
function showState(state, notice) {
  setText(byId("status"), state);
  byId("status").classList.toggle("live", state === STATES.live);
  setText(byId("notice"), notice);
  byId("notice").hidden = !notice;
}

/**
 * @param {string | undefined} name none for all networks
 * @param {Listing | null} listing
 * @param {View | null} view
 * @param {boolean} catchingUp
 */
export function showTitle(name, listing, view, catchingUp) {
  const summaries = listing?.summaries ?? [];
  byId("network").hidden = !byId("empty").hidden;
  byId("attention").hidden = !listing;
  byId("details").hidden = !view;
  setText(byId("network-name"), name ?? "All networks");
  document.title = name === undefined ? "lrss" : `${name} · lrss`;
  const totals = [
    counted(summaries.length, "network"),
    counted(
      d3.sum(summaries, ({ sensors }) => sensors),
      "sensor",
    ),
  ];
  const absent = catchingUp ? "Catching up with the job's results…" : "No results are held for it.";
  const phrases = listing ? totals : [absent];
  setPhrases(byId("network-facts"), view ? facts(view) : phrases);
}

/** @param {View} view */
function facts({ network: { summary }, graph }) {
  return [
    counted(summary.sensors, "sensor"),
    graph && counted(graph.edges.length, "edge"),
    `last reading ${moment(summary.last)}`,
    summary.warmUp < 1 && `warm-up ${percent(summary.warmUp)}`,
  ].flatMap((fact) => fact || []);
}
