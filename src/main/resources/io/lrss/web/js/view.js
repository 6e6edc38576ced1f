// Gathers everything that the cards show, for what the user has chosen.

/** @import { Graph, Incident, Network, Overview, Readings, Strip } from "./types.js" */
/** @import { Choice } from "./choice.js" */
/** @import { Listing } from "./incident-list.js" */
import { Filter } from "./filter.js";
import {
  loadExcerpt,
  loadGraph,
  loadIncidents,
  loadNetwork,
  loadReadings,
  loadStrip,
} from "./source.js";
import { variablesOf } from "./variables.js";

/**
 * @typedef {object} Details
 * @property {string} name
 * @property {Network} network
 * @property {Incident | undefined} change the open incident, if it is a topology change
 * @property {Incident | undefined} finding the sensor's open incident, or else its worst one
 * @property {string[]} troubled the sensors that need attention, the worst first
 * @property {(id: string) => boolean} passes whether a sensor passes the filter
 * @property {Strip | null} strip
 * @property {Graph | null} graph
 * @property {Graph | null} before the graph before the open topology change
 * @property {number | null} at the chosen moment
 * @property {boolean} following whether the graph is the newest, now and from now on
 * @property {number | null} marker the time to mark in the charts
 * @property {string[]} sensors
 * @property {string | undefined} sensor
 * @property {{id: string, weight: number}[]} neighbours in the graph, the strongest first
 * @property {string[]} compared those that a fault relied on, or else the strongest in the graph
 * @property {Readings | null} readings of the sensor and those that it is compared with
 * @property {boolean} isExcerpt whether those are the readings that were kept with the fault
 * @property {string[]} unknown what the address names, and the page does not hold
 * @property {(id: string) => string} nameOf
 */
/** @typedef {Listing & Details} View of one network */

export const DRAWN_NEIGHBOURS = 3;

/**
 * @param {Choice} choice
 * @param {Overview} overview
 * @returns {Promise<Listing>}
 */
export async function loadAllNetworks(choice, overview) {
  const { incidents, partial } = (await loadIncidents()) ?? { incidents: [], partial: false };
  return {
    name: undefined,
    overview,
    summaries: overview.networks,
    incidents,
    partial,
    filter: new Filter(choice),
    variables: variablesOf(incidents.flatMap(({ sensors }) => sensors.map(({ id }) => id))),
  };
}

/**
 * @param {string} name
 * @param {Choice} choice
 * @param {Overview} overview
 * @param {View | null} shown what is on the screen now
 * @returns {Promise<View | null>} null if no such network is held
 */
export async function loadView(name, choice, overview, shown) {
  const [network, strip] = await Promise.all([loadNetwork(name), loadStrip(name)]);
  if (!network) return null;
  const { incidents } = network;
  const names = new Map(network.sites.map((site) => [site.id, site.name]));
  /** @param {string} id */
  const nameOf = (id) => names.get(id) || id;
  const filter = new Filter(choice);
  const passes = filter.sensorTest(incidents, nameOf);
  const pressing = incidents.filter((one) => one.troubled.length > 0);
  const troubled = [...new Set(pressing.flatMap((one) => one.troubled))];

  const incident = incidents.find(({ id }) => id === choice.alert);
  const change = incident?.kind === "topology-change" ? incident : undefined;
  const at = choice.at && Number.isFinite(Number(choice.at)) ? Number(choice.at) : null;
  // The graph on the screen stays there, even after the history has let it go.
  const still = !change && shown?.name === name && shown.graph?.time === at ? shown.graph : null;
  const [graph, before] = await Promise.all([
    still ?? loadGraph(name, change?.after ?? heldAt(network.graphs, at ?? incident?.time)),
    loadGraph(name, change?.before),
  ]);

  const known = [...new Set([...(strip?.rows.map(({ id }) => id) ?? []), ...(graph?.nodes ?? [])])];
  const candidates = incident
    ? [...incident.troubled, ...incident.sensors.map(({ id }) => id)]
    : [...troubled, ...known];
  const mentioned = incidents.flatMap(({ sensors }) =>
    sensors.flatMap((s) => [s.id, ...s.neighbours]),
  );
  const asked = [...known, ...mentioned].find((id) => id === choice.sensor);
  const sensor = asked ?? candidates.find(passes) ?? candidates.at(0);
  const finding = [incident, ...pressing].find((one) =>
    one === incident
      ? one?.sensors.some(({ id }) => id === sensor)
      : one?.troubled.includes(sensor ?? ""),
  );
  const neighbours = graph ? neighboursOf(graph, sensor) : [];
  const reliedOn = finding?.fault && finding.sensors.find(({ id }) => id === sensor)?.neighbours;
  const compared = (reliedOn || neighbours.map(({ id }) => id)).slice(0, DRAWN_NEIGHBOURS);
  const held = sensor === undefined ? null : await loadReadings(name, [sensor, ...compared]);
  const gone = incident?.fault && !((held?.times[0] ?? Infinity) <= (at ?? incident.since));
  const excerpt = gone ? await loadExcerpt(name, incident.id) : null;
  const kept = excerpt?.series.map(({ id }) => id) ?? [];
  const isExcerpt = kept.some((id) => id === sensor);
  return {
    name,
    overview,
    summaries: [network.summary],
    incidents,
    partial: network.partial,
    incident,
    filter,
    variables: variablesOf(known),
    nameOf,
    network,
    change,
    finding,
    troubled,
    passes,
    strip,
    graph,
    before,
    at,
    following: at === null && !incident,
    marker: at ?? incident?.since ?? null,
    sensors: sensor === undefined || known.includes(sensor) ? known : [...known, sensor],
    sensor,
    neighbours,
    compared: isExcerpt ? kept.filter((id) => id !== sensor) : compared,
    readings: isExcerpt ? excerpt : held,
    isExcerpt,
    unknown: [
      choice.sensor !== asked && `the sensor ${choice.sensor}`,
      choice.alert !== incident?.id && `the incident ${choice.alert}`,
    ].flatMap((what) => what || []),
  };
}

/**
 * The last of some times that is not after a moment, or else the first.
 * @param {number[]} times
 * @param {number | undefined} moment
 */
function heldAt(times, moment = Infinity) {
  return times.at(Math.max(0, d3.bisectRight(times, moment) - 1));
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
