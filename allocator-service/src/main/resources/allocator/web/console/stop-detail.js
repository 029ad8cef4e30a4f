// What the detail shows of a stop, and the one thing that a dispatcher can do to it.

/** @import { StopKind, Subject, TaskView } from "../shared/types.js" */
/** @import { Offer } from "./detail.js" */
import { Refusal } from "../shared/api.js";
import { iso, now } from "../shared/clock.js";
import { confirm } from "../shared/dialogs.js";
import { clock } from "../shared/dom.js";
import { called, headingOf } from "../shared/stops.js";
import { apply, attempt, lookUp } from "./attempts.js";
import { factsOf, linkTo } from "./parts.js";
import { standingOf } from "./words.js";

const EFFECTS = {
  BREAK: "The break counts as taken, and is not planned again.",
  RECHARGE: "The worker then counts as being at the base, with a full battery.",
  RETURN: "The worker then counts as being at the base.",
};

/**
 * @param {Subject} subject whose detail gets the report
 * @param {string} workerId
 * @param {{ taskId: string, stop: StopKind }} item
 */
export async function markStopDone(subject, workerId, item) {
  const { taskId, stop } = item;
  const name = `${called(item)} of ${workerId}`;
  if (!(await confirm(`Mark ${name} done?`, EFFECTS[stop], "It is done"))) return;
  const run = async () => {
    const { worker } = await lookUp({ ...subject, id: workerId });
    await apply(subject, { type: "TaskCompleted", workerId, taskId });
    if ((await lookUp({ ...subject, id: taskId })).task?.state !== "COMPLETED")
      throw new Refusal(409, "the plan has changed meanwhile");
    // The time that was granted for this stop would otherwise keep the worker idle.
    if (worker?.freeAt && stop !== "BREAK")
      await apply(subject, { type: "WorkerStatus", workerId, freeAt: iso(now()) });
  };
  await attempt(subject, {
    what: `mark ${name} done`,
    run,
    holds: ({ task }) => task?.state === "COMPLETED",
    done: `${headingOf(stop)} of ${workerId} is marked done.`,
  });
}

/** @param {TaskView} task */
export function titleOf({ stop = "BREAK", workerId }) {
  return `${headingOf(stop)}${workerId ? ` of ${workerId}` : ""}`;
}

/**
 * @param {TaskView} task
 * @param {Subject} subject
 * @returns {Offer[]}
 */
export function offersFor({ taskId, stop = "BREAK", workerId = "", state }, subject) {
  return [["Mark done", state === "ASSIGNED", () => markStopDone(subject, workerId, { taskId, stop })]];
}

/** @param {TaskView} task */
export function bodyOf(task) {
  const { workerId, start, end, lat, lon } = task;
  return [
    element("p", "", standingOf(task)),
    factsOf({
      Worker: workerId && linkTo({ kind: "worker", id: workerId }),
      When: start && end && (start === end ? clock(start) : `${clock(start)} to ${clock(end)}`),
      Base: lat !== undefined && `${lat}, ${lon}`,
    }),
  ];
}
