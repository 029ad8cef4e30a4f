// The API's names and values, as a dispatcher would say them.

/** @import { Change, Happening, TaskView } from "../shared/types.js" */
import { clock, minutes, plain } from "../shared/dom.js";
import { state as shown } from "./state.js";

export const URGENT = 9;

/** @type {Record<string, string>} */
const FIELDS = {
  durationSeconds: "duration",
  lat: "latitude",
  lon: "longitude",
  notBefore: "earliest start",
  assignTo: "worker",
  payload: "note",
  repeatSeconds: "period",
  repeatUntil: "end",
  after: "task before it",
  afterSeconds: "gap after that task",
};

/** @type {Record<string, string>} */
const LOST_BECAUSE = {
  NO_WORKER: "no one was on shift",
  MISSING_SENSOR: "no one had its sensors",
  OUT_OF_REACH: "it was out of reach",
  TOO_LONG: "it fitted no one's shift",
  DEADLINE: "no one could get there in time",
  NO_CAPACITY: "all were busy",
  DECLINED: "it was declined",
  PREDECESSOR_ENDED: "the task before it was lost",
};

/** @type {Record<string, string>} */
const TAKEN_BECAUSE = {
  CANCELLED: "it was cancelled",
  COMPLETED_ELSEWHERE: "someone else had done it",
  WORKER_OFFLINE: "the shift ended",
  SHIFT_SHORTENED: "it no longer fitted the shift",
  MISSING_SENSOR: "a sensor was missing",
  OUT_OF_REACH: "it was out of reach",
  EXTENSION_WITHDRAWN: "the worker could not stay",
  TIMED_OUT: "no report came in time",
  DELAYED: "the worker was delayed",
  REVISED: "it was edited",
};

/** @param {string} words with instants in UTC */
export function inLocalTime(words) {
  return words.replace(/\d{4}-\d\d-\d\dT\d\d:[\d:.]*\dZ/g, clock);
}

/** Leaves out where in a request the service found a fault, since the user made no request by hand. */
export function withoutSource(/** @type {string} */ detail) {
  return inLocalTime(detail.replace(/^.*?(the body|the edited task), line \d+: /, ""));
}

/** An instance of an earlier release gives only the explanation. */
export function standingOf(/** @type {{ words?: string, explanation: string }} */ { words, explanation }) {
  return inLocalTime(words ?? `It ${explanation}.`);
}

/** @param {string} [reason] */
export function whyLost(reason = "") {
  return LOST_BECAUSE[reason] ?? plain(reason);
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} field */
export function nameOf(field) {
  return FIELDS[field] ?? field;
}

/** @type {(field: string, value: unknown) => string} */
function valueOf(field, value) {
  if (value === null || value === undefined || String(value) === "") return field === "assignTo" ? "anyone" : "none";
  if (field.endsWith("Seconds")) return minutes(Number(value));
  if (Array.isArray(value)) return value.join(", ");
  return field === "payload" ? `“${value}”` : inLocalTime(String(value));
}

/** @param {Change[]} changes */
export function changesInWords(changes) {
  return changes
    .map(({ field, from, to }) => `the ${nameOf(field)} from ${valueOf(field, from)} to ${valueOf(field, to)}`)
    .join(", and ");
}

/**
 * Returns a time and a sentence for each step of a task's history.
 * @param {TaskView} task
 * @returns {[time: string, words: string][]}
 */
export function historyInWords({ history, state, readings = 1 }) {
  /** @type {(revocation?: Happening, next?: Happening) => boolean} */
  const isRenewal = (revocation, next) =>
    revocation?.reason === "REVISED" &&
    next?.event === "ASSIGNED" &&
    next.workerId === revocation.workerId &&
    next.time === revocation.time;
  return history.flatMap((each, index) => {
    const { time, event, workerId, by, changes = [] } = each;
    const last = history.slice(0, index).findLast((line) => line.event !== "REVOKED")?.event ?? "";
    const hadEnded = /CANCELLED|EXPIRED/.test(last) || (last === "COMPLETED" && readings === 1);
    const wentOn = /WAITING|ASSIGNED/.test(state) || history.slice(index).some((line) => line.event !== "REVISED");
    if (isRenewal(each, history[index + 1])) return [];
    if (isRenewal(history[index - 1], each)) return [[time, `Stayed with ${workerId}, who was sent the change`]];
    if (event !== "REVISED" || !hadEnded || !wentOn) return [[time, happeningInWords(each, history[index - 1])]];
    return [
      [time, `Reopened${by ? ` by ${by}` : ""}${changes.length > 0 ? `, changing ${changesInWords(changes)}` : ""}`],
    ];
  });
}

/**
 * @param {Happening} happening
 * @param {Happening} [before] the line before it
 */
function happeningInWords({ event, workerId, reason = "", note, by, changes = [] }, before) {
  const isMove =
    reason === "REVISED" && before?.changes?.some(({ field, to }) => field === "assignTo" && to && to !== workerId);
  const byWhom = by ? ` by ${by}` : "";
  const entered = by ? ` (entered by ${by})` : "";
  switch (event) {
    case "PUBLISHED":
      return `Added${byWhom}`;
    case "REVISED":
      if (changes.length === 0) return `Saved again${byWhom}`;
      return `${by ? `${by} changed` : "Changed"} ${changesInWords(changes)}`;
    case "ASSIGNED":
      return `Given to ${workerId}`;
    case "REVOKED":
      if (reason === "DECLINED") return `Declined by ${workerId}${note ? `: “${note}”` : ""}${entered}`;
      // The service gives one reason for both.
      if (reason === "DELAYED" && shown.board?.map.workers.some(({ id, base }) => id === workerId && base))
        return `Taken from ${workerId}, who was delayed or short of charge`;
      return `Taken from ${workerId}, since ${isMove ? "it was moved" : (TAKEN_BECAUSE[reason] ?? plain(reason))}${by ? ` (${by})` : ""}`;
    case "COMPLETED":
      return workerId ? `Done by ${workerId}${entered}` : "Done";
    case "CANCELLED":
      return `Cancelled${byWhom}`;
    default:
      return event === "EXPIRED" ? "Expired" : plain(event);
  }
}
