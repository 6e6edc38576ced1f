// The graph card: one graph with its slider, or the graphs before and after a chosen alert.

/** @import { Graph, Incident, Network } from "./types.js" */
/** @import { View } from "./view.js" */
import { choose } from "./choice.js";
import { byId, setPhrases, setText } from "./dom.js";
import { saveEdges, saveGraphMl } from "./downloads.js";
import { GraphView } from "./graph-view.js";
import { Layout, addNewcomers, mapPlaces } from "./layout.js";
import { counted, instant, kindName, moment, momentAfter, sentence } from "./words.js";

export class GraphPanel {
  #before = new GraphView(byId("before-graph"));
  #after = new GraphView(byId("graph"));
  #slider = /** @type {HTMLInputElement} */ (byId("slider"));
  #layout = new Layout();
  #onMap = true;
  /** The slider's stops, which stand still while the user looks back. @type {number[]} */
  #times = [];
  /** @type {View | null} */
  #view = null;

  /** @param {(time: number | null) => void} onTime null asks for the newest graph from now on */
  constructor(onTime) {
    this.#slider.addEventListener("input", () => {
      const index = this.#slider.valueAsNumber;
      onTime(index < this.#times.length - 1 ? this.#times[index] : null);
    });
    this.#onClick("newest", () => onTime(null));
    this.#onClick("close-incident", () => closeIncident());
    this.#onClick("zoom-in", () => this.#zoomBy(1.6));
    this.#onClick("zoom-out", () => this.#zoomBy(1 / 1.6));
    this.#onClick("by-place", (view) => {
      this.#onMap = !this.#onMap;
      this.show(view);
    });
    this.#onClick("rearrange", (view) => {
      this.#layout = new Layout();
      this.show(view);
    });
    this.#onClick("save-graphml", ({ name, graph }) => graph && saveGraphMl(name, graph));
    this.#onClick("save-edges", ({ name, graph }) => graph && saveEdges(name, graph));
    document.addEventListener("keydown", (event) => {
      if (event.key === "Escape" && this.#view?.incident) closeIncident();
    });
  }

  /** @param {View} view */
  show(view) {
    if (view.name !== this.#view?.name) {
      this.#layout = new Layout();
      this.#zoomBy(0);
    }
    this.#view = view;
    this.#showGraphs(view);
    this.#showSlider(view);
    showIncident(view);
  }

  /**
   * @param {string} id
   * @param {(view: View) => void} action
   */
  #onClick(id, action) {
    byId(id).addEventListener("click", () => this.#view && action(this.#view));
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    this.#before.zoomBy(factor);
    this.#after.zoomBy(factor);
  }

  /** @param {View} view */
  #showGraphs({ network, graph, before, incident, sensor, nameOf, following }) {
    let places = mapPlaces(network.sites);
    const hasMap = places.size > 1;
    const toScale = hasMap && this.#onMap;
    for (const shown of [before, graph]) {
      if (shown) places = toScale ? addNewcomers(shown, places) : this.#layout.place(shown);
    }
    byId("by-place").hidden = !hasMap;
    byId("by-place").setAttribute("aria-pressed", String(toScale));
    byId("rearrange").hidden = toScale;
    for (const id of ["save-graphml", "save-edges"]) byId(id).toggleAttribute("disabled", !graph);

    const marked = incident ? [incident] : activeAt(network, following ? null : graph);
    const affected = new Set(marked.flatMap(({ sensors }) => sensors.map(({ id }) => id)));
    const common = { places, toScale, nameOf, selected: sensor, affected };
    const comparing = incident?.kind === "topology-change";
    const lost = comparing ? changedEdges(incident, "lost") : [];
    const gained = comparing ? changedEdges(incident, "gained") : [];
    byId("graph-card").classList.toggle("comparing", comparing);
    byId("before").hidden = !before;
    this.#before.show(before && { ...common, graph: before, changes: lost });
    const changes = before ? gained : [...lost, ...gained];
    this.#after.show(graph && { ...common, graph, changes: comparing ? changes : null });
  }

  /** @param {View} view */
  #showSlider({ network, graph, incident, following }) {
    byId("timeline").hidden = Boolean(incident) || !graph;
    byId("newest").setAttribute("aria-pressed", String(following));
    if (!graph) return;
    if (following) {
      this.#times = network.graphs;
      this.#slider.max = String(this.#times.length - 1);
      this.#slider.value = this.#slider.max;
    }
    const time = following ? moment(graph.time) : instant(graph.time);
    this.#slider.setAttribute("aria-valuetext", time);
    setText(byId("graph-time"), `${counted(graph.steps, "step")} to ${time}`);
  }
}

function closeIncident() {
  const link = byId("alerts").querySelector('a[aria-current="true"]');
  if (link instanceof HTMLElement) link.focus({ preventScroll: true });
  choose({ alert: undefined });
}

/**
 * The topology changes that were under way at a graph's time, or that are firing now.
 * @param {Network} network
 * @param {Graph | null} graph
 */
function activeAt({ incidents }, graph) {
  const at = graph?.time ?? Number.MAX_VALUE;
  return incidents.filter(
    ({ kind, time, resolved }) =>
      kind === "topology-change" && time <= at && at < (resolved ?? Infinity),
  );
}

/**
 * @param {Incident} incident
 * @param {"lost" | "gained"} kind
 */
function changedEdges({ sensors }, kind) {
  const edges = sensors.flatMap((sensor) =>
    sensor[kind].map((to) => ({ from: sensor.id, to, kind, width: 2.2 })),
  );
  // Two dashed lines on top of each other would look solid.
  return d3
    .groups(edges, ({ from, to }) => JSON.stringify([from, to].sort()))
    .map(([, same]) => same[0]);
}

/** @param {View} view */
function showIncident({ incident, before, graph, nameOf }) {
  byId("incident").hidden = !incident;
  byId("after-caption").hidden = !incident && Boolean(graph);
  if (!graph) setText(byId("after-caption"), "No graph is held for this network yet.");
  if (!incident) return;
  const { since, time, resolved } = incident;
  setText(byId("incident-summary"), sentence(incident, nameOf));
  setPhrases(byId("incident-facts"), [
    kindName(incident),
    `began about ${moment(since)}`,
    `raised ${momentAfter(time, since)}`,
    resolved === null ? "firing" : `resolved ${momentAfter(resolved, time)}`,
  ]);
  if (before) setText(byId("before-caption"), `Before · ${moment(before.time)}`);
  const gone = incident.kind === "topology-change" && !before;
  if (graph) {
    setText(
      byId("after-caption"),
      `After · ${moment(graph.time)}${gone ? " · no earlier graph is held" : ""}`,
    );
  }
}
