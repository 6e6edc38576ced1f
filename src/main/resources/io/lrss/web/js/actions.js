// Tells lrss what a person knows of the chosen sensor. A report can only offer the row for a file.

/** @import { View } from "./view.js" */
import { amend } from "./choice.js";
import { byId, setText } from "./dom.js";
import { isStale } from "./health.js";
import { NoAnswer, isReport, loadRefusal, sendAnnotations } from "./source.js";
import { counted, isoTime, kindName } from "./words.js";

const COLUMNS = /** @type {const} */ (["time", "end", "network", "sensor", "action", "to", "note"]);
const VISIT_MS = 2 * 3_600_000;

/** @type {Record<string, string>} */
const EFFECTS = {
  accept: "It is right from now on, as after a recalibration or a move, and is learned anew.",
  dismiss: "It was never wrong. Those readings are trusted, so that the same does not fire again.",
  maintenance: "Until the end, its readings are flagged and not learned from. It raises nothing.",
  rename: "It goes on under the new id, with all that was learned of it.",
  remove: "It is forgotten, with all that was learned of it. This cannot be undone.",
};

/** @param {string} name */
function field(name) {
  return /** @type {HTMLInputElement} */ (byId(`action-${name}`));
}

export class ActionPanel {
  #buttons = [...byId("actions").querySelectorAll("button")];
  /** @type {View | null} */
  #view = null;
  /** Why this browser may not act; null until the server has said. @type {string | null} */
  #refusal = isReport ? "" : null;
  /** What the form is about, which no refresh may change. */
  #target = { action: "", network: "", sensor: "", all: [""] };

  constructor() {
    for (const button of this.#buttons) {
      button.addEventListener("click", () => this.#open(button.dataset.action ?? ""));
    }
    field("choice").addEventListener("change", () => this.#open(field("choice").value));
    byId("action-cancel").addEventListener("click", () => this.#cancel());
    byId("action-form").addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation();
      this.#cancel();
    });
    byId("action-form").addEventListener("input", () => this.#showRows());
    byId("action-form").addEventListener("submit", (event) => {
      event.preventDefault();
      if (!isReport) this.#send();
    });
    field("choice").hidden = field("rows").hidden = !isReport;
    field("send").hidden = isReport;
  }

  /** @param {View} view */
  show(view) {
    const { name, sensor, finding } = view;
    const other = view.incident && finding?.id !== this.#view?.finding?.id;
    if (name !== this.#view?.name || sensor !== this.#view.sensor || other) this.#close("");
    this.#view = view;
    if (this.#refusal === null) this.#askLeave();
    const open = Boolean(finding?.troubled.length);
    for (const button of this.#buttons) {
      const needsIncident = ["accept", "dismiss"].includes(button.dataset.action ?? "");
      button.hidden = isReport || this.#refusal !== "" || (needsIncident && !open);
    }
    byId("actions").hidden = sensor === undefined;
    setText(byId("action-refusal"), open ? (this.#refusal ?? "") : "");
  }

  async #askLeave() {
    this.#refusal = await loadRefusal().catch(() => null);
    if (this.#view && this.#refusal !== null) this.show(this.#view);
  }

  /** @param {string} action */
  #open(action) {
    this.#close("");
    const view = this.#view;
    if (!action || view?.sensor === undefined) return;
    const { name, sensor, finding, nameOf } = view;
    const successor = action === "rename" ? successorOf(view) : undefined;
    const members = finding?.troubled.length ? finding.troubled : finding?.sensors.map((s) => s.id);
    const all = action !== "rename" && members?.includes(sensor) ? members : [];
    this.#target = { action, network: name, sensor: successor?.formerly ?? sensor, all };
    // Otherwise the card would move on to the next worst sensor.
    amend({ sensor, alert: finding?.id ?? view.incident?.id });

    const [time, end] = defaultTimes(action, view);
    const values = { time, end, to: successor?.id ?? "", note: "", choice: action };
    for (const [key, value] of Object.entries(values)) field(key).value = value;
    const asked = { time: isReport || end, end, to: action === "rename", all: all.length > 1 };
    for (const [key, shown] of Object.entries(asked)) {
      field(key).disabled = !shown;
      field(key).closest("label")?.toggleAttribute("hidden", !shown);
    }
    field("all").checked = Boolean(finding?.swap);
    setText(byId("action-count"), `All ${counted(all.length, "sensor")} of this incident`);
    const pattern = /[*?]/.test(sensor) && action !== "rename";
    setText(
      byId("action-effect"),
      `${kindName(action)}: ${nameOf(this.#target.sensor)}. ${EFFECTS[action]}` +
        (pattern ? " Its id holds * or ?, so this also applies to every id that it matches." : ""),
    );
    setText(field("send"), kindName(action));
    this.#button(action)?.setAttribute("aria-pressed", "true");
    byId("action-form").hidden = false;
    this.#showRows();
    if (!isReport) field(asked.to ? "to" : "note").focus();
  }

  /** @param {string} action */
  #button(action) {
    return this.#buttons.find((button) => button.dataset.action === action);
  }

  #cancel() {
    this.#close("");
    (isReport ? field("choice") : this.#button(this.#target.action))?.focus();
  }

  /** @param {string} result */
  #close(result) {
    byId("action-form").hidden = true;
    field("choice").value = "";
    for (const button of this.#buttons) button.setAttribute("aria-pressed", "false");
    setText(byId("action-result"), result);
  }

  get #annotations() {
    const { action, network, sensor, all } = this.#target;
    const [time, end, to, note] = ["time", "end", "to", "note"].map((key) => field(key).value);
    const sensors = all.length > 1 && field("all").checked ? all : [sensor];
    return sensors.map((id) => ({ time, end, network, sensor: id, action, to, note }));
  }

  #showRows() {
    setText(byId("action-row"), d3.csvFormat(this.#annotations, COLUMNS));
  }

  async #send() {
    field("send").disabled = true;
    setText(byId("action-result"), "Sending…");
    try {
      const problem = await sendAnnotations(this.#annotations);
      if (problem) setText(byId("action-result"), `Not sent: ${problem}`);
      else this.#close("Sent to the job.");
    } catch (error) {
      if (!(error instanceof NoAnswer)) throw error;
      setText(byId("action-result"), "lrss does not answer, so this may not have been sent.");
    } finally {
      field("send").disabled = false;
    }
  }
}

/**
 * The newcomer that lrss takes for a silent sensor, if the chosen sensor is either of them.
 * @param {View} view
 */
function successorOf({ incidents, sensor }) {
  return incidents
    .flatMap(({ sensors }) => sensors)
    .find(({ id, formerly }) => formerly !== null && (id === sensor || formerly === sensor));
}

/**
 * Live, no time means now. In a replay, an incident can be answered once it has been raised.
 * @param {string} action
 * @param {View} view
 */
function defaultTimes(action, { finding, at, network: { summary }, overview }) {
  const visit = action === "maintenance";
  const length = Math.max(VISIT_MS, 4 * summary.step);
  if (overview.feed) {
    const behind = isStale(summary, overview) && !summary.stopped;
    const now = behind ? summary.last : Math.max(summary.last, overview.feed.now);
    return ["", visit ? isoTime(60_000 * Math.ceil((now + length) / 60_000)) : ""];
  }
  const time = (visit ? finding?.since : finding?.time) ?? at ?? summary.last;
  const end = finding ? (finding.until ?? summary.last + summary.step) : time + length;
  return [isoTime(time), visit ? isoTime(end) : ""];
}
