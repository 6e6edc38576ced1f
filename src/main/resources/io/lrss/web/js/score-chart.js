// The change score through time, with the topology alerts on it.

/** @import { View } from "./view.js" */
import { Chart } from "./chart.js";
import { choose } from "./choice.js";
import { byId, colour, setText } from "./dom.js";
import { figure, momentAfter } from "./words.js";

export class ScoreChart {
  /** @type {View | null} */
  #view = null;
  /** @type {number | null} */
  #hovered = null;
  #chart = new Chart(byId("score"), {
    series: [
      { stroke: () => colour("accent"), width: 1.5, points: { show: false } },
      { stroke: () => colour("quiet"), width: 1, dash: [4, 4], points: { show: false } },
    ],
    range: (_, low, high) => [Math.min(0, low), 1.12 * high || 1],
    // A clear change scores hundreds, which would flatten the threshold and all that came before.
    compressed: true,
    underlay: (plot) => {
      this.#drawWarmUp(plot);
      this.#drawAlerts(plot);
    },
    onHover: (index) => {
      this.#hovered = index;
      this.#showReadout();
    },
    onClick: (time) => this.#open(time),
  });

  /** @param {View} view */
  show(view) {
    this.#view = view;
    const { times, values, thresholds } = view.network.scores;
    this.#chart.show(view.name, [times, values, thresholds], view.marker);
    this.#showReadout();
  }

  get #changes() {
    return this.#view?.network.incidents.filter(({ kind }) => kind === "topology-change") ?? [];
  }

  #showReadout() {
    const scores = this.#view?.network.scores;
    const index = this.#hovered ?? -1;
    const [time, value] = [scores?.times.at(index), scores?.values.at(index)];
    setText(
      byId("score-readout"),
      time == null || value == null
        ? ""
        : `${figure(value, 3)} at ${momentAfter(time, scores?.times[0] ?? time)}`,
    );
  }

  /** @param {number} clicked */
  #open(clicked) {
    const times = this.#view?.network.scores.times ?? [];
    const reach = ((times.at(-1) ?? 0) - times[0]) / 40;
    const near = this.#changes.filter(
      ({ since, resolved }) =>
        since - reach <= clicked && clicked <= (resolved ?? Infinity) + reach,
    );
    const incident = d3.least(near, ({ time }) => Math.abs(time - clicked));
    if (incident) choose({ alert: incident.id, sensor: undefined, at: undefined });
  }

  /** @param {uPlot} plot */
  #drawWarmUp(plot) {
    const { ctx, bbox } = plot;
    const { times = [], values = [] } = this.#view?.network.scores ?? {};
    const end = times[values.findIndex((value) => value !== null)] ?? times.at(-1);
    const width = Math.min(bbox.width, plot.valToPos(end, "x", true) - bbox.left);
    if (!(width > 0)) return;
    ctx.save();
    ctx.fillStyle = colour("wash");
    ctx.fillRect(bbox.left, bbox.top, width, bbox.height);
    if (width > 60 * devicePixelRatio) {
      ctx.fillStyle = colour("quiet");
      ctx.font = `${11 * devicePixelRatio}px system-ui, sans-serif`;
      ctx.textAlign = "center";
      ctx.textBaseline = "bottom";
      ctx.fillText("warm-up", bbox.left + width / 2, bbox.top + bbox.height - 4 * devicePixelRatio);
    }
    ctx.restore();
  }

  /** @param {uPlot} plot */
  #drawAlerts(plot) {
    const { ctx, bbox } = plot;
    const unit = devicePixelRatio;
    /** @param {number} time */
    const x = (time) => plot.valToPos(time, "x", true);
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, 0, bbox.width, bbox.top + bbox.height);
    ctx.clip();
    for (const incident of this.#changes) {
      const [start, raised] = [x(incident.since), x(incident.time)];
      const end = incident.resolved === null ? bbox.left + bbox.width : x(incident.resolved);
      const size = unit * (incident === this.#view?.incident ? 7 : 4.5);
      ctx.fillStyle = colour("changed-wash");
      ctx.fillRect(start, bbox.top, end - start, bbox.height);
      ctx.fillStyle = colour("changed");
      ctx.fillRect(raised - unit / 2, bbox.top, unit, bbox.height);
      ctx.beginPath();
      ctx.moveTo(raised, bbox.top + unit);
      ctx.lineTo(raised - size, bbox.top - 1.3 * size);
      ctx.lineTo(raised + size, bbox.top - 1.3 * size);
      ctx.fill();
    }
    ctx.restore();
  }
}
