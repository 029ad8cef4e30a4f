// What a dispatcher does to a task. Each action says what really became of it.

/** @import { TaskView } from "../shared/types.js" */
import { ask, inWords, pathOf, Refusal, send, statusOf } from "../shared/api.js";
import { button, byId, namesIn, onSubmit, say } from "../shared/dom.js";
import { choose, state } from "./state.js";

const IGNORED = { REPEAT: "that was already so", OUTDATED: "there is a newer edit", TASK_ENDED: "the task has ended" };
const taskDialog = /** @type {HTMLDialogElement} */ (byId("task-dialog"));
const moveDialog = /** @type {HTMLDialogElement} */ (byId("move-dialog"));

/** @type {TaskView | null} the task that an open dialog edits */
let edited = null;

/** @type {Record<string, string>} the task form as it was opened, so that only changes are sent */
let opened = {};

/**
 * The revision makes the service refuse an edit of what has changed meanwhile.
 * @param {TaskView} task
 * @param {object} changes
 */
async function edit(task, changes) {
  const path = pathOf("zones", state.zone ?? "", "tasks", task.taskId);
  await ask(path, {}, "PATCH", { ...changes, revision: (task.revision ?? 0) + 1 });
}

/** @param {object} event */
async function apply(event) {
  const { result, reason } = await send({ ...event, zone: state.zone });
  if (result === "pending") throw new Refusal(503, "it was sent, but its zone has not applied it yet");
  if (result !== "applied") throw new Refusal(409, IGNORED[/** @type {keyof IGNORED} */ (reason)] ?? reason);
}

/**
 * @param {string} where the id of the line that tells the result
 * @param {string} done
 * @param {() => Promise<void>} action
 */
async function attempt(where, done, action) {
  say(where, "Sending…");
  try {
    await action();
    say("result", done);
    return true;
  } catch (failure) {
    const certain = statusOf(failure) >= 400 && statusOf(failure) < 500;
    say(where, `${certain ? "Not done" : "Not confirmed"}: ${inWords(failure)}.`, true);
    return false;
  }
}

/** @param {string} [time] */
function toLocalInput(time) {
  const date = new Date(time ?? 0);
  return time ? new Date(date.getTime() - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16) : "";
}

/**
 * Opens the form for a task, or for a new one.
 * @param {TaskView | null} task
 * @param {{ lat: number, lon: number }} [place]
 */
export function openTaskForm(task, place) {
  edited = task;
  const values = {
    taskId: task?.taskId ?? `task-${Date.now().toString(36).slice(-6)}`,
    minutes: Number(((task?.durationSeconds ?? 600) / 60).toFixed(2)),
    lat: (task ?? place)?.lat,
    lon: (task ?? place)?.lon,
    notBefore: toLocalInput(task?.notBefore),
    deadline: toLocalInput(task?.deadline),
    priority: task?.priority ?? 0,
    readings: task?.readings ?? 1,
    sensors: task?.sensors?.join(", "),
    assignTo: task?.assignTo,
    payload: task?.payload,
  };
  opened = {};
  for (const [name, value] of Object.entries(values)) {
    const input = /** @type {HTMLInputElement} */ (taskDialog.querySelector(`[name=${name}]`));
    input.value = String(value ?? "");
    input.readOnly = name === "taskId" && task !== null;
    opened[name] = input.value;
  }
  say("task-title", task ? "Edit the task" : "Add a task");
  say("task-result", "");
  taskDialog.showModal();
}

/** @type {(name: string, text: string) => [string, unknown]} */
function fieldOf(name, text) {
  if (name === "minutes") return ["durationSeconds", Math.round(60 * Number(text))];
  if (text === "") return [name, null];
  if (name === "sensors") return [name, namesIn(text)];
  if (name === "deadline" || name === "notBefore") return [name, new Date(text).toISOString()];
  return [name, /^(lat|lon|priority|readings)$/.test(name) ? Number(text) : text];
}

/**
 * @param {TaskView} task
 * @param {() => Promise<void>} refresh
 */
export function actionsFor(task, refresh) {
  /** @type {(done: string, action: () => Promise<void>) => () => Promise<void>} */
  const doing = (done, action) => () =>
    attempt("result", done, action)
      .then(refresh)
      .catch(() => {});
  const move = () => {
    edited = task;
    /** @type {HTMLInputElement} */ (moveDialog.querySelector("input")).value = task.assignTo ?? "";
    moveDialog.showModal();
  };
  const cancel = doing(`Cancelled ${task.taskId}.`, async () => {
    await apply({ type: "TaskCancelled", taskId: task.taskId });
    // A cancel that comes just after an assumed completion only confirms that.
    const found = await ask("search", { zone: state.zone ?? "", id: task.taskId });
    if (found.task?.state === "COMPLETED") throw new Refusal(409, IGNORED.TASK_ENDED);
  });
  // A visit has its site's content.
  if (task.seriesId) return [button("Skip this visit", cancel)];
  return [
    button("Edit", () => openTaskForm(task)),
    task.priority === 9
      ? ""
      : button(
          "Make urgent",
          doing(`${task.taskId} is now urgent.`, () => edit(task, { priority: 9 })),
        ),
    task.readings === 1 ? button("Move", move) : "",
    button("Cancel task", cancel),
  ];
}

onSubmit("task-form", async (fields) => {
  const task = edited;
  const changed = Object.entries(fields).filter(([name, text]) => task === null || text !== opened[name]);
  const changes = Object.fromEntries(changed.map(([name, text]) => fieldOf(name, text)));
  const save = async () => {
    await (task ? edit(task, changes) : apply({ type: "TaskPublished", ...changes }));
    taskDialog.close();
    choose({ kind: "task", id: fields.taskId });
  };
  await attempt("task-result", task ? "Saved." : "Added.", save);
});

onSubmit("move-form", ({ assignTo }) => {
  const task = /** @type {TaskView} */ (edited);
  moveDialog.close();
  const done = assignTo ? `It is now only for ${assignTo}.` : "It is now for anyone.";
  void attempt("result", done, () => edit(task, { assignTo: assignTo || null }));
});

byId("add").addEventListener("click", () => openTaskForm(null));
