// Where sensors are drawn. A place is chosen once and kept, so that only the edges change.

/** @import { Graph, Point, Site } from "./types.js" */
/** @typedef {Map<string, Point>} Places */

const MARGIN = 24;
const EDGE_LENGTH = 30;
/** Nodes times ticks of one simulation: what a browser does in about a quarter of a second. */
const EFFORT = 24_000;

/** Places that follow from the graph. */
export class Layout {
  /** @type {Places} */
  #places = new Map();
  #steps = 0;

  /** @param {Graph} graph */
  place(graph) {
    // The graph of a short first window is rough, so places settle while the window grows.
    if (this.#places.size === 0 || graph.steps >= 2 * this.#steps) {
      this.#steps = graph.steps;
      this.#places = relax(graph, this.#places.size ? this.#places : unfold(graph));
    }
    return addNewcomers(graph, this.#places);
  }
}

/**
 * The places that the sensors file gives, north up.
 * @param {Site[]} sites
 * @returns {Places}
 */
export function mapPlaces(sites) {
  const known = sites.flatMap(({ id, x, y }) => (x === null || y === null ? [] : [{ id, x, y }]));
  if (sites.some((site) => site.geographic)) {
    const radians = Math.PI / 180;
    const middle = Math.atan2(
      d3.sum(known, ({ x }) => Math.sin(x * radians)),
      d3.sum(known, ({ x }) => Math.cos(x * radians)),
    );
    const squeeze = Math.cos((d3.mean(known, ({ y }) => y) ?? 0) * radians);
    // Longitudes count from the middle, so that a network across the date line stays whole.
    for (const site of known) site.x = (((site.x - middle / radians + 540) % 360) - 180) * squeeze;
  }
  return new Map(known.map(({ id, x, y }) => [id, { x, y: -y }]));
}

/**
 * Puts each sensor that has no place beside its neighbours, and moves no other.
 * @param {Graph} graph
 * @param {Places} places
 */
export function addNewcomers(graph, places) {
  if (graph.nodes.every((id) => places.has(id))) return places;
  const [left = 0, right = 0] = d3.extent(places.values(), ({ x }) => x);
  const [top = 0, bottom = 0] = d3.extent(places.values(), ({ y }) => y);
  const gap = (Math.max(right - left, bottom - top) || 1) / Math.sqrt(graph.nodes.length) / 2;
  let strays = 0;
  neighbourLists(graph).forEach((neighbours, i) => {
    if (places.has(graph.nodes[i])) return;
    const near = neighbours.flatMap((j) => places.get(graph.nodes[j]) ?? []);
    places.set(graph.nodes[i], {
      x: (d3.mean(near, ({ x }) => x) ?? left + gap * strays++) + (gap / 2) * Math.cos(2.4 * i),
      y: (d3.mean(near, ({ y }) => y) ?? bottom + gap) + (gap / 2) * Math.sin(2.4 * i),
    });
  });
  return places;
}

/**
 * Maps places into a frame.
 * @param {Places} places
 * @param {boolean} toScale
 * @param {number} width
 * @param {number} height
 * @param {d3.ZoomTransform} zoom
 * @returns {(place: Point) => Point}
 */
export function fit(places, toScale, width, height, zoom) {
  const [left = 0, right = 0] = d3.extent(places.values(), ({ x }) => x);
  const [top = 0, bottom = 0] = d3.extent(places.values(), ({ y }) => y);
  const wide = (width - 2 * MARGIN) / (right - left || 1e-9);
  const tall = (height - 2 * MARGIN) / (bottom - top || 1e-9);
  const most = Math.min(wide, tall) * (toScale ? 1 : 2);
  return ({ x, y }) => ({
    x: zoom.applyX(width / 2 + (x - (left + right) / 2) * Math.min(wide, most)),
    y: zoom.applyY(height / 2 + (y - (top + bottom) / 2) * Math.min(tall, most)),
  });
}

/** @param {Graph} graph */
function neighbourLists({ nodes, edges }) {
  const lists = nodes.map(() => /** @type {number[]} */ ([]));
  for (const [source, target] of edges) {
    lists[source].push(target);
    lists[target].push(source);
  }
  return lists;
}

/**
 * A start without folds, which forces alone would not undo: each axis is the difference of the
 * hops to two nodes that lie far apart.
 * @param {Graph} graph
 * @returns {Places}
 */
function unfold(graph) {
  const lists = neighbourLists(graph);
  if (lists.length === 0) return new Map();
  /** @param {number} start */
  const hopsFrom = (start) => {
    const hops = lists.map(() => -1);
    hops[start] = 0;
    const queue = [start];
    for (const i of queue) {
      for (const j of lists[i]) {
        if (hops[j] < 0) {
          hops[j] = hops[i] + 1;
          queue.push(j);
        }
      }
    }
    return hops;
  };
  const west = hopsFrom(d3.maxIndex(hopsFrom(d3.maxIndex(lists, (list) => list.length))));
  const east = hopsFrom(d3.maxIndex(west));
  const north = hopsFrom(d3.maxIndex(west, (hops, i) => Math.min(hops, east[i])));
  const south = hopsFrom(d3.maxIndex(north, (hops, i) => Math.min(hops, west[i], east[i])));
  return new Map(
    graph.nodes.map((id, i) => [
      id,
      {
        x: (EDGE_LENGTH / 2) * (west[i] - east[i] + Math.cos(2.4 * i)),
        y: (EDGE_LENGTH / 2) * (north[i] - south[i] + Math.sin(2.4 * i)),
      },
    ]),
  );
}

/**
 * @param {Graph} graph
 * @param {Places} start
 * @returns {Places}
 */
function relax(graph, start) {
  const nodes = graph.nodes.map((id) => ({ x: NaN, y: NaN, ...start.get(id) }));
  const links = graph.edges.map(([source, target, weight]) => ({ source, target, weight }));
  const ticks = Math.max(5, Math.min(300, Math.round(EFFORT / nodes.length)));
  const springs = d3.forceLink(links).distance(EDGE_LENGTH);
  d3.forceSimulation(nodes)
    .stop()
    .alphaDecay(1 - 0.01 ** (1 / ticks))
    .force(
      "edges",
      springs.strength(({ weight }) => Math.min(1, 1.5 * weight)),
    )
    .force("apart", d3.forceManyBody().strength(-70).theta(1.1))
    .force("x", d3.forceX().strength(0.05))
    .force("y", d3.forceY().strength(0.09))
    .tick(ticks);
  return new Map(nodes.map(({ x, y }, i) => [graph.nodes[i], { x, y }]));
}
