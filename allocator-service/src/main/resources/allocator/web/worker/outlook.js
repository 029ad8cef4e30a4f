// What a worker must keep an eye on beside its task: its charge, its next stop, and when to leave for its end place.

/** @import { Standing } from "./standing.js" */
import { byId, clock, clockAndSpan, say } from "../shared/dom.js";
import { chargeInWords, STOP_NAMES } from "../shared/stops.js";
import { setOffOf } from "./model.js";

const LOW_SHARE = 0.2;
const LEAVE_SOON_MILLIS = 600_000;

/**
 * Returns a warning, with a key for its stage, once it is nearly time to leave.
 * @param {Standing} standing
 * @param {number} now
 * @returns {[key: string, words: string] | undefined}
 */
export function leaveWarning({ leaveAt, shift }, now) {
  if (leaveAt === null || !shift || now < leaveAt - LEAVE_SOON_MILLIS) return undefined;
  return now < leaveAt
    ? ["leave soon", `Leave for your end place at ${clockAndSpan(leaveAt, now)}.`]
    : ["leave now", `It is time to leave for your end place. Your shift ends at ${clock(shift.onlineUntil)}.`];
}

/** @param {Standing["charge"]} charge */
function showCharge(charge) {
  byId("battery").hidden = !charge;
  if (!charge) return;
  const { full, left, flatAt } = charge;
  const words = `Battery: ${chargeInWords(left)} left, ${flatAt === null ? "at the base" : `until ${clock(flatAt)}`}`;
  const isFlat = left < 1 && flatAt !== null;
  say("charge", isFlat ? "Battery: flat. Tell your dispatcher." : words, flatAt !== null && left < LOW_SHARE * full);
  /** @type {HTMLMeterElement} */ (byId("gauge")).value = left / full;
}

/**
 * @param {Standing} standing
 * @param {number} now
 */
export function showOutlook(standing, now) {
  const { charge, laterStop, leaveAt } = standing;
  const [, warning = ""] = leaveWarning(standing, now) ?? [];
  const leaving = laterStop?.travelSeconds ? `, leaving at ${clock(setOffOf(laterStop))}` : "";
  const lines = [
    laterStop?.stop ? `Later: ${STOP_NAMES[laterStop.stop]} at about ${clock(laterStop.start)}${leaving}.` : "",
    leaveAt !== null && !warning ? `Leave for your end place by ${clock(leaveAt)}.` : "",
  ].filter(Boolean);
  showCharge(charge);
  say("ahead", lines.join(" "));
  say("leave", warning);
  byId("outlook").hidden = !charge && lines.length === 0;
}
