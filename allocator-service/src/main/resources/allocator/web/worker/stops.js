// What the card of a stop says.

/** @import { Stop } from "../shared/types.js" */
/** @import { Item } from "./model.js" */
import { clock, minutes } from "../shared/dom.js";
import { isUnderway, setOffOf } from "./model.js";
import { secondsOf } from "./words.js";

export const DONE_LABELS = { BREAK: "End the break now", RECHARGE: "Recharged", RETURN: "I am at the base" };

/**
 * @param {Stop} item
 * @param {number} now
 */
export function titleOf(item, now) {
  const { taskId, stop, end, travelSeconds } = item;
  // A break behind a late task starts later, and only the service knows when.
  if (stop === "BREAK") return Date.parse(end) > now ? `Break until ${clock(end)}` : "Break";
  if (stop === "RECHARGE") return travelSeconds ? "Go to base and recharge" : "Recharge at the base";
  return stop ? "Return to base" : taskId;
}

/**
 * @param {Item} item
 * @param {number} now
 * @returns {string[]}
 */
export function aboutStop(item, now) {
  const { stop, start, end, travelSeconds, breaks = [] } = item;
  const length = minutes(secondsOf(item));
  if (stop === "BREAK")
    return [`${length}${Date.parse(end) > now ? ` from ${clock(start)}` : ""}, wherever you are. It ends by itself.`];
  const leave = isUnderway(item, now) ? "" : `Leave at ${clock(setOffOf(item))}. `;
  const charging = secondsOf(item) > 0 ? `Recharge for ${length}, until ${clock(end)}.` : "";
  return [
    travelSeconds ? `${leave}Be there at ${clock(start)}, after ${minutes(travelSeconds)} on the way.` : "",
    stop === "RECHARGE" ? charging : "",
    ...breaks.map((each) => `Take your break meanwhile, from ${clock(each.start)} until ${clock(each.end)}.`),
  ];
}
