// Gathers everything that the cards show of one network, for what the user has chosen.

/** @import { Graph, Incident, Network, Readings } from "./types.js" */
/** @import { Choice } from "./choice.js" */
import { loadGraph, loadNetwork, loadReadings } from "./source.js";

/**
 * @typedef {object} View
 * @property {string} name
 * @property {Network} network
 * @property {Incident | undefined} incident the open alert
 * @property {Graph | null} graph
 * @property {Graph | null} before the graph before the open alert
 * @property {boolean} following whether the slider stands at the newest graph
 * @property {number | null} marker the time to mark in the charts
 * @property {string[]} sensors
 * @property {string | undefined} sensor
 * @property {{id: string, weight: number}[]} neighbours the strongest first
 * @property {Readings | null} readings
 * @property {(id: string) => string} nameOf
 */

export const DRAWN_NEIGHBOURS = 3;

/**
 * @param {Choice} choice
 * @param {number | null} time of the graph, or null for the newest
 * @param {View | null} shown what is on the screen now
 * @returns {Promise<View | null>} null if no such network is held
 */
export async function loadView({ network: name, alert, sensor: wanted }, time, shown) {
  const network = name === undefined ? null : await loadNetwork(name);
  if (name === undefined || !network) return null;
  const incident = network.incidents.find(({ id }) => id === alert);
  // The graph on the screen stays there, even after the history has let it go.
  const kept = !incident && shown?.name === name && shown.graph?.time === time ? shown.graph : null;
  const [graph, before] = await Promise.all([
    kept ?? loadGraph(name, incident?.after ?? time ?? network.graphs.at(-1)),
    loadGraph(name, incident?.before),
  ]);
  const sensor = wanted ?? incident?.sensors.at(0)?.id ?? graph?.nodes.at(0);
  const neighbours = graph ? neighboursOf(graph, sensor) : [];
  const drawn = neighbours.slice(0, DRAWN_NEIGHBOURS).map(({ id }) => id);
  const readings = await loadReadings(name, graph && sensor ? [sensor, ...drawn] : []);
  const sensors = graph?.nodes ?? readings?.series.map(({ id }) => id) ?? [];
  const names = new Map(network.sites.map((site) => [site.id, site.name]));
  return {
    name,
    network,
    incident,
    graph,
    before,
    following: time === null,
    marker: incident?.since ?? time,
    sensors: sensor === undefined || sensors.includes(sensor) ? sensors : [...sensors, sensor],
    sensor: sensor ?? sensors.at(0),
    neighbours,
    readings,
    nameOf: (id) => names.get(id) || id,
  };
}

/**
 * @param {Graph} graph
 * @param {string | undefined} sensor
 */
function neighboursOf({ nodes, edges }, sensor) {
  return edges
    .filter(([a, b]) => nodes[a] === sensor || nodes[b] === sensor)
    .map(([a, b, weight]) => ({ id: nodes[nodes[a] === sensor ? b : a], weight }))
    .sort((a, b) => b.weight - a.weight);
}
