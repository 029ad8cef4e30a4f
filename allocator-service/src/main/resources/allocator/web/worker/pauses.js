// Keeps a delay, or a break that is to follow a task, in step with the service.

/** @import { Fate } from "../shared/types.js" */
/** @import { Model } from "./model.js" */
import { now } from "../shared/clock.js";
import { beFree, record, takeBreak } from "./deeds.js";
import { isUnderway, tell } from "./model.js";

/** @param {Model} model just after a look-up */
export function followPause(model) {
  const { pause, worker, deeds } = model;
  if (deeds.length > 0) return;
  const freeAt = worker?.state === "ONLINE" && worker.freeAt ? Date.parse(worker.freeAt) : undefined;
  const head = worker?.queue[0];
  // A look-up leaves out a time that has passed.
  const stands = pause !== null && (freeAt ? freeAt === pause.freeAt : Number(pause.freeAt) <= now() + 2000);
  if (!stands) {
    // It was stated elsewhere, as on another phone. To the service it makes the running task due later.
    model.pause = freeAt && head && isUnderway(head, now()) ? { taskId: head.taskId, lateUntil: freeAt, freeAt } : null;
  } else if (head?.taskId !== pause.taskId) {
    model.pause = null;
    if (!freeAt) return;
    const mayComeBack = isOnlyTakenBack(worker?.about?.find(({ taskId }) => taskId === pause.taskId));
    record(model, pause.thenBreak && !mayComeBack ? takeBreak() : beFree());
    const what = pause.thenBreak ? "Your break after" : "“Running late” for";
    if (mayComeBack) tell(model, { text: `${what} ${pause.taskId} no longer holds, since the task was taken back.` });
  }
}

/** @param {Fate} [fate] */
function isOnlyTakenBack(fate) {
  return (
    fate?.fate === "HELD" ||
    (/^(REVISED|TIMED_OUT)$/.test(fate?.reason ?? "") && !fate?.moved && fate?.state === "WAITING")
  );
}
