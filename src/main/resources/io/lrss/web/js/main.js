// Starts the page, and refreshes it when the choice changes and, if it is live, every second.

/** @import { View } from "./view.js" */
import { showAlerts } from "./alert-list.js";
import { amend, chosen } from "./choice.js";
import { byId } from "./dom.js";
import { showFrame, showNoServer, showTitle } from "./frame.js";
import { GraphPanel } from "./graph-panel.js";
import { NetworkList } from "./network-list.js";
import { showRejections } from "./rejections.js";
import { ScoreChart } from "./score-chart.js";
import { SensorPanel } from "./sensor-panel.js";
import { NoAnswer, isReport, loadOverview } from "./source.js";
import { loadView } from "./view.js";

const REFRESH_MS = 1000;

/** The time on the slider, or null to follow the newest graph. @type {number | null} */
let time = null;
/** @type {View | null} */
let shown = null;
let loading = false;
let wanted = false;

const networks = new NetworkList();
const graphPanel = new GraphPanel((slid) => {
  time = slid;
  refreshNetwork().catch(onFailure);
});
const scoreChart = new ScoreChart();
const sensorPanel = new SensorPanel();

/** Loads one view at a time, so that a dragged slider neither queues work nor shows it late. */
async function refreshNetwork() {
  wanted = true;
  if (loading) return;
  loading = true;
  try {
    while (wanted) {
      wanted = false;
      const choice = chosen();
      if (choice.network !== shown?.name) time = null;
      networks.markCurrent(choice.network);
      show(choice.network, await loadView(choice, time, shown));
    }
  } finally {
    loading = false;
  }
}

/**
 * @param {string | undefined} name
 * @param {View | null} view
 */
function show(name, view) {
  const opened = view?.incident && view.incident.id !== shown?.incident?.id;
  shown = view;
  showTitle(name, view);
  if (!view) return;
  graphPanel.show(view);
  scoreChart.show(view);
  showAlerts(view);
  sensorPanel.show(view);
  if (opened) byId("incident").scrollIntoView({ block: "nearest" });
}

async function refresh() {
  const overview = await loadOverview();
  showFrame(overview);
  showRejections(overview.rejected);
  networks.show(overview.networks);
  if (chosen().network === undefined && networks.first !== undefined) {
    amend({ network: networks.first });
  }
  await refreshNetwork();
}

/** @param {unknown} error */
function onFailure(error) {
  if (error instanceof NoAnswer) showNoServer();
  else reportError(error);
}

async function poll() {
  if (isReport || !document.hidden) await refresh().catch(onFailure);
  if (!isReport) setTimeout(poll, REFRESH_MS);
}

addEventListener("hashchange", () => refreshNetwork().catch(onFailure));
poll();
