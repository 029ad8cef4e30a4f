// Between a task and the text in its form's fields, and what an edit would lead to.

/** @import { TaskView } from "../shared/types.js" */
import { clock, minutes } from "../shared/dom.js";
import { angleIn } from "./coordinates.js";

/** @typedef {Record<string, string>} Texts */

const TIMES = ["notBefore", "deadline", "repeatUntil"];
const PLAIN = ["taskId", "lat", "lon", "priority", "readings", "assignTo", "after", "payload"];

/** @param {string} [time] */
function localInputOf(time) {
  const date = new Date(time ?? 0);
  return time ? new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16) : "";
}

/**
 * @param {Record<string, any>} task
 * @returns {Texts}
 */
export function textsOf(task) {
  return Object.fromEntries([
    // A field for text changes its line ends.
    ...PLAIN.map((name) => [name, String(task[name] ?? "").replace(/\r\n?/g, "\n")]),
    ...TIMES.map((name) => [name, localInputOf(task[name])]),
    ...["durationSeconds", "repeatSeconds"].map((name) => [
      name,
      task[name] ? String(Number((task[name] / 60).toFixed(2))) : "",
    ]),
    ["sensors", JSON.stringify((task.sensors ?? []).toSorted())],
  ]);
}

/** @type {(name: string, text: string) => unknown} */
function valueOf(name, text) {
  if (text.trim() === "") return null;
  if (name === "sensors") return JSON.parse(text);
  if (name.endsWith("Seconds")) return Math.max(1, Math.round(60 * Number(text)));
  if (TIMES.includes(name)) return new Date(text).toISOString();
  if (name === "lat" || name === "lon") return angleIn(text)?.degrees;
  return name === "priority" || name === "readings"
    ? Number(text)
    : name === "payload" || name === "assignTo"
      ? text
      : text.trim();
}

/**
 * Returns the fields that differ, with null for one that was emptied.
 * @param {Texts} opened
 * @param {Texts} typed
 * @returns {Record<string, any>}
 */
export function changesBetween(opened, typed) {
  const changed = Object.entries(typed).filter(([name, text]) => text !== opened[name]);
  return Object.fromEntries(changed.map(([name, text]) => [name, valueOf(name, text)]));
}

/**
 * Whether the task already has these values.
 * @param {Record<string, any>} task
 * @param {Record<string, any>} changes
 */
export function hasValues(task, changes) {
  const [is, wanted] = [textsOf(task), textsOf({ priority: 0, readings: 1, ...task, ...changes })];
  return Object.keys(changes).every((name) => is[name] === wanted[name]);
}

/**
 * Returns the field that cannot be sent, and why.
 * @param {Texts} texts
 * @returns {[field: string, words: string] | null}
 */
export function faultIn({ taskId, lat, lon, payload, readings, assignTo, after, durationSeconds, repeatSeconds }) {
  if (Number(readings) > 1 && assignTo.trim())
    return ["assignTo", "Several readings need several workers, so it cannot be only for one."];
  if (after.trim() && after.trim() === taskId.trim()) return ["after", "A task cannot come after itself."];
  if (repeatSeconds && Number(repeatSeconds) < Number(durationSeconds))
    return ["repeatSeconds", "A site cannot be read more often than a reading takes."];
  if (taskId.trim() === "") return ["taskId", "Give the task an id."];
  if (new Blob([payload]).size > 4096) return ["payload", "The note is too long. Shorten it to about 4,000 letters."];
  if ((lat + lon).trim() === "") return null;
  if (!(Math.abs(angleIn(lat)?.degrees ?? NaN) <= 90))
    return [
      "lat",
      "The latitude must be from -90 to 90. You can paste a pair such as 45.0703, 7.6869, or a map link that holds one.",
    ];
  return Math.abs(angleIn(lon)?.degrees ?? NaN) <= 180 ? null : ["lon", "The longitude must be from -180 to 180."];
}

/** @param {TaskView} task */
export function holdersOf(task) {
  const parts = task.eachReading ?? [task.nextVisit ?? task];
  return parts.filter(({ state, workerId }) => state === "ASSIGNED" && workerId);
}

/**
 * Returns what a dispatcher should know before these changes are saved.
 * @param {TaskView | null} task as it is now
 * @param {Record<string, any>} changes
 * @param {number} now
 */
export function warningsFor(task, changes, now) {
  const { deadline, notBefore, durationSeconds = 0, repeatUntil, assignTo } = { ...task, ...changes };
  const touches = (/** @type {string[]} */ ...names) => names.some((name) => name in changes);
  const [due, opens] = [Date.parse(deadline ?? ""), Date.parse(notBefore ?? "")];
  const holders = task ? holdersOf(task) : [];
  const losers = holders.filter(
    ({ workerId, start = "", end = "" }) =>
      touches("lat", "lon", "durationSeconds", "sensors") ||
      (touches("deadline") && due < Date.parse(end) && !(due >= Date.parse(task?.deadline ?? ""))) ||
      (touches("notBefore") && opens > Date.parse(start)) ||
      (touches("assignTo") && assignTo && assignTo !== workerId),
  );
  const isKept = holders.length > 0 && losers.length === 0;
  const warnings = [];
  if (
    touches("deadline", "notBefore", "durationSeconds") &&
    !isKept &&
    due < Math.max(now, opens || 0) + 1000 * durationSeconds
  ) {
    const cause = due <= now ? "has passed" : `leaves less than the ${minutes(durationSeconds)} that the task takes`;
    warnings.push(`The deadline, ${clock(due)}, ${cause}. The task will expire at once.`);
  }
  if (touches("repeatUntil") && Date.parse(repeatUntil ?? "") <= now)
    warnings.push("That end has passed, so the site will end at once.");
  const fate = warnings.length > 0 ? "" : ", and planned anew";
  if (losers.length > 0)
    warnings.push(`It is taken from ${losers.map(({ workerId }) => workerId).join(" and ")}${fate}.`);
  if (
    task?.eachReading?.some(({ state }) => state === "COMPLETED") &&
    touches("lat", "lon", "durationSeconds", "sensors", "payload")
  )
    warnings.push("The readings that were made no longer count towards it.");
  return warnings;
}
