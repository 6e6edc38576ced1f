// One sensor's readings against its denoised line and, during a fault, against what was expected.

/** @import { Series } from "./types.js" */
/** @import { View } from "./view.js" */
import { Chart, dots, line } from "./chart.js";
import { byId, colour, setText } from "./dom.js";
import { figure, instant, moment, stateOf } from "./words.js";

/** The bands reach this many standard errors to either side. */
const BAND = 2;

/** QARTOD's words. A missing reading needs none. */
const FLAGS = new Map([
  [2, "not evaluated"],
  [3, "suspect"],
  [4, "bad"],
]);

/** @typedef {(number | null)[]} Column */
/** @typedef {Record<"raw" | "values" | "filled" | "expected" | "low" | "high", Column>} Columns */

export class SensorChart {
  /** @type {View | null} */
  #view = null;
  /** @type {number[]} */
  #times = [];
  #columns = columnsOf(undefined, [0, 0]);
  /** @type {Series["flags"]} */
  #flags = [];
  #first = 0;
  /** @type {number | null} */
  #hovered = null;
  #chart = new Chart(byId("readings"), {
    series: [
      // The band's edges are series only so that the scale has room for them.
      line("card", 0),
      line("card", 0),
      dots("edge", "edge", 3.5),
      line("accent", 1.5),
      { ...line("ink", 1.5), dash: [5, 3] },
      dots("filled", "card", 5),
    ],
    group: "sensor",
    underlay: (plot) => {
      shadeIncidents(plot, this.#view, this.#view?.sensor);
      this.#drawBand(plot);
    },
    onHover: (index) => {
      this.#hovered = index;
      this.#showReadout();
    },
  });

  /**
   * @param {View} view
   * @param {string} subject a zoom lasts while this stays the same
   * @param {[number, number]} span the first step to draw, and the one after the last
   */
  show(view, subject, span) {
    this.#view = view;
    this.#times = view.readings?.times.slice(...span) ?? [];
    const series = view.readings?.series.find(({ id }) => id === view.sensor);
    this.#columns = columnsOf(series, span);
    [this.#flags, this.#first] = [series?.flags ?? [], span[0]];
    const { low, high, raw, values, expected, filled } = this.#columns;
    this.#chart.show(subject, [this.#times, low, high, raw, values, expected, filled], view.marker);
    for (const [key, column] of Object.entries({ values, expected, filled, low })) {
      byId(`key-${key}`).hidden = column.every((value) => value === null);
    }
    this.#showReadout();
  }

  /** @param {uPlot} plot */
  #drawBand(plot) {
    const { low, high } = this.#columns;
    const { ctx, bbox } = plot;
    const xs = this.#times.map((time) => plot.valToPos(time, "x", true));
    const least = Math.max(devicePixelRatio, (d3.median(d3.pairs(xs, (a, b) => b - a)) ?? 0) / 2);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.beginPath();
    d3
      .area(
        (/** @type {number} */ x, i) =>
          x + (low[i - 1] == null ? -least : 0) + (low[i + 1] == null ? least : 0),
        (_, i) => plot.valToPos(low[i] ?? 0, "y", true),
        (_, i) => plot.valToPos(high[i] ?? 0, "y", true),
      )
      .defined((_, i) => low[i] !== null)
      .context(ctx)(xs);
    // A lone step has no area, so it gets a bar.
    xs.forEach((x, i) => {
      if (low[i] === null || low[i - 1] != null || low[i + 1] != null) return;
      const [top, bottom] = [high[i], low[i]].map((value) => plot.valToPos(value ?? 0, "y", true));
      ctx.rect(x - least, top, 2 * least, bottom - top);
    });
    ctx.fillStyle = colour("band");
    ctx.fill();
    ctx.restore();
  }

  #showReadout() {
    const [times, at] = [this.#times, this.#view?.at ?? null];
    const { raw, values, filled, expected, high } = this.#columns;
    const i = this.#hovered ?? (at === null ? times.length - 1 : d3.bisectCenter(times, at));
    if (times[i] === undefined) return setText(byId("sensor-readout"), "");
    const middle = expected[i] ?? filled[i];
    const error = middle === null || high[i] === null ? "" : ` ± ${figure(high[i] - middle, 2)}`;
    let second = values[i] === null ? "" : `, denoised ${figure(values[i])}`;
    if (middle !== null) {
      second = `, ${expected[i] === null ? "filled in" : "expected"} ${figure(middle)}${error}`;
    }
    const time = this.#hovered === null ? moment(times[i]) : instant(times[i]);
    const run = this.#flags.find(({ from, to }) => from <= this.#first + i && this.#first + i < to);
    if (run && FLAGS.has(run.flag)) second += `, flagged ${FLAGS.get(run.flag)} (${run.reason})`;
    setText(
      byId("sensor-readout"),
      `${time}: ${raw[i] === null ? "no reading" : `read ${figure(raw[i])}`}${second}`,
    );
  }
}

/**
 * @param {Series | undefined} series
 * @param {[number, number]} span
 * @returns {Columns}
 */
function columnsOf(series, [first, end]) {
  /** @returns {Column} */
  const nothing = () => Array(end - first).fill(null);
  const [filled, expected, low, high] = d3.range(4).map(nothing);
  /** @type {(column: Column, step: number, value: number | null, error: number | null) => void} */
  const put = (column, step, value, error) => {
    if (step < first || step >= end || value === null) return;
    column[step - first] = value;
    low[step - first] = error === null ? null : value - BAND * error;
    high[step - first] = error === null ? null : value + BAND * error;
  };
  series?.filled.forEach((step, i) => put(filled, step, series.values[step], series.errors[i]));
  series?.expected.forEach((point) => put(expected, ...point));
  const raw = series?.raw.slice(first, end) ?? nothing();
  return {
    raw,
    values: series?.values.slice(first, end) ?? nothing(),
    filled,
    expected,
    low,
    high,
  };
}

/**
 * Tints a chart from the onset of each of a sensor's incidents to its end.
 * @param {uPlot} plot
 * @param {View | null} view
 * @param {string | undefined} sensor
 */
export function shadeIncidents(plot, view, sensor) {
  const { ctx, bbox } = plot;
  /** @param {number} time */
  const x = (time) =>
    Math.max(bbox.left, Math.min(bbox.left + bbox.width, plot.valToPos(time, "x", true)));
  ctx.save();
  ctx.globalAlpha = 0.09;
  const own = view?.incidents.filter(({ sensors }) => sensors.some(({ id }) => id === sensor));
  for (const [state, incidents] of d3.group(own ?? [], stateOf)) {
    if (state === "fine") continue;
    ctx.beginPath();
    for (const { since, until } of incidents.filter(({ outcome }) => outcome !== "dismissed")) {
      ctx.rect(x(since), bbox.top, x(until ?? Number.MAX_SAFE_INTEGER) - x(since), bbox.height);
    }
    ctx.fillStyle = colour(state);
    ctx.fill();
  }
  ctx.restore();
}
