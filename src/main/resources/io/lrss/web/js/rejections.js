// The most recent rejected records, with their reasons.

/** @import { Rejection } from "./types.js" */
import { byId, make, setText } from "./dom.js";

/** @param {Rejection[]} rejections */
export function showRejections(rejections) {
  const reasons = d3
    .groups(rejections, (rejection) => rejection.reason)
    .map(([reason, all]) => `${all.length} ${reason}`);
  setText(byId("rejected-count"), reasons.length ? `most recent: ${reasons.join(", ")}` : "none");
  d3.select(byId("rejections"))
    .selectAll("li")
    .data(rejections, (rejection) => rejection.id)
    .join((enter) => enter.append(item));
}

/** @param {Rejection} rejection */
function item({ reason, detail, place, payload }) {
  return make(
    "li",
    "",
    make("p", "", make("span", "badge", reason), detail),
    make("p", "quiet", place),
    payload && make("pre", "", payload),
  );
}
