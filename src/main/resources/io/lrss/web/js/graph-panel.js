// The graph card: one graph with its slider, or the graphs before and after a chosen alert.

/** @import { Graph, Incident } from "./types.js" */
/** @import { Accent } from "./graph-view.js" */
/** @import { View } from "./view.js" */
import { amend } from "./choice.js";
import { byId, changed, make, setPhrases, setText } from "./dom.js";
import { saveEdges, saveGraphMl } from "./downloads.js";
import { incidentFacts } from "./finding.js";
import { GraphView } from "./graph-view.js";
import { Layout, addNewcomers, mapPlaces } from "./layout.js";
import { sentence } from "./sentences.js";
import { STYLED_VARIABLES, variableShape } from "./variables.js";
import { counted, instant, moment } from "./words.js";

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

  constructor() {
    this.#slider.addEventListener("input", () => {
      const index = this.#slider.valueAsNumber;
      const newest = index === this.#times.length - 1 && !this.#view?.incident;
      amend({ at: newest ? undefined : String(this.#times[index]) });
    });
    this.#onClick("newest", ({ sensor }) => amend({ sensor, at: undefined, alert: undefined }));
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
    this.#onClick(
      "save-graphml",
      ({ name, graph, nameOf }) => graph && saveGraphMl(name, graph, nameOf),
    );
    this.#onClick(
      "save-edges",
      ({ name, graph, nameOf }) => graph && saveEdges(name, graph, nameOf),
    );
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
    showVariables(view);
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
  #showGraphs(view) {
    const { network, graph, before, change, sensor, nameOf } = view;
    // Both ends of a changed edge must be seen, whatever the filter.
    const passes = change ? () => true : view.passes;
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

    const affected = new Set(affectedIn(view));
    const variables = styledVariables(view);
    const common = { places, toScale, nameOf, selected: sensor, affected, variables, passes };
    const comparing = Boolean(change);
    /** @type {(kind: "lost" | "gained", shown: Graph | null) => Accent[]} */
    const drawn = (kind, shown) =>
      change && shown ? within(shown, changedEdges(change, kind)) : [];
    byId("graph-card").classList.toggle("comparing", comparing);
    byId("before").hidden = !before;
    this.#before.show(before && { ...common, graph: before, changes: drawn("lost", before) });
    const changes = [...drawn("lost", before ? null : graph), ...drawn("gained", graph)];
    this.#after.show(graph && { ...common, graph, changes: comparing ? changes : null });
  }

  /** @param {View} view */
  #showSlider({ network, graph, change, following }) {
    byId("timeline").hidden = Boolean(change) || !graph;
    byId("newest").setAttribute("aria-pressed", String(following));
    if (!graph) return;
    if (following || document.activeElement !== this.#slider) {
      this.#times = network.graphs;
      this.#slider.max = String(this.#times.length - 1);
      this.#slider.value = String(d3.bisectCenter(this.#times, graph.time));
    }
    const time = following ? moment(graph.time) : instant(graph.time);
    this.#slider.setAttribute("aria-valuetext", time);
    setText(byId("graph-time"), `${counted(graph.steps, "step")} to ${time}`);
  }
}

/**
 * The sensors of the open topology change, or else those that were wrong at the time on screen.
 * @param {View} view
 */
function affectedIn({ incidents, change, incident, following, at }) {
  if (change) return change.sensors.map(({ id }) => id);
  const time = following ? Number.MAX_VALUE : (at ?? incident?.time ?? 0);
  return incidents
    .filter((one) => (one.fault || one.kind === "topology-change") && one.outcome !== "dismissed")
    .filter(({ since }) => since <= time)
    .flatMap((one) =>
      time < (one.resolved ?? Infinity) ? one.sensors.map(({ id }) => id) : one.troubled,
    );
}

/**
 * Only a graph's own edges are drawn in it, so that it is the graph that downloads.
 * @param {Graph} graph
 * @param {Accent[]} accents
 */
function within({ nodes, edges }, accents) {
  const ends = new Set(accents.map(({ from }) => from));
  const pairs = edges
    .map(([a, b]) => [nodes[a], nodes[b]])
    .filter((pair) => pair.some((id) => ends.has(id)));
  return accents.filter(({ from, to }) => pairs.some((p) => p.includes(from) && p.includes(to)));
}

/** @param {View} view */
function styledVariables({ variables }) {
  return variables.length > 1 ? variables.slice(0, STYLED_VARIABLES) : [];
}

/** @param {View} view */
function showVariables(view) {
  const names = styledVariables(view);
  if (names.length > 0 && view.variables.length > names.length) names.push("others");
  byId("variables").hidden = names.length === 0;
  if (!changed(byId("variables"), names)) return;
  byId("variables").replaceChildren(
    ...names.map((name, index) => {
      const mark = d3.create("svg").attr("viewBox", "-7 -7 14 14").attr("aria-hidden", true);
      mark.append("path").attr("class", `variable-${index}`).attr("d", variableShape(index, 4.2));
      return make("li", "", ...mark.nodes(), name);
    }),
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
function showIncident({ change: incident, before, graph, network }) {
  byId("incident").hidden = !incident;
  byId("after-caption").hidden = !incident && Boolean(graph);
  if (!graph) setText(byId("after-caption"), "No graph is held for this network yet.");
  if (!incident) return;
  setText(byId("incident-summary"), sentence(incident, network.summary.last));
  setPhrases(byId("incident-facts"), incidentFacts(incident));
  if (before) setText(byId("before-caption"), `Before · ${moment(before.time)}`);
  if (graph) {
    const gained = changedEdges(incident, "gained");
    const lacking = gained.length - within(graph, gained).length;
    const facts = [
      `After · ${moment(graph.time)}`,
      !before && "no earlier graph is held",
      lacking > 0 && `it lacks ${lacking} of the alert's ${counted(gained.length, "new edge")}`,
    ];
    setText(byId("after-caption"), facts.filter(Boolean).join(" · "));
  }
}
