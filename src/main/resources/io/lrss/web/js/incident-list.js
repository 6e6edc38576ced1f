// The incidents of one network or of all, the worst first, each a link that opens it.

/** @import { Incident, Overview, Summary } from "./types.js" */
/** @import { Filter } from "./filter.js" */
import { linkTo } from "./choice.js";
import { byId, setText } from "./dom.js";
import { saveIncidents } from "./downloads.js";
import { nowOf } from "./health.js";
import { LinkList } from "./link-list.js";
import { sentence, sizeOf, standing, subjectOf, title } from "./sentences.js";
import { counted, duration, moment, stateOf } from "./words.js";

/**
 * @typedef {object} Listing
 * @property {string | undefined} name of the network; none where all are listed
 * @property {Overview} overview
 * @property {Summary[]} summaries of the networks that are listed
 * @property {Incident[]} incidents the worst first
 * @property {boolean} partial whether there were more incidents than are held
 * @property {Incident} [incident] the open one
 * @property {Filter} filter
 * @property {string[]} variables
 */

/** One network's list leaves the first screen to its strip and its evidence. */
const FIRST_ROWS = 6;
const MORE_ROWS = 25;
/** Those with a look of their own. Outcomes are an open list. */
const BADGES = ["firing", "recovered", "accepted", "dismissed", "uncertain", "retired"];

export class IncidentList {
  #links = new LinkList(byId("alerts"));
  /** The rows that the user has asked for, beyond the first. */
  #more = 0;
  #subject = "";
  /** @type {Listing | null} */
  #listing = null;

  constructor() {
    byId("more-alerts").addEventListener("click", () => {
      const shown = byId("alerts").children.length;
      this.#more += MORE_ROWS;
      if (this.#listing) this.show(this.#listing);
      byId("alerts").children[shown]?.querySelector("a")?.focus();
    });
    byId("save-incidents").addEventListener("click", () => {
      if (!this.#listing) return;
      const { name = "all-networks", incidents, filter } = this.#listing;
      saveIncidents(name, incidents, filter);
    });
  }

  /** @param {Listing} listing */
  show(listing) {
    const { name, incidents, filter, incident: open, overview } = listing;
    const subject = JSON.stringify([name, filter.choice]);
    if (subject !== this.#subject) this.#more = 0;
    this.#subject = subject;
    this.#listing = listing;

    const found = incidents.filter((incident) => filter.passes(incident));
    const pressing = found.filter((one) => one.troubled.length > 0);
    // A report is about the past, so it also lists what is over.
    const first = Math.min(
      name === undefined ? MORE_ROWS : FIRST_ROWS,
      filter.isSet || !overview.feed ? found.length : pressing.length,
    );
    const shown = found.filter((one, i) => i < first + this.#more || one === open);
    const now = new Map(listing.summaries.map((one) => [one.name, nowOf(one, overview)]));
    byId("alerts").classList.toggle("of-all", name === undefined);
    this.#links.show(shown.map((one) => row(one, listing, now.get(one.network) ?? one.time)));

    const rest = found.length - shown.length;
    const resolved =
      found.findIndex((one) => one.resolved !== null && !one.troubled.length) ===
      first + this.#more;
    byId("more-alerts").hidden = rest === 0;
    setText(byId("more-alerts"), `Show ${resolved ? "resolved" : "more"} (${rest})`);
    byId("save-incidents").toggleAttribute("disabled", found.length === 0);
    const notes = [
      filter.isSet && `${found.length} of ${counted(incidents.length, "incident")}.`,
      listing.partial && "There were more incidents than this page holds.",
    ];
    setText(byId("alerts-note"), notes.filter(Boolean).join(" "));
  }
}

/**
 * @param {Incident} incident
 * @param {Listing} listing
 * @param {number} clock the present on the network's clock
 */
function row(incident, { name, incident: open, filter }, clock) {
  const { id, network, since, until, troubled } = incident;
  const now = Math.max(clock, incident.time);
  const [subject, text, word] = [subjectOf(incident), sentence(incident, now), standing(incident)];
  const lasted = duration((troubled.length > 0 ? now : (until ?? now)) - since);
  const timed = word === "firing" || (until !== null && word !== "dismissed");
  return {
    key: id,
    href: linkTo({ network, alert: id, ...filter.choice }),
    current: incident === open,
    cells: [
      { kind: `kind state-${stateOf(incident)}`, text: title(incident) },
      { kind: "name", text: name === undefined ? `${network} › ${subject}` : subject },
      {
        kind: "what",
        text: text.startsWith(`${subject} `) ? text.slice(subject.length + 1) : text,
      },
      { kind: "size", text: sizeOf(incident) },
      { kind: "quiet when", text: `since ${moment(since)}` },
      {
        kind: `badge ${BADGES.includes(word) ? word : ""} ${troubled.length > 0 ? "open" : ""}`,
        text: timed ? `${word}${word === "firing" ? "" : ","} ${lasted}` : word,
      },
    ],
  };
}
