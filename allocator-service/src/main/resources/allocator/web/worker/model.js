// The one model that the page is drawn from: what the worker was told, what it did, and what it is owed an answer to.
//
// - `worker` is the service's last word.
// - A deed is something that the worker did. It stays until a look-up shows what became of it.
// - A notice is something that the worker must know. It stays until it is dismissed.

/** @import { Result } from "../shared/api.js" */
/** @import { Stop, StopKind, WorkerSetup, WorkerView } from "../shared/types.js" */
import { now } from "../shared/clock.js";

/**
 * @typedef {Stop & { breaks?: Stop[] }} Item what one card shows. A recharge has the breaks that fall within it.
 *
 * @typedef {object} Step one event of a deed
 * @property {string} type
 * @property {Record<string, any>} [fields]
 * @property {[field: string, millis: number]} [later] a time that counts from the deed's own
 * @property {boolean} [edits] whether it changes some fields of the shift, and keeps the rest
 * @property {boolean} [aside] whether the deed counts without it
 *
 * @typedef {"start" | "end" | "done" | "decline" | "pause" | "stay" | "sensors" | "here"} Kind
 * @typedef {{ kind: Kind, label: string, steps: Step[], stop?: Stop, notBefore?: number }} Intent
 *
 * @typedef {object} Progress
 * @property {string} id
 * @property {number} at when it was done, in the service's time. It is fixed once it has been tried.
 * @property {number} phoneAt the same on the phone's clock
 * @property {boolean} dated whether the service's time was known then
 * @property {number} notBefore its earliest time: the last that was known for sure then, or one that it asks for
 * @property {string} link the tag of the link that it was done under
 * @property {number} [lapsesAt] when that link expires, for a deed that must not outlive it
 * @property {boolean} [held] whether it waits a few seconds for an Undo
 * @property {boolean} [tried] whether the service may have it
 * @property {boolean} [delayed] whether it had to wait for a signal
 * @property {Result & { phoneAt: number }} [answer]
 * @typedef {Intent & Progress} Deed
 *
 * @typedef {object} Notice
 * @property {string} id
 * @property {string} text
 * @property {boolean} [good]
 * @property {string} [quote] a result that would otherwise be lost
 * @property {Stop} [stop] the task as the worker knew it, while the notice follows that task
 * @property {boolean} [otherWork] whether that task now asks for something else
 * @property {boolean} [recalled] whether that task was taken back for the battery's sake
 * @property {"late" | "assumed" | "result"} [report] what the worker may still send for that task
 *
 * @typedef {object} Pause why the worker is not free after a task. The service knows only until when.
 * @property {string} taskId
 * @property {StopKind} [stop] if that is a stop
 * @property {number} [lateUntil]
 * @property {boolean} [thenBreak]
 * @property {number} [freeAt]
 *
 * @typedef {object} Model
 * @property {WorkerView | null} worker
 * @property {WorkerSetup | null} setup
 * @property {Deed[]} deeds oldest first
 * @property {Notice[]} notices
 * @property {Stop[]} recheck tasks as the worker knew them, which the next look-up is compared with
 * @property {Pause | null} pause
 * @property {{ text: string, phoneAt: number } | null} receipt for a Done that counted at once
 * @property {[taskId: string, result: string][]} drafts
 * @property {{ link: string, cause: string } | null} refused
 * @property {string} link the tag of the link that `worker` came by
 * @property {number} askedAt when it was asked for, on the phone's clock
 * @property {number} heardAt when it came, in the service's time
 * @property {number} lastAt the time of the last deed that was tried
 * @property {number} skew
 */

/** @returns {Model} */
export function blank() {
  return {
    worker: null,
    setup: null,
    deeds: [],
    notices: [],
    recheck: [],
    pause: null,
    receipt: null,
    drafts: [],
    refused: null,
    link: "",
    askedAt: 0,
    heardAt: 0,
    lastAt: 0,
    skew: 0,
  };
}

export function newId() {
  return crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/**
 * @param {Model} model
 * @param {Omit<Notice, "id">} notice
 */
export function tell(model, notice) {
  model.notices.push({ id: newId(), ...notice });
}

/**
 * Whether the worker has answered for this task, and waits to hear what became of that.
 * @param {Model} model
 * @param {string} taskId
 */
export function isAnswered(model, taskId) {
  return model.deeds.some((deed) => deed.stop?.taskId === taskId);
}

/**
 * Returns the service's last word, unless the worker is off shift or has since started or ended one.
 * @param {Model} model
 */
export function shiftInForce({ worker, deeds }) {
  return worker?.state === "ONLINE" && !deeds.some(({ kind }) => kind === "start" || kind === "end") ? worker : null;
}

/** @param {Stop[]} route */
export function itemsOf(route) {
  /** @type {Item[]} */
  const items = [];
  for (const each of route) {
    const last = items.at(-1);
    if (each.stop === "BREAK" && last?.stop === "RECHARGE" && Date.parse(each.start) < Date.parse(last.end))
      last.breaks = [...(last.breaks ?? []), each];
    else items.push({ ...each });
  }
  return items;
}

/**
 * Returns the published tasks and stops that are yet to be done. A break ends by itself, also with no signal.
 * @param {Model} model
 */
export function openItems(model) {
  const queue = shiftInForce(model)?.queue ?? [];
  const isOver = (/** @type {Stop} */ { stop, end }, /** @type {number} */ index) =>
    stop === "BREAK" && Date.parse(end) <= now() && queue.slice(0, index).every((before) => before.stop);
  return itemsOf(queue.filter((each, index) => !isAnswered(model, each.taskId) && !isOver(each, index)));
}

/**
 * Returns those that the page shows: the one in hand, and the next.
 * @param {Model} model
 */
export function shownTasks(model) {
  return openItems(model).slice(0, 2);
}

/**
 * Returns what the page calls the worker's own time off. Where the shift has breaks, that word is theirs.
 * @param {Model} model
 */
export function pauseWords({ worker }) {
  return worker?.shift?.breaks?.length ? { noun: "pause", label: "Pause" } : { noun: "break", label: "Break" };
}

/**
 * @param {Model} model
 * @param {string} taskId
 */
export function draftOf(model, taskId) {
  return model.drafts.find(([id]) => id === taskId)?.[1] ?? "";
}

/**
 * Whether it is time to be on the way to a task.
 * @param {Stop} stop
 * @param {number} now
 */
export function isUnderway(stop, now) {
  return now >= setOffOf(stop) - 1000;
}

/**
 * Routes run on whole seconds, so a task that is for now may set off in the next one.
 * @param {Stop} stop
 */
export function setOffOf({ start, travelSeconds = 0 }) {
  return Date.parse(start) - 1000 * travelSeconds;
}

/**
 * @param {Model} model
 * @param {string} taskId
 * @param {string} text
 */
export function keepDraft(model, taskId, text) {
  model.drafts = model.drafts.filter(([id]) => id !== taskId).slice(-20);
  if (text !== "") model.drafts.push([taskId, text]);
}
