// The form that adds, edits or reopens a task. What was typed is kept until it is saved or discarded.

/** @import { Place } from "../shared/places.js" */
/** @import { Subject, TaskView } from "../shared/types.js" */
/** @import { Texts } from "./task-fields.js" */
import { Refusal } from "../shared/api.js";
import { now } from "../shared/clock.js";
import { confirm, dialogOf, open } from "../shared/dialogs.js";
import { byId, inputOf, onSubmit, say } from "../shared/dom.js";
import { SensorPicker } from "../shared/sensors.js";
import { apply, attempt, fetchFor, lookUp, patch } from "./attempts.js";
import { placeIn } from "./coordinates.js";
import { sensorsOnOffer, workerFor } from "./known.js";
import { keyOf, report } from "./messages.js";
import { go, state, subjectOf } from "./state.js";
import { changesBetween, faultIn, hasValues, textsOf, warningsFor } from "./task-fields.js";
import { changesInWords } from "./words.js";

/**
 * @typedef {object} Draft
 * @property {string} key
 * @property {string} zone
 * @property {TaskView | null} task as the typing started from it; null for a new one
 * @property {Texts} typed
 * @property {string} line what the form says
 * @property {boolean} [sending]
 * @property {string} [clash] a warning that the typing would undo someone else's edit
 */

const dialog = dialogOf("task-dialog");
const sensors = new SensorPicker(byId("task-sensors"), "Needs sensors");

/** @type {Map<string, Draft>} */
const drafts = new Map();

/** @type {Draft | null} */
let shown = null;

const fieldOf = (/** @type {string} */ name) =>
  /** @type {HTMLInputElement} */ (dialog.querySelector(`[name=${name}]`));
const hasEnded = (/** @type {TaskView | null | undefined} */ task) =>
  Boolean(task && !/WAITING|ASSIGNED/.test(task.state));

/** @returns {Texts} */
function readForm() {
  const names = Object.keys(textsOf({}));
  return Object.fromEntries(
    names.map((name) => [name, name === "sensors" ? JSON.stringify(sensors.peek()) : fieldOf(name).value]),
  );
}

/**
 * @param {Draft} draft
 * @param {string} [focus] the name of a field
 */
function show(draft, focus) {
  shown = draft;
  const { task, typed } = draft;
  const isSite = Boolean(task?.repeatSeconds);
  sensors.offer(sensorsOnOffer());
  sensors.set(JSON.parse(typed.sensors));
  for (const [name, text] of Object.entries(typed).filter(([each]) => each !== "sensors")) {
    fieldOf(name).value = text;
    const isForSites = name === "repeatSeconds" || name === "repeatUntil";
    fieldOf(name)
      .closest("label")
      ?.toggleAttribute("hidden", isSite ? name === "deadline" || name === "after" : isForSites);
  }

  fieldOf("repeatSeconds").required = isSite;
  say("task-title", task ? `${hasEnded(task) ? "Reopen" : "Edit"} ${task.taskId}` : "Add a task");
  say("save", hasEnded(task) ? "Reopen" : "Save");
  tell(draft, draft.line);
  if (!dialog.open) open(dialog);
  if (focus) (focus === "sensors" ? byId("task-sensors").querySelector("input") : fieldOf(focus))?.focus();
}

/** @type {(draft: Draft, line: string) => void} */
const tell = (draft, line) => {
  draft.line = line;
  if (shown !== draft) return;
  say("task-result", draft.sending ? "Sending…" : line, !draft.sending);
  byId("save").setAttribute("aria-disabled", String(Boolean(draft.sending)));
  for (const field of /** @type {NodeListOf<HTMLInputElement>} */ (dialog.querySelectorAll("[name]")))
    field.readOnly = Boolean(draft.sending) || (field.name === "taskId" && draft.task !== null);
  byId("task-sensors").inert = Boolean(draft.sending);
};

