// One sensor's raw readings against its denoised line, and its neighbours.

/** @import { View } from "./view.js" */
import { Chart } from "./chart.js";
import { amend, chosen, linkTo } from "./choice.js";
import { byId, changed, colour, setText } from "./dom.js";
import { saveDenoised } from "./downloads.js";
import { LinkList } from "./link-list.js";
import { loadReadings } from "./source.js";
import { DRAWN_NEIGHBOURS } from "./view.js";
import { counted, figure, instant, moment } from "./words.js";

/** Pixels for each step, at which a raw reading can still be told from the denoised line. */
const STEP_WIDTH = 5;

export class SensorPanel {
  #select = /** @type {HTMLSelectElement} */ (byId("sensor"));
  #withNeighbours = /** @type {HTMLInputElement} */ (byId("with-neighbours"));
  #neighbours = new LinkList(byId("neighbours"));

  #allSteps = false;
  /** The indices of the first and the last step in the chart. */
  #first = 0;
  #last = 0;
  /** @type {View | null} */
  #view = null;
  /** @type {number | null} */
  #hovered = null;
  #chart = new Chart(byId("readings"), {
    series: [
      ...d3.range(DRAWN_NEIGHBOURS).map(() => line("edge", 0.7)),
      dots("edge", "edge", 4),
      line("accent", 1.6),
      dots("alert", "card", 7),
    ],
    onHover: (index) => {
      this.#hovered = index;
      this.#showReadout();
    },
  });

  constructor() {
    this.#select.addEventListener("change", () => amend({ sensor: this.#select.value }));
    this.#withNeighbours.addEventListener("change", () => this.#view && this.show(this.#view));
    byId("all-steps").addEventListener("click", () => {
      this.#allSteps = !this.#allSteps;
      byId("all-steps").setAttribute("aria-pressed", String(this.#allSteps));
      if (this.#view) this.show(this.#view);
    });
    byId("save-denoised").addEventListener("click", async () => {
      const name = this.#view?.name ?? "";
      const readings = await loadReadings(name, []);
      if (readings) saveDenoised(name, readings);
    });
  }

  /** @param {View} view */
  show(view) {
    this.#view = view;
    this.#showChoice(view);
    this.#showChart(view);
    this.#showNeighbours(view);
    this.#showReadout();
  }

  /** @param {string | undefined} id */
  #series(id) {
    return this.#view?.readings?.series.find((series) => series.id === id);
  }

  /** @param {View} view */
  #showChoice({ sensors, sensor, graph, nameOf }) {
    const options = sensors.map((id) => [nameOf(id) === id ? id : `${nameOf(id)} (${id})`, id]);
    // Replacing the options would close the list while the user has it open.
    if (changed(this.#select, options)) {
      this.#select.replaceChildren(...options.map(([text, id]) => new Option(text, id)));
    }
    if (this.#select.value !== sensor) this.#select.value = sensor ?? "";
    const status = graph?.status[graph.nodes.indexOf(sensor ?? "")] ?? "active";
    byId("sensor-status").hidden = status === "active";
    setText(byId("sensor-status"), status);
  }

  /** @param {View} view */
  #showChart({ name, readings, sensor, neighbours, marker }) {
    const times = readings?.times ?? [];
    byId("save-denoised").title =
      `Every sensor over the last ${counted(times.length, "step")}, which is what this page holds`;
    const nothing = times.map(() => null);
    const { values = nothing, raw = nothing, filled = [] } = this.#series(sensor) ?? {};
    /** @type {(number | null)[]} */
    const marks = [...nothing];
    for (const index of filled) marks[index] = values[index];
    const others = d3
      .range(DRAWN_NEIGHBOURS)
      .map(
        (i) => (this.#withNeighbours.checked && this.#series(neighbours[i]?.id)?.values) || nothing,
      );
    const span = this.#allSteps
      ? times.length
      : Math.round(byId("readings").clientWidth / STEP_WIDTH);
    // A sensor that has long been silent is shown where its line ends.
    const middle =
      marker === null ? values.findLastIndex((value) => value !== null) : d3.bisect(times, marker);
    this.#first = Math.max(0, Math.min(times.length - span, middle - (span >> 1)));
    this.#last = Math.min(times.length, this.#first + span) - 1;
    /** @template T @param {T[]} column */
    const cut = (column) => column.slice(this.#first, this.#first + span);
    const columns = [...others, raw, values, marks].map(cut);
    this.#chart.show(`${this.#allSteps} ${marker} ${name}`, [cut(times), ...columns], marker);
  }

  /** @param {View} view */
  #showNeighbours({ neighbours, nameOf }) {
    byId("no-neighbours").hidden = neighbours.length > 0;
    this.#neighbours.show(
      neighbours.map(({ id, weight }) => ({
        key: id,
        href: linkTo({ ...chosen(), sensor: id }),
        current: false,
        cells: [
          { kind: "name", text: nameOf(id) },
          { kind: "bar", share: weight / neighbours[0].weight },
          { kind: "quiet", text: weight.toFixed(2) },
        ],
      })),
    );
  }

  #showReadout() {
    const series = this.#series(this.#view?.sensor);
    const index = this.#hovered === null ? this.#last : this.#first + this.#hovered;
    const time = this.#view?.readings?.times.at(index);
    setText(
      byId("sensor-readout"),
      series && time !== undefined
        ? `raw ${figure(series.raw.at(index))}, denoised ${figure(series.values.at(index))} at ${this.#hovered === null ? moment(time) : instant(time)}`
        : "",
    );
  }
}

/**
 * @param {string} stroke
 * @param {number} width
 * @returns {uPlot.Series}
 */
function line(stroke, width) {
  return { stroke: () => colour(stroke), width, points: { show: false } };
}

/**
 * @param {string} stroke
 * @param {string} fill
 * @param {number} size
 * @returns {uPlot.Series}
 */
function dots(stroke, fill, size) {
  return {
    paths: () => null,
    points: { show: true, size, width: 1, stroke: () => colour(stroke), fill: () => colour(fill) },
  };
}
