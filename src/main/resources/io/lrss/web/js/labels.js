// Chooses which sensors get a label, and on which side, so that no label covers another.

/** @typedef {{id: string, x: number, y: number, text: string, strong: boolean, large: boolean}} Label */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

const FONT = "11px system-ui, sans-serif";
const HEIGHT = 13;
const LONGEST = 20;
/** Square pixels for each sensor in view, below which only the strong labels are drawn. */
const ROOM = 3000;

const ruler = document.createElement("canvas").getContext("2d");

/**
 * @param {Label[]} wanted at their sensors' positions, the most important first
 * @param {number} width
 * @param {number} height
 * @returns {Label[]} at the start of their baselines
 */
export function placeLabels(wanted, width, height) {
  const inView = wanted.filter(({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= height);
  const crowded = inView.length * ROOM > width * height;
  const dots = inView.map(({ x, y }) => box(x - 4, y - 4, 8, 8));
  /** @type {Box[]} */
  const taken = [];
  return inView.flatMap((label) => {
    if (crowded && !label.strong) return [];
    const letters = [...label.text];
    const text =
      letters.length > LONGEST ? `${letters.slice(0, LONGEST - 1).join("")}…` : label.text;
    const length = measure(text, label.strong);
    const gap = label.large ? 13 : 8;
    const free = [
      box(label.x + gap, label.y - HEIGHT / 2, length, HEIGHT),
      box(label.x - gap - length, label.y - HEIGHT / 2, length, HEIGHT),
      box(label.x - length / 2, label.y - gap - HEIGHT + 2, length, HEIGHT),
      box(label.x - length / 2, label.y + gap - 2, length, HEIGHT),
    ].filter((side) => side.left >= 0 && side.right <= width && !overlaps(side, taken));
    const best = free.find((side) => !overlaps(side, dots)) ?? (label.strong ? free[0] : undefined);
    if (!best) return [];
    taken.push(best);
    return [{ ...label, text, x: best.left, y: best.bottom - 2.5 }];
  });
}

/**
 * @param {string} text
 * @param {boolean} strong
 */
function measure(text, strong) {
  if (!ruler) return 7 * text.length;
  ruler.font = strong ? `600 ${FONT}` : FONT;
  return ruler.measureText(text).width;
}

/**
 * @param {number} left
 * @param {number} top
 * @param {number} width
 * @param {number} height
 * @returns {Box}
 */
function box(left, top, width, height) {
  return { left, top, right: left + width, bottom: top + height };
}

/**
 * @param {Box} a
 * @param {Box[]} others
 */
function overlaps(a, others) {
  return others.some(
    (b) => a.left < b.right + 3 && b.left < a.right + 3 && a.top < b.bottom && b.top < a.bottom,
  );
}
