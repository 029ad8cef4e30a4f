// What the page says of a task that changed or went. It never passes on the API's own words.

/** @import { Fate, Stop, WorkerView } from "../shared/types.js" */
import { clock, minutes } from "../shared/dom.js";
import { placeOf, wayBetween } from "../shared/places.js";

export const URGENT = 9;

/** @type {Record<string, string>} */
const TAKEN_BACK = {
  REVISED: "was changed, and is not yours for now",
  DELAYED: "was taken back, since you could not start it in time",
  WORKER_OFFLINE: "was taken back, since your shift was ended",
  SHIFT_SHORTENED: "was taken back, since it no longer fits your shift",
  EXTENSION_WITHDRAWN: "was taken back, since you are not staying that long",
  MISSING_SENSOR: "was taken back, since you no longer have a sensor that it needs",
  OUT_OF_REACH: "was taken back, since it now lies outside your area",
  DECLINED: "was declined in your name",
  TIMED_OUT: "ran out of time, and was taken back",
};

/** @param {Stop} stop */
export function secondsOf({ start, end }) {
  return (Date.parse(end) - Date.parse(start)) / 1000;
}

/**
 * Returns words that follow the task's id.
 * @param {Fate | undefined} known
 */
export function whatBecameOf(known) {
  const { fate, state, moved, reason = "" } = known ?? {};
  if (fate === "COMPLETED") return "was marked done for you";
  if (fate === "ASSUMED") return "counts as done, since its planned time is over";
  if (state === "CANCELLED") return "was cancelled";
  if (state === "COMPLETED") return "was done by someone else";
  return moved ? "was moved to another worker" : (TAKEN_BACK[reason] ?? "is no longer yours");
}

/**
 * The service gives one reason for a delay, a break and a battery. Returns words that follow the task's id, unless only
 * a delay can have taken it.
 * @param {WorkerView | null} worker
 * @param {boolean} recalled whether the worker was sent to its base as the task went
 */
export function whyDelayed(worker, recalled) {
  if (recalled) return "was taken back, since your battery would not last for it and the way to the base";
  if (worker?.battery) return "was taken back, since your time or your battery no longer covers it";
  return worker?.shift?.breaks?.length ? "was taken back, since there is no longer time for it" : null;
}

/** @param {Fate | undefined} known */
export function whyDoneFailed(known) {
  if (known?.state === "CANCELLED") return "the task had been cancelled";
  if (known?.state === "COMPLETED") return "someone else had done it";
  return known && known.fate !== "UNKNOWN" ? "the task had been changed" : "the service no longer knows this task";
}

/**
 * Returns a sentence for each difference: in the work itself, and in its terms.
 * @param {Stop} was
 * @param {Stop} is
 */
export function changesBetween(was, is) {
  if (was.revision === is.revision) return { work: [], terms: [] };
  const [from, to] = [placeOf(was), placeOf(is)];
  const moved = from && to ? `Its place is now ${wayBetween(from, to)} of where it was.` : "";
  const urgency = is.priority === URGENT ? "It is now urgent." : `Its priority is now ${is.priority ?? 0}.`;
  /** @type {(field: keyof Stop, words: string) => string[]} */
  const of = (field, words) => (String(was[field] ?? "") === String(is[field] ?? "") ? [] : [words]);
  return {
    work: [
      ...(was.lat === is.lat && was.lon === is.lon
        ? []
        : [moved || (to ? "It now has a place." : "It now has no place.")]),
      ...of("payload", "Its instructions are new."),
      ...of("sensors", `It now needs ${is.sensors.join(", ") || "no sensor"}.`),
      ...(secondsOf(was) === secondsOf(is) ? [] : [`It now takes ${minutes(secondsOf(is))}.`]),
    ],
    terms: [
      ...of("deadline", is.deadline ? `Its deadline is now ${clock(is.deadline)}.` : "It now has no deadline."),
      ...of("priority", urgency),
    ],
  };
}
