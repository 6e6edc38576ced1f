// The searchable list of networks, the worst first.

/** @import { Overview } from "./types.js" */
import { chosen, linkTo } from "./choice.js";
import { byId, changed, setText } from "./dom.js";
import { Filter } from "./filter.js";
import { healthOf } from "./health.js";
import { LinkList } from "./link-list.js";
import { isReport } from "./source.js";
import { counted, moment } from "./words.js";

const PAGE = 50;
/** On a phone the list stands above the page, and must leave the first screen to it. */
const PHONE_ROWS = 3;
const phone = matchMedia("(max-width: 720px)");
const byName = new Intl.Collator("en", { numeric: true }).compare;

export class NetworkList {
  #links = new LinkList(byId("networks"));
  #search = /** @type {HTMLInputElement} */ (byId("search"));
  #more = 0;
  /** @type {Overview | null} */
  #overview = null;
  /** @type {string | undefined} */
  #current;

  constructor() {
    this.#search.addEventListener("input", () => {
      this.#more = 0;
      this.#draw();
    });
    this.#search.addEventListener("keydown", (event) => {
      const first = byId("networks").querySelector("a");
      if (event.key === "Enter") first?.click();
      if (event.key === "ArrowDown") first?.focus();
    });
    byId("more-networks").addEventListener("click", () => {
      this.#more += PAGE;
      this.#draw();
    });
    phone.addEventListener("change", () => this.#draw());
  }

  /** @param {Overview} overview */
  show(overview) {
    const { networks } = overview;
    this.#overview = overview;
    byId("all-networks").hidden = networks.length < 2;
    byId("sidebar").hidden = networks.length <= (isReport ? 1 : 0);
    this.#draw();
  }

  /** @param {string | undefined} name */
  markCurrent(name) {
    this.#current = name;
    // The links carry the filter.
    if (changed(this, [name, new Filter(chosen()).choice])) this.#draw();
  }

  #draw() {
    const overview = this.#overview;
    if (!overview) return;
    const wanted = this.#search.value.trim().toLowerCase();
    const found = overview.networks
      .filter(({ name }) => name.toLowerCase().includes(wanted))
      .map((network) => ({ network, ...healthOf(network, overview) }));
    const troubled = found.filter(({ state }) => state === "troubled");
    const others = found
      .filter(({ state }) => state !== "troubled")
      .sort(
        (a, b) =>
          +(b.state === "stale") - +(a.state === "stale") || byName(a.network.name, b.network.name),
      );
    const limit = (phone.matches ? PHONE_ROWS : PAGE) + this.#more;
    const filter = new Filter(chosen()).choice;
    byId("all-networks").setAttribute("href", linkTo(filter));
    byId("all-networks").setAttribute("aria-current", String(this.#current === undefined));
    setText(
      byId("network-count"),
      (wanted ? `${found.length} of ` : "") +
        counted(overview.networks.length, "network") +
        (troubled.length ? ` · ${troubled.length} in trouble` : ""),
    );
    byId("more-networks").hidden = found.length <= limit;
    this.#links.show(
      [...troubled, ...others].slice(0, limit).map(({ network, state, badge }) => ({
        key: network.name,
        href: linkTo({ network: network.name, ...filter }),
        current: network.name === this.#current,
        cells: [
          { kind: "name", text: network.name },
          { kind: `badge ${state}`, text: badge },
          {
            kind: "quiet wide",
            text: `${counted(network.sensors, "sensor")} · ${moment(network.last)}`,
          },
        ],
      })),
    );
  }
}
