// The charge that is left. It follows the queue from the service's last word, so it is right with no signal too.

/** @import { Stop } from "../shared/types.js" */
/** @import { Model } from "./model.js" */
import { leadsToBase } from "../shared/stops.js";
import { setOffOf, shiftInForce } from "./model.js";

/** A worker that is recalled at the last moment sets off in the next whole second or two. */
const SLACK_MILLIS = 3000;

/**
 * @param {Model} model
 * @param {number} now
 * @returns {{ full: number, left: number, flatAt: number | null } | null} in seconds; it has no `flatAt` at the base
 */
export function chargeOf(model, now) {
  const { battery, queue = [] } = shiftInForce(model) ?? {};
  if (!battery) return null;
  const full = battery.enduranceSeconds;
  let left = battery.leftSeconds;
  let flatAt = battery.flatAt ? Date.parse(battery.flatAt) : null;
  let since = model.heardAt;
  for (const item of queue) {
    const done = model.deeds.find(({ kind, stop }) => kind === "done" && stop?.taskId === item.taskId);
    const arrival = Math.min(Date.parse(item.start), done?.at ?? Infinity);
    if (!done && now < setOffOf(item)) break;
    if (leadsToBase(item)) {
      const hasArrived = done || (since < arrival && arrival <= now);
      if (flatAt !== null && hasArrived) [left, flatAt] = [(flatAt - arrival) / 1000, null];
      if (done && item.stop === "RECHARGE") left = full;
    } else if (item.lat !== undefined && (item.lat !== battery.lat || item.lon !== battery.lon)) {
      flatAt ??= Math.max(since, setOffOf(item)) + 1000 * left;
    }
    if (done) since = Math.max(since, done.at);
    else if (item.stop !== "BREAK") break;
  }
  return { full, left: Math.max(0, flatAt === null ? left : Math.min(full, (flatAt - now) / 1000)), flatAt };
}

/**
 * Whether the battery will be flat before the worker is at its base.
 * @param {Stop} item
 * @param {ReturnType<typeof chargeOf>} charge
 */
export function fallsShort(item, charge) {
  return leadsToBase(item) && Date.parse(item.start) > (charge?.flatAt ?? Infinity) + SLACK_MILLIS;
}
