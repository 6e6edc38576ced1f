// Starts the page, and refreshes it when the choice changes and, if it is live, every second.

/** @import { Listing } from "./incident-list.js" */
/** @import { Overview } from "./types.js" */
/** @import { View } from "./view.js" */
import { ActionPanel } from "./actions.js";
import { amend, choose, chosen, onChoice } from "./choice.js";
import { byId } from "./dom.js";
import { FilterBar } from "./filter.js";
import { showFrame, showNoServer, showTitle } from "./frame.js";
import { GraphPanel } from "./graph-panel.js";
import { IncidentList } from "./incident-list.js";
import { showNeighbours } from "./neighbour-list.js";
import { NetworkList } from "./network-list.js";
import { showRejections } from "./rejections.js";
import { ScoreChart } from "./score-chart.js";
import { SensorPanel } from "./sensor-panel.js";
import { NoAnswer, isReport, loadOverview } from "./source.js";
import { StripPanel } from "./strip-panel.js";
import { showVerdict } from "./verdict.js";
import { loadAllNetworks, loadView } from "./view.js";

const REFRESH_MS = 1000;

/** @type {Overview | null} */
let overview = null;
/** @type {View | null} */
let shown = null;
/** @type {Listing | null} */
let listed = null;
let loading = false;
let wanted = false;

const networks = new NetworkList();
const filterBar = new FilterBar();
const incidentList = new IncidentList();
const cards = [
  new SensorPanel(),
  new ActionPanel(),
  new StripPanel(),
  new GraphPanel(),
  new ScoreChart(),
];

/** Loads one view at a time, so that a dragged slider neither queues work nor shows it late. */
async function refreshView() {
  wanted = true;
  if (loading) return;
  loading = true;
  try {
    while (wanted && overview) {
      wanted = false;
      const choice = chosen();
      const name = choice.network;
      // Part of the past is no basis for a verdict.
      if (overview.feed?.state === "catching-up") show(name, null, null);
      else if (name === undefined) show(name, await loadAllNetworks(choice, overview), null);
      else await loadView(name, choice, overview, shown).then((view) => show(name, view, view));
    }
  } finally {
    loading = false;
  }
}

/**
 * @param {string | undefined} name
 * @param {Listing | null} listing
 * @param {View | null} view
 */
function show(name, listing, view) {
  const opened = view?.incident && view.incident.id !== shown?.incident?.id;
  if (name !== listed?.name) scrollTo(0, 0);
  [listed, shown] = [listing, view];
  networks.markCurrent(name);
  showTitle(name, listing, view, overview?.feed?.state === "catching-up");
  if (!listing) return;
  showVerdict(listing, view);
  filterBar.show(listing.filter, listing.incidents, listing.variables);
  filterBar.showChoice(chosen());
  incidentList.show(listing);
  if (!view) return;
  for (const card of cards) card.show(view);
  showNeighbours(view);
  // An action opens its incident too, and its form must stay in sight.
  if (opened && byId("action-form").hidden) {
    byId(view.change ? "graph-card" : "readings").scrollIntoView({ block: "nearest" });
  }
}

async function refresh() {
  overview = await loadOverview();
  showFrame(overview);
  showRejections(overview.rejected);
  networks.show(overview);
  const alone = overview.networks.length === 1 && overview.feed?.state !== "catching-up";
  if (alone && chosen().network === undefined) amend({ network: overview.networks[0].name });
  await refreshView();
}

function closeIncident() {
  const link = byId("alerts").querySelector('a[aria-current="true"]');
  if (link instanceof HTMLElement) link.focus({ preventScroll: true });
  link?.scrollIntoView({ block: "nearest" });
  choose({ alert: undefined });
}

/** @param {unknown} error */
function onFailure(error) {
  if (!(error instanceof NoAnswer)) return reportError(error);
  showNoServer();
  if (!overview?.feed) return;
  overview = { ...overview, feed: { ...overview.feed, state: "unreachable" } };
  networks.show(overview);
  if (!listed) return;
  // The controls go back to what the cards show; the address keeps the choice for later.
  show(listed.name, { ...listed, overview }, shown && { ...shown, overview });
  filterBar.showChoice(listed.filter.choice);
}

async function poll() {
  if (isReport || !document.hidden) await refresh().catch(onFailure);
  if (!isReport) setTimeout(poll, REFRESH_MS);
}

byId("close-incident").addEventListener("click", closeIncident);
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && shown?.incident) closeIncident();
});
onChoice(() => refreshView().catch(onFailure));
poll();
