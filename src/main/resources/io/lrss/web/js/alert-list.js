// One network's incidents, each a link that opens it.

/** @import { View } from "./view.js" */
import { linkTo } from "./choice.js";
import { byId, setText } from "./dom.js";
import { LinkList } from "./link-list.js";
import { kindName, moment, percent, sentence } from "./words.js";

const links = new LinkList(byId("alerts"));

/** @param {View} view */
export function showAlerts({ network: { summary, incidents }, incident: open, nameOf }) {
  byId("no-alerts").hidden = incidents.length > 0;
  setText(
    byId("no-alerts"),
    summary.warmUp < 1
      ? `Still learning what is usual here (${percent(summary.warmUp)}). Topology alerts start after that.`
      : "None so far.",
  );
  links.show(
    incidents.map((incident) => ({
      key: incident.id,
      href: linkTo({ network: summary.name, alert: incident.id }),
      current: incident === open,
      cells: [
        { kind: "name", text: kindName(incident) },
        incident.resolved === null
          ? { kind: "badge firing", text: "firing" }
          : { kind: "badge", text: "resolved" },
        { kind: "wide", text: sentence(incident, nameOf) },
        { kind: "quiet wide", text: moment(incident.time) },
      ],
    })),
  );
}
