// The rejected records: a hint at the top, and each reason's total with its latest examples.

/** @import { Example, Rejection } from "./types.js" */
import { byId, changed, make, setText } from "./dom.js";
import { counted, moment } from "./words.js";

const ADVICE = new Map([
  ["malformed", "lrss inspect shows how a message is read."],
  ["invalid", "lrss inspect shows where it looks for the time, the names and the values."],
  ["late", "--lateness sets how long a step waits."],
  ["conflict", "Two sensors may share an id."],
  ["bad-clock", "Check the sender's clock."],
]);

byId("rejected-link").addEventListener("click", () => {
  byId("rejected").setAttribute("open", "");
  byId("rejected").querySelector("summary")?.focus();
  byId("rejected").scrollIntoView();
});

/** @param {Rejection[]} reasons */
export function showRejections(reasons) {
  const totals = reasons.map(({ reason, count }) => `${count.toLocaleString("en")} ${reason}`);
  const all = d3.sum(reasons, ({ count }) => count);
  const last = d3.max(reasons, (reason) => reason.last);
  setText(byId("rejected-count"), totals.join(", ") || "none");
  byId("rejected-hint").hidden = all === 0;
  setText(
    byId("rejected-total"),
    `lrss could not use ${counted(all, "record")} (${totals.join(", ")})` +
      (last === undefined ? "." : `, most recently at ${moment(last)}.`),
  );
  d3.select(byId("rejections"))
    .selectChildren("li")
    .data(reasons, (reason) => reason.reason)
    .join("li")
    .filter((reason, i, items) => changed(items[i], reason))
    .each((reason, i, items) => /** @type {Element} */ (items[i]).replaceChildren(...of(reason)));
}

/** @param {Rejection} rejection */
function of({ reason, count, first, last, examples }) {
  const span =
    first === null || last === null || count === 1
      ? ""
      : ` from ${moment(first)} to ${moment(last)}`;
  const heading = `${counted(count, "record")}${span}. ${ADVICE.get(reason) ?? ""}`;
  return [
    make("p", "", make("span", "badge", reason), heading),
    make("ul", "", ...examples.map(example)),
  ];
}

/** @param {Example} record */
function example({ detail, place, payload, cut, time }) {
  return make(
    "li",
    "",
    make("p", "", detail),
    make("p", "quiet", time === null ? place : `${moment(time)} · ${place}`),
    payload && make("pre", "", payload),
    cut ? make("p", "quiet cut", "Only the first 1,024 bytes are kept.") : "",
  );
}
