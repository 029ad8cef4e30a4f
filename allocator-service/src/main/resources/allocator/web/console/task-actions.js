// What a dispatcher does to a task, short of the form.

/** @import { Subject, TaskView } from "../shared/types.js" */
import { Refusal } from "../shared/api.js";
import { iso, now } from "../shared/clock.js";
import { confirm, dialogOf, open } from "../shared/dialogs.js";
import { button, byId, inputOf, onSubmit, say } from "../shared/dom.js";
import { apply, attempt, fetchFor, lookUp, patch } from "./attempts.js";
import { onShift, workerFor } from "./known.js";
import { holdersOf } from "./task-fields.js";
import { editTask } from "./task-form.js";
import { keyOf } from "./messages.js";
import { state } from "./state.js";
import { counted, URGENT } from "./words.js";

const MOST_CHOICES = 12;

/** @type {{ subject: Subject, task: TaskView } | null} what the open dialog is about */
let about = null;

/** @type {Map<string, string>} the results that were typed, until each has been stored */
const results = new Map();

/** @param {{ state: string } | undefined} task */
export function isLive(task) {
  return task?.state === "WAITING" || task?.state === "ASSIGNED";
}

/**
 * Returns those whose word that they did it would count: who has it, and who has had it since its work last changed.
 * @param {TaskView} task
 */
export function doersOf(task) {
  if (task.repeatSeconds || task.state === "COMPLETED" || task.state === "CANCELLED") return [];
  const work = ["lat", "lon", "durationSeconds", "sensors", "payload"];
  const changedAt = task.history.findLastIndex(({ changes }) => changes?.some(({ field }) => work.includes(field)));
  const since = task.history.slice(changedAt + 1);
  const idsOf = (/** @type {string} */ kind) =>
    since.flatMap(({ event, workerId }) => (event === kind && workerId) || []);
  const ids = [...holdersOf(task).map(({ workerId }) => workerId ?? ""), ...idsOf("ASSIGNED").reverse()];
  return [...new Set(ids)].filter((id) => !idsOf("COMPLETED").includes(id));
}

/** @type {(subject: Subject, changes: Record<string, unknown>, what: string, done: string, undo?: () => unknown) => Promise<unknown>} */
const set = (subject, changes, what, done, undo) => {
  const holds = (/** @type {{ task?: Record<string, any> }} */ { task }) =>
    task && Object.entries(changes).every(([name, value]) => (task[name] ?? null) === value);
  // A repeat would add a revision that changes nothing.
  const run = async () => holds(await lookUp(subject)) || patch(subject, changes);
  return attempt(subject, { what, done, holds, run, undo: undo && ["Undo", undo] });
};

/** @param {Subject} subject */
export function makeUrgent(subject) {
  return set(subject, { priority: URGENT }, `make ${subject.id} urgent`, `${subject.id} is now urgent.`);
}

/**
 * @param {Subject} subject
 * @param {string} workerId empty for anyone
 * @param {TaskView} [before]
 * @returns {Promise<unknown>}
 */
export function pin(subject, workerId, before) {
  const holder = before && holdersOf(before)[0]?.workerId;
  const forAnyone = holder ? `for anyone, and stays with ${holder}. To hand it over, name a worker` : "for anyone";
  const done = `${subject.id} is now ${workerId ? `only for ${workerId}` : forAnyone}.`;
  const was = before?.assignTo ?? "";
  return set(
    subject,
    { assignTo: workerId || null },
    `move ${subject.id}`,
    done,
    before && was !== workerId ? () => pin(subject, was) : undefined,
  );
}

/**
 * Returns the tasks that come after this one, however far down its chain.
 * @param {string} taskId
 * @returns {string[]}
 */
function followersOf(taskId) {
  return (state.board?.map.tasks ?? [])
    .filter(({ after }) => after === taskId)
    .flatMap(({ id }) => [id, ...followersOf(id)]);
}

/** @param {Subject} subject */
export async function cancel(subject, isVisit = false) {
  const lost = followersOf(subject.id);
  const words = `${counted(lost.length, "task")} after it will expire too: ${lost.slice(0, 8).join(", ")}.`;
  if (lost.length > 0 && !(await confirm(`Cancel ${subject.id}?`, words, "Cancel it"))) return;
  const run = async () => {
    await apply(subject, { type: "TaskCancelled", taskId: subject.id });
    // A cancel that comes just after an assumed completion only confirms that.
    if ((await lookUp(subject)).task?.state === "COMPLETED") throw new Refusal(409, "it was already done");
  };
  await attempt(subject, {
    what: `cancel ${subject.id}`,
    run,
    holds: ({ task }) => task?.state === "CANCELLED",
    done: `Cancelled ${subject.id}.`,
    undo: isVisit ? undefined : ["Undo", () => reopen(subject)],
  });
}

/** @param {Subject} subject */
export async function skipVisit(subject) {
  if (
    await confirm(
      `Skip ${subject.id}?`,
      "The site is not read until its next visit, and this cannot be undone.",
      "Skip it",
    )
  )
    await cancel(subject, true);
}

