// What the detail shows of a worker, and its buttons.

/** @import { PlannedStop, Stop, Subject, WorkerView } from "../shared/types.js" */
/** @import { Offer } from "./detail.js" */
import { now } from "../shared/clock.js";
import { clock, clockAndSpan, minutes } from "../shared/dom.js";
import { chargeInWords, headingOf } from "../shared/stops.js";
import { invite } from "./invite.js";
import { factsOf, lineOf, titled } from "./parts.js";
import { markStopDone } from "./stop-detail.js";
import { markDone } from "./task-actions.js";
import { changeSensors, endShift, grantTime, hear, revoke, setCharge } from "./worker-actions.js";
import { standingOf } from "./words.js";

/**
 * @param {WorkerView} worker
 * @param {Subject} subject
 * @returns {Offer[]}
 */
export function offersFor(worker, subject) {
  const online = worker.state === "ONLINE";
  const [task] = worker.queue;
  const done = () =>
    task.stop
      ? markStopDone(subject, worker.workerId, { taskId: task.taskId, stop: task.stop })
      : markDone({ ...subject, kind: "task", id: task.taskId }, worker.workerId);
  /** @type {Offer[]} */
  const ofBattery = worker.battery ? [["Set charge", true, () => setCharge(subject)]] : [];
  return [
    ["Mark done", task !== undefined, done],
    ["10 more min", task !== undefined && task.stop !== "BREAK", () => grantTime(subject)],
    ["Is back", online && Boolean(worker.silent || (worker.freeAt && (!task || task.stop))), () => hear(subject)],
    ...ofBattery,
    ["Change sensors", online, () => changeSensors(subject)],
    ["End shift", online, () => endShift(subject)],
    ["New link", true, () => invite(worker.workerId)],
    ["Revoke link", true, () => revoke(subject)],
  ];
}

/** @param {Stop | PlannedStop} item */
function lineOfItem(item) {
  const { stop, start, end } = item;
  if (!stop) return lineOfTask(/** @type {Stop} */ (item));
  const times = start === end ? `at ${clock(start)}` : `${clock(start)} to ${clock(end)}`;
  return element("li", "", element("strong", "stop", headingOf(stop)), element("span", "", times));
}

/** @param {WorkerView} worker */
function batteryOf({ battery }) {
  if (!battery) return undefined;
  const { leftSeconds, enduranceSeconds, flatAt } = battery;
  if (flatAt && leftSeconds === 0) return `Flat since ${clock(flatAt)}`;
  return `${chargeInWords(leftSeconds)} of ${minutes(enduranceSeconds)}, ${flatAt ? `flat at ${clock(flatAt)}` : "at the base"}`;
}

/** @param {Stop} task */
function lineOfTask({ taskId, start, end, deadline }) {
  const words = `${clock(start)} to ${clock(end)}${deadline ? `, due ${clock(deadline)}` : ""}`;
  return lineOf({ kind: "task", id: taskId }, words, Date.parse(end) > Date.parse(deadline ?? ""));
}

/** @param {WorkerView} worker */
export function bodyOf(worker) {
  const { shift, position, timeOutAt, late, leaveAt, tentative = [], plannedStops = [] } = worker;
  const planned = [...plannedStops, ...tentative].sort((one, other) => Date.parse(one.start) - Date.parse(other.start));
  const limit = shift?.maxExtensionSeconds === undefined ? "Yes" : `Up to ${minutes(shift.maxExtensionSeconds)}`;
  return [
    element("p", "", standingOf(worker)),
    factsOf({
      Shift: shift && `${clock(shift.start)} to ${clock(shift.endedAt ?? shift.onlineUntil)}`,
      Battery: batteryOf(worker),
      "Must leave": leaveAt && `${clockAndSpan(leaveAt, now())}, for the end place`,
      Sensors: shift && (shift.sensors.join(", ") || "None"),
      "Can stay": shift?.possibility !== undefined && (shift.willing ? limit : "No"),
      "Last position": position && clockAndSpan(position.time, now()),
      "Task goes back": late && timeOutAt && clockAndSpan(timeOutAt, now()),
    }),
    ...titled("Assigned", worker.queue.map(lineOfItem)),
    ...titled("Planned, and may change", planned.map(lineOfItem)),
  ];
}
