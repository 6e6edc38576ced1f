// Every sensor against time. The pointer or the keyboard opens a sensor at a moment.

/** @import { Row } from "./strip-rows.js" */
/** @import { View } from "./view.js" */
import { choose } from "./choice.js";
import { byId, setText } from "./dom.js";
import { AXIS_HEIGHT, ROW_HEIGHT, StripCanvas } from "./strip-canvas.js";
import { ROWS_IN_SIGHT, spellAt, stripRows } from "./strip-rows.js";
import { isReport } from "./source.js";
import { counted, moment, stateOf } from "./words.js";

/** The pointer catches a short incident from this many pixels away. */
const REACH = 3;

/** @type {Record<string, string>} */
const WORDS = {
  absent: "no value",
  unchecked: "not checked",
  maintenance: "in maintenance",
  filled: "filled in",
  changed: "neighbours changed",
};

export class StripPanel {
  #frame = byId("strip");
  #canvas = new StripCanvas(this.#frame);
  /** @type {View | null} */
  #view = null;
  /** @type {Row[]} */
  #rows = [];
  /** @type {{id: string, time: number} | null} */
  #cursor = null;

  constructor() {
    const frame = this.#frame;
    frame.addEventListener("scroll", () => this.#paint());
    frame.addEventListener("mousemove", (event) => this.#point(event));
    frame.addEventListener("mouseleave", () => this.#moveTo(undefined, 0));
    frame.addEventListener("blur", () => this.#moveTo(undefined, 0));
    frame.addEventListener("click", (event) => {
      this.#point(event);
      this.#open();
    });
    frame.addEventListener("keydown", (event) => this.#walk(event));
    new ResizeObserver(() => this.#paint()).observe(frame);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#paint());
  }

  /** @param {View} view */
  show(view) {
    const moved = view.name !== this.#view?.name || view.sensor !== this.#view.sensor;
    this.#view = view;
    this.#rows = view.strip ? stripRows(view.strip, view) : [];
    const inSight = Math.min(ROWS_IN_SIGHT, this.#rows.length);
    this.#frame.style.minHeight = `${inSight * ROW_HEIGHT + AXIS_HEIGHT}px`;
    this.#frame.hidden = this.#rows.length === 0;
    this.#frame.setAttribute("aria-label", `${counted(this.#rows.length, "sensor")} through time`);
    showCut(view);
    this.#paint();
    if (moved) this.#scrollTo(this.#rows.findIndex(({ id }) => id === view.sensor));
  }

  get #times() {
    return this.#view?.strip?.times ?? [];
  }

  /** @param {number} time */
  #columnAt(time) {
    return Math.max(0, Math.min(this.#times.length - 1, d3.bisectRight(this.#times, time)) - 1);
  }

  /** The cursor holds a sensor and a time, because rows and columns shift as steps arrive. */
  get #cell() {
    const row = this.#rows.findIndex(({ id }) => id === this.#cursor?.id);
    return row < 0 || !this.#cursor ? null : { row, column: this.#columnAt(this.#cursor.time) };
  }

  #paint() {
    const [view, rows, times, cursor] = [this.#view, this.#rows, this.#times, this.#cell];
    if (!view) return;
    this.#canvas.paint({ rows, times, cursor, selected: view.sensor, marker: view.marker });
    let text = rows.length > ROWS_IN_SIGHT ? `${counted(rows.length, "sensor")}, worst first` : "";
    if (rows.length === 0)
      text = times.length ? "No sensor passes the filter" : "No steps are held";
    if (cursor) {
      const { state } = spellAt(rows[cursor.row], cursor.column);
      text = `${rows[cursor.row].name}: ${WORDS[state] ?? state} at ${moment(times[cursor.column])}`;
    }
    setText(byId("strip-readout"), text);
  }

  /**
   * @param {Row | undefined} row
   * @param {number} column
   */
  #moveTo(row, column) {
    this.#cursor = row ? { id: row.id, time: this.#times[column] } : null;
    this.#paint();
  }

  /** @param {MouseEvent} event */
  #point(event) {
    const [x, y] = d3.pointer(event, this.#frame);
    const onAxis = y > this.#frame.clientHeight - AXIS_HEIGHT;
    const row = this.#rows[Math.floor((y + this.#frame.scrollTop) / this.#canvas.rowHeight)];
    if (!row || onAxis) return this.#moveTo(undefined, 0);
    // A sensor's name stands for its newest step.
    if (x < this.#canvas.x.range()[0] - REACH) return this.#moveTo(row, this.#columnAt(Infinity));
    const [first, column, last] = [x - REACH, x, x + REACH].map((pixel) =>
      this.#columnAt(Number(this.#canvas.x.invert(pixel))),
    );
    const near = row.spells.filter(({ from, to }) => from <= last && to > first);
    const worst = d3.greatest(near, ({ state }) => this.#view?.strip?.states.indexOf(state));
    this.#moveTo(row, worst ? Math.max(worst.from, Math.min(worst.to - 1, column)) : column);
  }

  /** @param {KeyboardEvent} event */
  #walk(event) {
    if (event.key === "Enter") return this.#open();
    const newest = this.#columnAt(Infinity);
    const { row, column } = this.#cell ?? {
      row: Math.max(
        0,
        this.#rows.findIndex(({ id }) => id === this.#view?.sensor),
      ),
      column: this.#columnAt(this.#view?.marker ?? Infinity),
    };
    /** @type {Record<string, number[]>} */
    const moves = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      PageUp: [row - ROWS_IN_SIGHT, column],
      PageDown: [row + ROWS_IN_SIGHT, column],
      ArrowLeft: [row, spellAt(this.#rows[row], column - 1).from],
      ArrowRight: [row, Math.min(newest, spellAt(this.#rows[row], column).to)],
      Home: [row, 0],
      End: [row, newest],
    };
    if (!Object.hasOwn(moves, event.key) || event.altKey) return;
    event.preventDefault();
    const next = Math.max(0, Math.min(this.#rows.length - 1, moves[event.key][0]));
    this.#scrollTo(next);
    this.#moveTo(this.#rows[next], moves[event.key][1]);
  }

  /** @param {number} row */
  #scrollTo(row) {
    const { rowHeight } = this.#canvas;
    const { scrollTop, clientHeight } = this.#frame;
    const least = (row + 1) * rowHeight + AXIS_HEIGHT - clientHeight;
    this.#frame.scrollTop = Math.min(row * rowHeight, Math.max(least, scrollTop));
  }

  #open() {
    const cell = this.#cell;
    if (!cell) return;
    const [row, time] = [this.#rows[cell.row], this.#times[cell.column]];
    const { state } = spellAt(row, cell.column);
    const incident = this.#view?.incidents.find(
      (one) =>
        stateOf(one) === state &&
        !["fine", "changed"].includes(state) &&
        one.since <= time &&
        time < (one.resolved ?? Infinity) &&
        one.sensors.some(({ id }) => id === row.id),
    );
    choose({ sensor: row.id, at: String(time), alert: incident?.id });
    byId("readings").scrollIntoView({ block: "nearest" });
  }
}

/** @param {View} view */
function showCut({ network: { steps, stepsCut }, strip }) {
  const text = isReport
    ? `The first ${counted(stepsCut, "step")} of ${steps.toLocaleString("en")} did not fit into ` +
      "this report. The replay's other files are complete."
    : `This page holds the ${counted(steps - stepsCut, "step")} ` +
      `since ${moment(strip?.times[0] ?? 0)}.`;
  setText(byId("strip-note"), stepsCut > 0 ? text : "");
}