/**
 * A task that would end again at once goes to the form first.
 * @param {Subject} subject
 */
export async function reopen(subject) {
  const { task } = await fetchFor(subject);
  if (!task) return;
  const isPast = (/** @type {string | undefined} */ time) =>
    Date.parse(time ?? "") < now() + 1000 * (task.durationSeconds ?? 0);
  if (isPast(task.repeatUntil))
    return editTask(subject, "repeatUntil", "Its end has passed. Give it a later one, or none.");
  if (isPast(task.deadline))
    return editTask(subject, "deadline", "It can no longer meet its deadline. Give it a later one, or none.");
  if (task.state === "COMPLETED" && !task.repeatSeconds)
    return editTask(subject, "payload", "It was done. To have it done again, say why in its note.");
  await attempt(subject, {
    what: `reopen ${subject.id}`,
    run: async () => isLive(task) || patch(subject, { revision: (task.revision ?? 0) + 1 }, true),
    holds: (found) => isLive(found.task),
    done: `Reopened ${subject.id}.`,
    retry: ["Open the form", () => editTask(subject)],
  });
}

/** @param {Subject} subject */
export async function move(subject) {
  const { task } = await fetchFor(subject);
  if (!task || dialogOf("move-dialog").open) return;
  about = { subject, task };
  const able = onShift().filter(({ sensors = [] }) => (task.sensors ?? []).every((name) => sensors.includes(name)));
  const pick = (/** @type {string} */ id) => button(id, () => (inputOf("moved-to").value = id));
  byId("move-choices").replaceChildren(...(able.length <= MOST_CHOICES ? able.map(({ id }) => pick(id)) : []));
  inputOf("moved-to").value = task.assignTo ?? "";
  say("move-title", `Move ${subject.id} to a worker`);
  say("move-note", "");
  open(dialogOf("move-dialog"));
}

/**
 * @param {Subject} subject
 * @param {string} [workerId]
 */
export async function markDone(subject, workerId) {
  const { task } = await fetchFor(subject);
  if (!task || dialogOf("done-dialog").open) return;
  about = { subject, task };
  const doers = [...new Set([...(workerId ? [workerId] : []), ...doersOf(task)])];
  byId("done-by").replaceChildren(...doers.map((id) => new Option(id, id)));
  inputOf("done-result").value = results.get(keyOf(subject)) ?? "";
  inputOf("done-result").setCustomValidity("");
  say("done-title", `Mark ${subject.id} done`);
  open(dialogOf("done-dialog"));
}

onSubmit("move-form", async ({ assignTo }) => {
  if (!about) return;
  // The look-up may be slow. Meanwhile a correction replaces this move, and closing the dialog drops it.
  const mine = (about = { ...about });
  const { subject, task } = mine;
  const stands = () => about === mine && dialogOf("move-dialog").open;
  say("move-note", "Checking…");
  const { id, warning } = await workerFor(subject.zone, assignTo, task);
  if (!stands()) return;
  say("move-note", "");
  const loses = holdersOf(task).map(({ workerId }) => ` It is taken from ${workerId}.`);
  if (warning && !(await confirm(`Move ${subject.id} to ${id}?`, warning + loses.join(""), "Move anyway"))) return;
  about = null;
  dialogOf("move-dialog").close();
  await pin(subject, id, task);
});

onSubmit("done-form", async ({ workerId, result }) => {
  if (!about) return;
  const { subject, task } = about;
  about = null;
  dialogOf("done-dialog").close();
  const dones = (/** @type {TaskView | undefined} */ each) =>
    each?.history.filter((line) => line.event === "COMPLETED" && line.workerId === workerId).length ?? 0;
  const holds = (/** @type {{ task?: TaskView }} */ found) =>
    dones(found.task) > dones(task) || (found.task?.state === "COMPLETED" && found.task.workerId === workerId);
  const run = async () => {
    const { worker } = await lookUp({ ...subject, kind: "worker", id: workerId });
    await apply(subject, {
      type: "TaskCompleted",
      workerId,
      taskId: subject.id,
      revision: task.revision,
      result: result.trim() || undefined,
    });
    if (!holds(await lookUp(subject))) throw new Refusal(409, "it has ended or changed meanwhile");
    // The time that was granted for this task would otherwise keep the worker idle.
    if (worker?.freeAt && worker.queue[0]?.taskId === subject.id)
      await apply(subject, { type: "WorkerStatus", workerId, freeAt: iso(now()) });
  };
  const failed = await attempt(subject, {
    what: `mark ${subject.id} done`,
    run,
    holds,
    done: `${subject.id} is marked done by ${workerId}.`,
    retry: ["Open the form", () => markDone(subject, workerId)],
  });
  if (!failed) results.delete(keyOf(subject));
});

byId("done-result").addEventListener("input", () => {
  const field = inputOf("done-result");
  if (about) results.set(keyOf(about.subject), field.value);
  field.setCustomValidity(new Blob([field.value]).size > 4096 ? "Shorten it to about 4,000 letters." : "");
});