/** @param {Place} [place] */
export function addTask(place) {
  const key = keyOf(subjectOf("task", ""));
  const kept = drafts.get(key);
  const blank = { taskId: `task-${Date.now().toString(36).slice(-6)}`, durationSeconds: 600, priority: 0, readings: 1 };
  const draft =
    kept && !kept.sending ? kept : { key, zone: state.zone ?? "", task: null, typed: textsOf(blank), line: "" };
  if (place) Object.assign(draft.typed, { lat: String(place.lat), lon: String(place.lon) });
  show(draft);
}

/**
 * @param {Subject} subject
 * @param {string} [focus]
 * @param {string} [line]
 */
export async function editTask(subject, focus, line = "") {
  const { task } = await fetchFor(subject);
  if (!task || dialog.open) return;
  const key = keyOf(subject);
  const draft = drafts.get(key) ?? { key, zone: subject.zone, task, typed: textsOf(task), line };
  if (!draft.sending) rebase(draft, task);
  show(draft, focus);
}

/**
 * Takes in what others changed, apart from the fields that were typed in. Returns whether there was anything.
 * @param {Draft} draft
 * @param {TaskView} latest
 */
function rebase(draft, latest) {
  const before = draft.task ?? latest;
  const [was, is] = [textsOf(before), textsOf(latest)];
  const theirs = Object.keys(is).filter((name) => was[name] !== is[name]);
  const newlyEnded = hasEnded(latest) && !hasEnded(before);
  const both = theirs.filter((name) => draft.typed[name] !== was[name] && draft.typed[name] !== is[name]);
  theirs.filter((name) => draft.typed[name] === was[name]).forEach((name) => (draft.typed[name] = is[name]));
  draft.task = latest;
  if (theirs.length === 0 && !newlyEnded) return false;
  const valueIn = (/** @type {Record<string, any>} */ task, /** @type {string} */ field) => task[field];
  const changes = theirs.map((field) => ({ field, from: valueIn(before, field), to: valueIn(latest, field) }));
  const who = latest.history.findLast(({ event }) => event === "REVISED")?.by ?? "someone";
  if (both.length > 0)
    draft.clash = `It undoes this edit by ${who}: ${changesInWords(changes.filter(({ field }) => both.includes(field)))}.`;
  draft.line = newlyEnded
    ? `The task has ${latest.state === "COMPLETED" ? "been done" : latest.state === "EXPIRED" ? "expired" : "been cancelled"} meanwhile. What you typed is kept, and Reopen brings the task back with it.`
    : `Meanwhile ${who} changed ${changesInWords(changes)}. What you typed is kept. Check it, and save again.`;
  return true;
}

/**
 * Returns the changes to send, or null if the form needs another look.
 * @param {Draft} draft
 * @param {Subject} subject
 */
async function prepare(draft, subject) {
  const { task: latest } = draft.task ? await lookUp(subject).catch(() => ({ task: undefined })) : { task: undefined };
  const opened = textsOf(draft.task ?? {});
  const isSaved = latest && !hasEnded(latest) && hasValues(latest, changesBetween(opened, draft.typed));
  if (isSaved) draft.task = latest;
  else if (latest && rebase(draft, latest)) return null;
  if (isSaved) return {};
  const changes = changesBetween(textsOf(draft.task ?? {}), draft.typed);
  const warnings = [draft.clash];
  const before = changes.after && (await lookUp({ ...subject, id: changes.after }).catch(() => null));
  if (before && !before.task)
    warnings.push(`No task here is called “${changes.after}”, so this one would wait until that is added.`);
  if (changes.assignTo) {
    const { id, warning } = await workerFor(draft.zone, changes.assignTo, { ...draft.task, ...changes });
    changes.assignTo = id;
    warnings.push(warning);
  }
  const words = [...warnings, ...warningsFor(draft.task, changes, now())].filter(Boolean).join(" ");
  return !words || (await confirm(`Save ${subject.id} like this?`, words, "Save anyway")) ? changes : null;
}

