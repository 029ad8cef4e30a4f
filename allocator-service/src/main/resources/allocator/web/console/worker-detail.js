// What the detail shows of a worker, and its buttons.

/** @import { Stop, Subject, WorkerView } from "../shared/types.js" */
/** @import { Offer } from "./detail.js" */
import { now } from "../shared/clock.js";
import { clock, clockAndSpan, minutes } from "../shared/dom.js";
import { invite } from "./invite.js";
import { factsOf, lineOf, titled } from "./parts.js";
import { markDone } from "./task-actions.js";
import { changeSensors, endShift, grantTime, hear, revoke } from "./worker-actions.js";
import { standingOf } from "./words.js";

/**
 * @param {WorkerView} worker
 * @param {Subject} subject
 * @returns {Offer[]}
 */
export function offersFor(worker, subject) {
  const online = worker.state === "ONLINE";
  const [task] = worker.queue;
  return [
    ["Mark done", task !== undefined, () => markDone({ ...subject, kind: "task", id: task.taskId }, worker.workerId)],
    ["10 more min", task !== undefined, () => grantTime(subject)],
    ["Is back", online && Boolean(worker.silent || (worker.freeAt && !task)), () => hear(subject)],
    ["Change sensors", online, () => changeSensors(subject)],
    ["End shift", online, () => endShift(subject)],
    ["New link", true, () => invite(worker.workerId)],
    ["Revoke link", true, () => revoke(subject)],
  ];
}

/** @param {Stop} stop */
function lineOfStop({ taskId, start, end, deadline }) {
  const words = `${clock(start)} to ${clock(end)}${deadline ? `, due ${clock(deadline)}` : ""}`;
  return lineOf({ kind: "task", id: taskId }, words, Date.parse(end) > Date.parse(deadline ?? ""));
}

/** @param {WorkerView} worker */
export function bodyOf(worker) {
  const { shift, position, timeOutAt, late } = worker;
  const limit = shift?.maxExtensionSeconds === undefined ? "Yes" : `Up to ${minutes(shift.maxExtensionSeconds)}`;
  return [
    element("p", "", standingOf(worker)),
    factsOf({
      Shift: shift && `${clock(shift.start)} to ${clock(shift.endedAt ?? shift.onlineUntil)}`,
      Sensors: shift && (shift.sensors.join(", ") || "None"),
      "Can stay": shift?.possibility !== undefined && (shift.willing ? limit : "No"),
      "Last position": position && clockAndSpan(position.time, now()),
      "Task goes back": late && timeOutAt && clockAndSpan(timeOutAt, now()),
    }),
    ...titled("Assigned", worker.queue.map(lineOfStop)),
    ...titled("Planned, and may change", (worker.tentative ?? []).map(lineOfStop)),
  ];
}
