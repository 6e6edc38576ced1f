// What is wrong with the chosen sensor, who else it concerns, and what was done and when.

/** @import { Annotation, Incident } from "./types.js" */
/** @import { View } from "./view.js" */
import { chosen, linkTo } from "./choice.js";
import { byId, changed, make, setPhrases, setText } from "./dom.js";
import { nowOf } from "./health.js";
import { LinkList } from "./link-list.js";
import { nameIn, quote, sentence, standing, title } from "./sentences.js";
import { counted, kindName, moment, stateOf } from "./words.js";

const members = new LinkList(byId("finding-sensors"));

/** @param {View} view */
export function showFinding(view) {
  const { finding, network, overview, sensor } = view;
  showLog(view);
  byId("finding").hidden = !finding;
  if (!finding) return;
  byId("finding").className = `incident state-${stateOf(finding)}`;
  setText(byId("finding-summary"), sentence(finding, nowOf(network.summary, overview)));
  setPhrases(byId("finding-facts"), incidentFacts(finding));

  const troubled = new Set(finding.troubled);
  const ids = d3.sort(
    finding.sensors.map(({ id }) => id),
    (id) => !troubled.has(id),
  );
  byId("finding-members").hidden = ids.length < 2;
  setText(byId("finding-count"), `All ${counted(ids.length, "sensor")} of this incident`);
  members.show(
    ids.map((id) => ({
      key: id,
      href: linkTo({ ...chosen(), sensor: id, alert: finding.id }),
      current: id === sensor,
      cells: [
        { kind: "name", text: nameIn(finding, id) },
        { kind: "quiet", text: troubled.has(id) ? "needs attention" : "" },
      ],
    })),
  );
}

/** @param {Incident} incident */
export function incidentFacts(incident) {
  const { since, until, summary, resolved, sensors, troubled } = incident;
  const back = resolved === null && troubled.length > 0 ? sensors.length - troubled.length : 0;
  return [
    title(incident),
    `began ${summary || resolved !== null ? "about" : "before"} ${moment(since)}`,
    until !== null && incident.outcome === "recovered" && `ended about ${moment(until)}`,
    standing(incident),
    back > 0 && `${back} of ${sensors.length} sending well again`,
  ].flatMap((fact) => fact || []);
}

/** @typedef {{time: number | null, text: string, note?: string | null}} Entry */

/** @param {View} view */
function showLog({ finding, network, sensor = "" }) {
  const said = network.annotations.filter((one) => [...one.sensors, one.to].includes(sensor));
  const entries = [...(finding ? messagesOf(finding, said) : []), ...said.map(entryOf)];
  if (!changed(byId("finding-log"), entries)) return;
  byId("finding-log").replaceChildren(
    ...d3
      .sort(entries, ({ time }) => time)
      .map(({ time, text, note }) =>
        make(
          "li",
          "",
          make("span", "phrase", time === null ? "" : moment(time)),
          make("span", "", text, note ? make("q", "", note) : ""),
        ),
      ),
  );
}

/**
 * @param {Incident} incident
 * @param {Annotation[]} said
 * @returns {Entry[]}
 */
function messagesOf(incident, said) {
  const { time, resolved, summary, closing, note } = incident;
  const raised = { time, text: `Raised: ${quote(incident, summary)}` };
  const ended = {
    time: resolved,
    text: `${kindName(standing(incident))}: ${quote(incident, closing)}`,
    note: said.some((one) => one.note === note) ? null : note,
  };
  return [...(summary ? [raised] : []), ...(resolved === null ? [] : [ended])];
}

/**
 * @param {Annotation} annotation
 * @returns {Entry}
 */
function entryOf({ action, sensors, time, end, to, note, written }) {
  const parts = [
    `Annotation: ${action}`,
    to !== null && `${sensors[0]} to ${to}`,
    time !== null && written !== null && `from ${moment(time)}`,
    end !== null && `until ${moment(end)}`,
  ];
  return { time: written ?? time, text: parts.filter(Boolean).join(" "), note };
}
