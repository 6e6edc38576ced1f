// A uPlot time chart that follows its frame's size and the colour scheme, and keeps a user's zoom.

import { colour } from "./dom.js";

const FONT = "11px system-ui, sans-serif";

/** uPlot's code for a scale that is about linear up to the knee, and logarithmic beyond it. */
const ARCSINH = 4;
const KNEE = 20;

/** @type {uPlot.Axis} */
const compressedTicks = {
  splits: (_, __, from, to) =>
    to < 2 * KNEE
      ? d3.ticks(from, to, 3)
      : [0, ...d3.range(1, Math.log10(to)).map((power) => 10 ** power)],
  filter: (_, ticks) => ticks,
};

export class Chart {
  #plot;
  #zoomed = false;
  #subject = "";
  /** @type {number | null} */
  #marker = null;

  /**
   * @param {HTMLElement} frame
   * @param {object} parts
   * @param {uPlot.Series[]} parts.series
   * @param {(index: number | null) => void} parts.onHover
   * @param {uPlot.Range.Function} [parts.range] of the y axis
   * @param {boolean} [parts.compressed] whether the y axis turns logarithmic for high values
   * @param {(plot: uPlot) => void} [parts.underlay] draws behind the series
   * @param {(time: number) => void} [parts.onClick]
   */
  constructor(frame, { series, onHover, range = snug, compressed, underlay, onClick }) {
    const grid = { stroke: () => colour("rule"), width: 1 };
    const axis = { stroke: () => colour("quiet"), font: FONT, ticks: { show: false }, gap: 4 };
    /** @type {uPlot.Options} */
    const options = {
      width: 300,
      height: 150,
      ms: 1,
      padding: [10, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false } },
      scales: {
        x: { time: false },
        y: { range, ...(compressed && { distr: ARCSINH, asinh: KNEE }) },
      },
      axes: [
        { ...axis, size: 22, grid: { show: false }, splits: timeTicks, values: timeLabels },
        {
          ...axis,
          grid,
          space: 28,
          values: valueLabels,
          size: labelRoom,
          ...(compressed && compressedTicks),
        },
      ],
      series: [{}, ...series],
      hooks: {
        drawClear: [(plot) => underlay?.(plot)],
        draw: [(plot) => this.#drawMarker(plot)],
        setCursor: [(plot) => onHover(plot.cursor.idx ?? null)],
        setSelect: [(plot) => (this.#zoomed ||= plot.select.width > 0)],
      },
    };
    const plot = new uPlot(options, [[], ...series.map(() => [])], frame);
    plot.over.addEventListener("dblclick", () => (this.#zoomed = false));
    plot.over.addEventListener("click", (event) => onClick?.(plot.posToVal(event.offsetX, "x")));
    new ResizeObserver(() => {
      if (frame.clientWidth) plot.setSize({ width: frame.clientWidth, height: frame.clientHeight });
    }).observe(frame);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
    this.#plot = plot;
  }

  /**
   * @param {string} subject a zoom lasts while this stays the same
   * @param {uPlot.AlignedData} data
   * @param {number | null} marker a time to mark with a line
   */
  show(subject, data, marker) {
    this.#zoomed &&= subject === this.#subject;
    this.#subject = subject;
    this.#marker = marker;
    this.#plot.setData(data, !this.#zoomed);
    if (this.#zoomed) this.#plot.redraw();
  }

  /** @param {uPlot} plot */
  #drawMarker(plot) {
    const { left, top, width, height } = plot.bbox;
    const x = plot.valToPos(this.#marker ?? NaN, "x", true);
    if (!(x >= left && x <= left + width)) return;
    plot.ctx.save();
    plot.ctx.fillStyle = colour("ink");
    plot.ctx.fillRect(Math.round(x), top, devicePixelRatio, height);
    plot.ctx.restore();
  }
}

/** @type {uPlot.Range.Function} */
function snug(_, low, high) {
  const margin = 0.08 * (high - low) || 0.05 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

/** @type {(plot: uPlot, axis: number, from: number, to: number) => number[]} */
function timeTicks(plot, _, from, to) {
  const count = Math.max(2, plot.bbox.width / devicePixelRatio / 110);
  return d3.utcTicks(new Date(from), new Date(to), count).map(Number);
}

/** @type {(plot: uPlot, ticks: number[]) => string[]} */
function timeLabels(_, ticks) {
  return ticks.map((tick) => {
    const date = new Date(tick);
    if (tick % 1000) return d3.utcFormat("%S.%L")(date);
    if (tick % 60_000) return d3.utcFormat("%H:%M:%S")(date);
    if (tick % 86_400_000) return d3.utcFormat("%H:%M")(date);
    if (ticks.some((other) => other !== +d3.utcMonth(new Date(other))))
      return d3.utcFormat("%-d %b")(date);
    return d3.utcFormat(date.getUTCMonth() ? "%b" : "%Y")(date);
  });
}

/** @type {(plot: uPlot, ticks: number[]) => string[]} */
function valueLabels(_, ticks) {
  return ticks.map((tick) => d3.format(".9~g")(tick));
}

/** @type {(plot: uPlot, labels: string[] | null) => number} */
function labelRoom(_, labels) {
  return 14 + 7 * (d3.max(labels ?? [], (label) => label.length) ?? 2);
}
