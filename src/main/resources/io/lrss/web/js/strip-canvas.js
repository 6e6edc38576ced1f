// Paints the rows of the strip that are in sight. Each state has a shape as well as a colour.

/** @import { Row } from "./strip-rows.js" */
import { timeLabels, timeTicks } from "./chart.js";
import { colour } from "./dom.js";

export const AXIS_HEIGHT = 20;
export const ROW_HEIGHT = 13;
const MAX_ROW_HEIGHT = 22;
const FONT = "11px system-ui, sans-serif";

/**
 * The bars that make up each state, as shares of a row from its top. Later states are painted over
 * earlier ones, and marks.css draws the same shapes in the key.
 * @type {Record<string, [from: number, to: number][]>}
 */
const BARS = {
  unchecked: [[0, 1]],
  filled: [[0.65, 1]],
  flagged: [[0.5, 1]],
  maintenance: [
    [0.15, 0.4],
    [0.6, 0.85],
  ],
  changed: [[0, 0.45]],
  silent: [
    [0, 0.18],
    [0.82, 1],
  ],
  stuck: [[0.3, 0.7]],
  faulty: [[0, 1]],
};

/**
 * @typedef {object} Scene
 * @property {Row[]} rows
 * @property {number[]} times where each column starts, and where the last one ends
 * @property {string | undefined} selected
 * @property {number | null} marker
 * @property {{row: number, column: number} | null} cursor
 */

export class StripCanvas {
  #frame;
  #canvas;
  /** From a time to a pixel, as last painted. */
  x = d3.scaleUtc();
  rowHeight = ROW_HEIGHT;

  /** @param {HTMLElement} frame scrolls, with the canvas stuck to its top */
  constructor(frame) {
    this.#frame = frame;
    this.#canvas = frame.appendChild(document.createElement("canvas"));
  }

  /** @param {Scene} scene */
  paint(scene) {
    const { rows, times } = scene;
    const { clientWidth: width, clientHeight: height } = this.#frame;
    const ctx = this.#canvas.getContext("2d");
    if (!ctx || width === 0) return;
    const bottom = height - AXIS_HEIGHT;
    const fitting = Math.floor(bottom / rows.length);
    this.rowHeight = Math.max(ROW_HEIGHT, Math.min(MAX_ROW_HEIGHT, fitting));
    const hidden = Math.max(0, rows.length * this.rowHeight - bottom);
    this.#frame.style.setProperty("--hidden", `${hidden}px`);
    this.#canvas.style.height = `${height}px`;
    this.#canvas.width = Math.round(width * devicePixelRatio);
    this.#canvas.height = Math.round(height * devicePixelRatio);
    ctx.scale(devicePixelRatio, devicePixelRatio);
    ctx.textBaseline = "middle";
    ctx.font = `600 ${FONT}`;
    const longest = d3.greatest(rows, ({ name }) => name.length)?.name ?? "";
    const left = Math.min(0.36 * width, Math.ceil(1.08 * ctx.measureText(longest).width) + 12);
    this.x.domain([times[0], times[times.length - 1]]).range([left, width - 4]);

    const { scrollTop } = this.#frame;
    const last = Math.min(rows.length, Math.ceil((scrollTop + bottom) / this.rowHeight));
    for (let i = Math.max(0, Math.floor(scrollTop / this.rowHeight)); i < last; i++) {
      ctx.save();
      ctx.translate(0, i * this.rowHeight - scrollTop);
      this.#paintLabel(ctx, rows[i], rows[i].id === scene.selected);
      this.#paintSpells(ctx, rows[i], times);
      if (scene.cursor?.row === i) this.#paintCursor(ctx, times[scene.cursor.column]);
      ctx.restore();
    }
    const end = Math.min(bottom, rows.length * this.rowHeight);
    ctx.clearRect(0, end, width, height);
    this.#paintAxis(ctx, end, width);
    const marker = this.x(scene.marker ?? NaN);
    ctx.fillStyle = colour("ink");
    if (marker >= left) ctx.fillRect(Math.round(marker), 0, 1, end);
  }

  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {Row} row
   * @param {boolean} selected
   */
  #paintLabel(ctx, { name, firing }, selected) {
    const room = this.x.range()[0];
    ctx.fillStyle = colour("accent");
    if (selected) ctx.fillRect(0, 0, 3, this.rowHeight - 2);
    ctx.fillStyle = colour(selected ? "accent" : firing ? "ink" : "quiet");
    ctx.font = firing || selected ? `600 ${FONT}` : FONT;
    ctx.fillText(shortened(ctx, name, room - 10), 6, this.rowHeight / 2 - 0.5);
  }

  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {Row} row
   * @param {number[]} times
   */
  #paintSpells(ctx, { spells }, times) {
    const height = this.rowHeight - 2;
    const byState = d3.group(spells, ({ state }) => state);
    const calm = spells.filter(({ state }) => state !== "absent" && state !== "silent");
    /** @param {Row["spells"]} some @param {[number, number][]} bars @param {number} least */
    const fill = (some, bars, least) => {
      ctx.beginPath();
      for (const { from, to } of some) {
        const start = this.x(times[from]);
        const width = Math.max(least, this.x(times[to]) - start);
        for (const [top, end] of bars) {
          ctx.rect(start, Math.round(top * height), width, Math.round((end - top) * height));
        }
      }
      ctx.fill();
    };
    ctx.fillStyle = colour("fine");
    fill(calm, [[0, 1]], 0);
    for (const [state, bars] of Object.entries(BARS)) {
      if (!byState.has(state)) continue;
      ctx.fillStyle = colour(state);
      // A short incident must stay visible, but scattered fills must not look like an outage.
      fill(byState.get(state) ?? [], bars, ["filled", "flagged"].includes(state) ? 0.6 : 2);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {number} time
   */
  #paintCursor(ctx, time) {
    ctx.strokeStyle = colour("ink");
    ctx.lineWidth = 1.5;
    ctx.strokeRect(Math.round(this.x(time)) - 2.5, -0.5, 6, this.rowHeight - 1);
  }

  /**
   * @param {CanvasRenderingContext2D} ctx
   * @param {number} top
   * @param {number} width
   */
  #paintAxis(ctx, top, width) {
    const [from, to] = this.x.domain().map(Number);
    const ticks = timeTicks(from, to, width - this.x.range()[0]);
    ctx.font = FONT;
    ctx.fillStyle = colour("quiet");
    timeLabels(ticks).forEach((label, i) => {
      const [x, length] = [this.x(ticks[i]), ctx.measureText(label).width];
      ctx.fillRect(Math.round(x), top, 1, 4);
      ctx.fillText(label, Math.min(x - length / 2, width - length), top + 12);
    });
  }
}

/**
 * Cuts out the middle, since names tend to differ at either end.
 * @param {CanvasRenderingContext2D} ctx
 * @param {string} text
 * @param {number} room
 */
function shortened(ctx, text, room) {
  const letters = [...text];
  let result = text;
  for (let half = Math.min(30, letters.length >> 1); half > 0; half--) {
    if (ctx.measureText(result).width <= room) break;
    result = `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
  }
  return result;
}