/** @type {(draft: Draft, subject: Subject, changes: Record<string, any>) => ReturnType<typeof attempt>} */
const send = (draft, subject, changes) => {
  const { task } = draft;
  const reopens = hasEnded(task);
  const add = async () => {
    await apply(subject, { type: "TaskPublished", ...changes }).catch(async (failure) => {
      const isTaken = failure.cause && (await lookUp(subject)).task;
      throw isTaken ? new Refusal(409, "another task has this id", "rejected") : failure;
    });
    // A repeat of a task that ended earlier adds nothing.
    const { task: added } = await lookUp(subject).catch(() => ({ task: undefined }));
    if (added && /COMPLETED|CANCELLED/.test(added.state))
      throw new Refusal(409, "a task with this id has already ended; choose another id", "rejected");
  };
  const edit = async () =>
    (reopens || Object.keys(changes).length > 0) &&
    patch(subject, { ...changes, revision: (task?.revision ?? 0) + 1 }, reopens);
  return attempt(subject, {
    what: `${!task ? "add" : reopens ? "reopen" : "save"} ${subject.id}`,
    run: task ? edit : add,
    holds: ({ task: is }) =>
      is &&
      hasValues(is, task ? changes : { ...changesBetween({}, draft.typed), ...changes }) &&
      (!hasEnded(is) || (is.state === "EXPIRED" && !reopens)),
    done: `${!task ? "Added" : reopens ? "Reopened" : "Saved"} ${subject.id}.`,
    retry: ["Open the form", () => show(draft)],
  });
};

/** @param {Draft} draft */
async function save(draft) {
  /** @type {Subject} */
  const subject = { zone: draft.zone, kind: "task", id: draft.task?.taskId ?? draft.typed.taskId.trim() };
  draft.sending = true;
  drafts.set(draft.key, draft);
  tell(draft, "");
  const changes = await prepare(draft, subject);
  const failed = changes && (await send(draft, subject, changes));
  draft.sending = false;
  const isOpen = dialog.open && shown === draft;
  if (changes && !failed) {
    if (drafts.get(draft.key) === draft) drafts.delete(draft.key);
    if (!isOpen) return;
    shown = null;
    dialog.close();
    go({ zone: subject.zone, choice: { kind: "task", id: subject.id } });
    return;
  }
  if (failed) draft.line = failed.text;
  if (isOpen) {
    if (failed?.failure instanceof Refusal && failed.failure.status < 500) report(subject, null);
    show(draft);
  } else if (!changes)
    report(subject, {
      text: `${subject.id} was not saved. ${draft.line}`,
      tone: "bad",
      offer: ["Open the form", () => show(draft)],
    });
}

/** A pair or a link in either field fills both. */
function spreadPlace(/** @type {HTMLInputElement} */ field) {
  const place = placeIn(field.value);
  if (place) [fieldOf("lat").value, fieldOf("lon").value] = [String(place.lat), String(place.lon)];
}

for (const field of ["lat", "lon"].map(fieldOf)) {
  field.addEventListener("paste", (event) => {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (!placeIn(pasted)) return;
    event.preventDefault();
    field.value = pasted;
    spreadPlace(field);
  });
  // Text that is typed key by key is a pair only once it is finished.
  field.addEventListener(
    "input",
    (event) => /** @type {InputEvent} */ (event).data?.length !== 1 && spreadPlace(field),
  );
  field.addEventListener("change", () => spreadPlace(field));
}

onSubmit("task-form", async () => {
  const draft = shown;
  if (!draft || draft.sending) return;
  const fault = faultIn(readForm());
  if (fault) {
    tell(draft, fault[1]);
    fieldOf(fault[0]).focus();
  } else if ((await sensors.read()) && !draft.sending) {
    draft.typed = readForm();
    await save(draft);
  }
});

dialog.addEventListener("close", () => {
  const draft = shown;
  if (!draft || draft.sending || dialog.open) return;
  const typed = readForm();
  if (JSON.stringify(typed) === JSON.stringify(draft.typed)) return;
  drafts.set(
    draft.key,
    Object.assign(draft, { typed, line: "What you typed earlier is still here, and is not saved yet." }),
  );
});

byId("discard").addEventListener("click", () => {
  if (shown && !shown.sending) drafts.delete(shown.key);
  shown = null;
  dialog.close();
});
inputOf("add").addEventListener("click", () => addTask());
