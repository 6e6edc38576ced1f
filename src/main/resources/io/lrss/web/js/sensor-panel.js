// The sensor card: what is wrong with the chosen sensor, and the readings that show it.

/** @import { View } from "./view.js" */
import { amend } from "./choice.js";
import { byId, changed, setText } from "./dom.js";
import { saveDenoised } from "./downloads.js";
import { showFinding } from "./finding.js";
import { NeighbourCharts } from "./neighbour-charts.js";
import { SensorChart } from "./sensor-chart.js";
import { NoAnswer, loadReadings } from "./source.js";
import { counted, label } from "./words.js";

/** Pixels for each step, at which a raw reading can still be told from the denoised line. */
const STEP_WIDTH = 4;
/** Steps that are drawn on either side of an incident, at least. */
const MARGIN_STEPS = 40;
/** Steps of an open incident that are drawn after it was raised, at most. */
const LASTING_STEPS = 300;

export class SensorPanel {
  #select = /** @type {HTMLSelectElement} */ (byId("sensor"));
  #chart = new SensorChart();
  #neighbours = new NeighbourCharts();
  #allSteps = false;
  /** @type {View | null} */
  #view = null;

  constructor() {
    this.#select.addEventListener("change", () => amend({ sensor: this.#select.value }));
    byId("all-steps").addEventListener("click", () => {
      this.#allSteps = !this.#allSteps;
      byId("all-steps").setAttribute("aria-pressed", String(this.#allSteps));
      if (this.#view) this.show(this.#view);
    });
    byId("save-denoised").addEventListener("click", () => this.#view && save(this.#view));
    byId("newest-readings").addEventListener("click", () =>
      amend({ at: String(this.#view?.network.summary.last) }),
    );
  }

  /** @param {View} view */
  show(view) {
    this.#view = view;
    this.#showChoice(view);
    showFinding(view);
    const times = view.readings?.times ?? [];
    byId("save-denoised").title = view.isExcerpt
      ? "The sensors and steps that were kept with this fault"
      : "Every sensor, over the steps that this page holds";
    byId("newest-readings").hidden = !view.isExcerpt;
    setText(byId("sensor-note"), noteOn(view, times));
    /** @type {[number, number]} */
    const span = this.#allSteps ? [0, times.length] : spanOf(view, times);
    const subject = JSON.stringify([this.#allSteps, view.marker, view.name, view.sensor]);
    this.#chart.show(view, subject, span);
    this.#neighbours.show(view, subject, span);
  }

  /** @param {View} view */
  #showChoice({ sensors, sensor, nameOf }) {
    const options = sensors.map((id) => [label(id, nameOf(id)), id]);
    // Replacing the options would close the list while the user has it open.
    if (changed(this.#select, options)) {
      this.#select.replaceChildren(...options.map(([text, id]) => new Option(text, id)));
    }
    if (this.#select.value !== sensor) this.#select.value = sensor ?? "";
  }
}

/**
 * Without a server, there is still what is on the screen.
 * @param {View} view
 */
async function save({ name, readings, isExcerpt, nameOf }) {
  const all = await (isExcerpt ? null : loadReadings(name, []))?.catch((error) => {
    if (!(error instanceof NoAnswer)) throw error;
  });
  const table = all ?? readings;
  if (table) saveDenoised(name, table, nameOf);
}

/**
 * @param {View} view
 * @param {number[]} times
 */
function noteOn({ at, incident, isExcerpt }, times) {
  const wanted = at ?? incident?.time ?? Infinity;
  if (isExcerpt) {
    const held = times[0] <= wanted && wanted <= times[times.length - 1];
    const lead = held ? "" : "That moment is no longer held. ";
    return `${lead}These readings were kept from when the fault was raised.`;
  }
  return wanted < times[0]
    ? `That time lies before the ${counted(times.length, "step")} that this page holds.`
    : "";
}

/**
 * The steps to draw: those around the chosen moment, or the sensor's incident, or the newest.
 * @param {View} view
 * @param {number[]} times
 * @returns {[number, number]}
 */
function spanOf({ readings, sensor, finding, incident, at, marker }, times) {
  const fitting = Math.round(byId("readings").clientWidth / STEP_WIDTH);
  const values = readings?.series.find(({ id }) => id === sensor)?.values ?? [];
  // A sensor that has long been silent is shown where its line ends.
  const newest = values.findLastIndex((value) => value !== null);
  let [first, end] = d3.range(2).fill(marker === null ? newest : d3.bisect(times, marker));
  if (finding && at === null && (finding === incident || !incident)) {
    const [onset, raised, over] = [finding.since, finding.time, finding.resolved ?? Infinity].map(
      (time) => d3.bisect(times, time),
    );
    const last = finding === incident ? Math.min(over, raised + LASTING_STEPS) : over;
    first = onset - Math.max(MARGIN_STEPS, (last - onset) >> 1);
    end = last + MARGIN_STEPS;
  }
  const length = Math.min(times.length, Math.max(fitting, end - first));
  const start = Math.max(0, Math.min(times.length - length, (first + end - length) >> 1));
  return [start, start + length];
}
