// Keeps a delay, or a break that is to follow a task, in step with the service.

/** @import { Fate } from "../shared/types.js" */
/** @import { Model } from "./model.js" */
import { now } from "../shared/clock.js";
import { called } from "../shared/stops.js";
import { beFree, record, takeBreak } from "./deeds.js";
import { isUnderway, pauseWords, tell } from "./model.js";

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
    model.pause =
      freeAt && head && !head.stop && isUnderway(head, now())
        ? { taskId: head.taskId, lateUntil: freeAt, freeAt }
        : null;
  } else if (head?.taskId !== pause.taskId) {
    model.pause = null;
    if (!freeAt) return;
    const fate = worker?.about?.find(({ taskId }) => taskId === pause.taskId);
    const mayComeBack = pause.stop ? fate?.fate === "REVOKED" : isOnlyTakenBack(fate);
    record(model, pause.thenBreak && !mayComeBack ? takeBreak(model) : beFree());
    const what = pause.thenBreak ? `Your ${pauseWords(model).noun} after` : "“Running late” for";
    const why = pause.stop ? "the plan has changed" : "the task was taken back";
    if (mayComeBack)
      tell(model, { text: `${what} ${called(pause)} no longer holds, since ${why}.`, good: Boolean(pause.stop) });
  }
}

/** @param {Fate} [fate] */
function isOnlyTakenBack(fate) {
  return (
    fate?.fate === "HELD" ||
    (/^(REVISED|TIMED_OUT)$/.test(fate?.reason ?? "") && !fate?.moved && fate?.state === "WAITING")
  );
}
