// What the detail shows of a task, a site or a visit, and its buttons.

/** @import { Reading, Subject, TaskView } from "../shared/types.js" */
/** @import { Offer } from "./detail.js" */
import { now } from "../shared/clock.js";
import { clock, clockAndSpan, minutes } from "../shared/dom.js";
import { distance } from "../shared/places.js";
import { factsOf, linkTo, timed, titled } from "./parts.js";
import { cancel, doersOf, isLive, makeUrgent, markDone, move, reopen, skipVisit } from "./task-actions.js";
import { editTask } from "./task-form.js";
import { historyInWords, standingOf, URGENT } from "./words.js";

/** @param {TaskView} task */
export function titleOf(task) {
  return `${task.repeatSeconds ? "Site" : task.seriesId ? "Visit" : "Task"} ${task.taskId}`;
}

/**
 * The same buttons in any state, so that none slides under the pointer.
 * @param {TaskView} task
 * @param {Subject} subject
 * @returns {Offer[]}
 */
export function offersFor(task, subject) {
  const live = isLive(task);
  /** @type {Offer} */
  const done = ["Mark done", doersOf(task).length > 0, () => markDone(subject)];
  // A visit has its site's content.
  if (task.seriesId) return [done, ["Skip this visit", live, () => skipVisit(subject)]];
  return [
    ["Edit", live, () => editTask(subject)],
    ["Make urgent", live && task.priority !== URGENT, () => makeUrgent(subject)],
    ["Move", live && task.readings === 1, () => move(subject)],
    ...(task.repeatSeconds ? [] : [done]),
    ["Reopen", !live && task.durationSeconds !== undefined, () => reopen(subject)],
    [task.repeatSeconds ? "Cancel site" : "Cancel task", live, () => cancel(subject)],
  ];
}

/** @param {Partial<Reading>} reading */
function lineOfReading({ workerId, end = "", result, metersAway }) {
  const away = metersAway === undefined ? "" : `, from ${distance(metersAway)} away`;
  return timed(end, `${result ?? "No result"} (${workerId}${away})`);
}

/** @param {TaskView} task */
export function bodyOf(task) {
  const slot = task.start ? task : task.tentative;
  const link = (/** @type {"task" | "worker"} */ kind, /** @type {string | undefined} */ id) =>
    id && linkTo({ kind, id });
  const made = (task.eachReading ?? [task]).filter(
    ({ state, workerId, end }) => state === "COMPLETED" && workerId && end,
  );
  const chance = task.chanceOnTime === undefined ? "" : `, ${Math.round(100 * task.chanceOnTime)}% likely to be met`;
  return [
    element("p", "", standingOf(task)),
    task.payload ? element("div", "payload", task.payload) : "",
    factsOf({
      Deadline: task.deadline && (isLive(task) ? clockAndSpan(task.deadline, now()) + chance : clock(task.deadline)),
      Worker: link("worker", slot?.workerId),
      When: slot?.start && slot.end && `${clock(slot.start)} to ${clock(slot.end)}`,
      Site: link("task", task.seriesId),

      "Next visit": link("task", task.nextVisit?.taskId),
      Every: task.repeatSeconds && minutes(task.repeatSeconds),
      Until: task.repeatUntil && clock(task.repeatUntil),
      After: link("task", task.after),
      Takes: task.durationSeconds && minutes(task.durationSeconds),
      Priority: task.priority === URGENT ? "Urgent" : task.priority,
      "Not before": task.notBefore && clock(task.notBefore),
      Sensors: task.sensors?.join(", "),
      "Only for": task.assignTo,
      Readings: task.readings !== 1 && task.readings,
      Place: task.lat !== undefined && `${task.lat}, ${task.lon}`,
    }),
    ...titled(task.lastResults ? "Last results" : "Results", (task.lastResults ?? made).map(lineOfReading)),
    ...titled("Results that did not count", (task.lateResults ?? []).map(lineOfReading)),
    ...titled(
      "History",
      historyInWords(task).map((line) => timed(...line)),
    ),
  ];
}
