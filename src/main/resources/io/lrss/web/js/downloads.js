// Files made in the browser, so that a report offers the same downloads as the live page.

/** @import { Graph, Incident, Readings, Series } from "./types.js" */
/** @import { Filter } from "./filter.js" */
import { nameIn } from "./sentences.js";
import { isoTime, label, stateOf } from "./words.js";

/** QARTOD's flag. */
const BAD = 4;

/** @typedef {(id: string) => string} NameOf */

/**
 * @param {string} network
 * @param {Graph} graph
 * @param {NameOf} nameOf
 */
export function saveGraphMl(network, { time, nodes, status, edges }, nameOf) {
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    '<key id="status" for="node" attr.name="status" attr.type="string"/>',
    '<key id="name" for="node" attr.name="name" attr.type="string"/>',
    '<key id="weight" for="edge" attr.name="weight" attr.type="double"/>',
    `<graph id="${xml(network)}" edgedefault="undirected">`,
    ...nodes.map(
      (id, i) =>
        `<node id="${xml(id)}"><data key="status">${status[i]}</data>` +
        `<data key="name">${xml(nameOf(id))}</data></node>`,
    ),
    ...edges.map(
      ([source, target, weight]) =>
        `<edge source="${xml(nodes[source])}" target="${xml(nodes[target])}">` +
        `<data key="weight">${weight}</data></edge>`,
    ),
    "</graph>",
    "</graphml>",
  ];
  save(`${network}-${stamp(time)}.graphml`, "application/xml", lines.join("\n"));
}

/**
 * @param {string} network
 * @param {Graph} graph
 * @param {NameOf} nameOf
 */
export function saveEdges(network, { time, nodes, edges }, nameOf) {
  const named = nodes.some((id) => nameOf(id) !== id);
  const header = ["source", "target", "weight", ...(named ? ["source_name", "target_name"] : [])];
  const rows = edges.map(([a, b, weight]) => {
    const ends = [nodes[a], nodes[b]];
    return [...ends.map(cell), String(weight), ...(named ? ends.map(nameOf).map(cell) : [])];
  });
  saveTable(`${network}-${stamp(time)}-edges.csv`, d3.csvFormatRows([header, ...rows]));
}

/**
 * @param {string} network
 * @param {Readings} readings
 * @param {NameOf} nameOf
 */
export function saveDenoised(network, { times, series }, nameOf) {
  const header = ["time", ...series.map(({ id }) => cell(label(id, nameOf(id))))];
  const columns = series.map(usableValues);
  const rows = times.map((time, t) => [
    isoTime(time),
    ...columns.map((values) => String(values[t] ?? "")),
  ]);
  const span = `${stamp(times.at(0) ?? 0)}-to-${stamp(times.at(-1) ?? 0)}`;
  saveTable(`${network}-${span}-denoised.csv`, d3.csvFormatRows([header, ...rows]));
}

/**
 * As in a replay's file, a reading that is flagged bad gives way to what was expected, or to nothing.
 * @param {Series} series
 */
function usableValues({ values, filled, expected, flags }) {
  const replaced = new Set(filled);
  const instead = new Map(expected.map(([step, value]) => [step, value]));
  const usable = [...values];
  for (const { from, to } of flags.filter(({ flag }) => flag === BAD)) {
    for (const step of d3.range(from, to)) {
      if (!replaced.has(step)) usable[step] = instead.get(step) ?? null;
    }
  }
  return usable;
}

/**
 * A row for each sensor that passes the filter, with the columns of a replay's incidents.csv.
 * @param {string} name
 * @param {Incident[]} incidents
 * @param {Filter} filter
 */
export function saveIncidents(name, incidents, filter) {
  const rows = incidents.flatMap((incident) =>
    filter.sensorsOf(incident).map((sensor) => {
      const attention = incident.troubled.includes(sensor.id);
      const calm = stateOf(incident) === "fine" ? "new" : "recovering";
      const known = nameIn(incident, sensor.id);
      return {
        network: cell(incident.network),
        sensor: cell(sensor.id),
        kind: cell(incident.kind),
        status: incident.resolved !== null ? "resolved" : attention ? "firing" : calm,
        since: isoTime(incident.since),
        raised: isoTime(incident.time),
        resolved: incident.resolved === null ? "" : isoTime(incident.resolved),
        size: (sensor === incident.sensors[0] ? incident.peak : null) ?? sensor.size,
        score: incident.score,
        neighbours: cell(sensor.neighbours.join(", ")),
        summary: cell(incident.summary),
        outcome: cell(incident.closing),
        incident: cell(incident.id),
        name: known === sensor.id ? "" : cell(known),
        attention,
        resolution: cell(incident.outcome),
        note: cell(incident.note),
      };
    }),
  );
  saveTable(`${name}-incidents.csv`, d3.csvFormat(rows));
}

/**
 * Excel reads accents only after a byte order mark.
 * @param {string} name
 * @param {string} table
 */
function saveTable(name, table) {
  save(name, "text/csv", `\ufeff${table}`);
}

/**
 * A spreadsheet runs a cell that starts like a formula, but not after an apostrophe. Some also
 * start a new cell at a semicolon or a tab.
 * @param {string} text
 */
function cell(text) {
  return text.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
}

/**
 * XML has no way to write most control characters, so those are spelled out.
 * @param {string} text
 */
function xml(text) {
  return text
    .replace(/[&<>"\t\n\r]/g, (letter) => `&#${letter.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (letter) => {
      return `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    });
}

/** @param {number} time */
function stamp(time) {
  return isoTime(time).replace(/[-:]/g, "");
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
function save(name, type, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text, "\n"], { type }));
  link.download = name.replace(/[^\p{L}\p{N}._-]+/gu, "_").slice(-120);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
