// Carries out an action. An answer may be lost, or may only say "repeat", so what then holds decides what is reported.

/** @import { Subject, TaskView, WorkerView } from "../shared/types.js" */
/** @import { Message } from "./messages.js" */
import { ask, inWords, pathOf, Refusal, send, statusOf } from "../shared/api.js";
import { keyOf, report } from "./messages.js";
import { announce } from "./state.js";
import { withoutSource } from "./words.js";

/** @typedef {{ task?: TaskView, worker?: WorkerView }} Found */

/**
 * @typedef {object} Action
 * @property {string} what such as "cancel bridge"
 * @property {() => Promise<unknown>} run
 * @property {(found: Found) => unknown} holds whether it has been done
 * @property {string} done
 * @property {Message["offer"]} [undo]
 * @property {Message["offer"]} [retry]
 */

const RECHECK_MILLIS = 2000;
const MOST_RECHECKS = 30;

/** @type {Record<string, string>} */
const BECAUSE = {
  OUTDATED: "it was changed meanwhile",
  TASK_ENDED: "it has already ended",
  ended: "it has already ended",
  clash: "someone else changed it meanwhile",
  unchanged: "a task that was done reopens only if its note, place, duration or sensors change",
};

/** @type {Map<string, object>} the latest attempt for each subject */
const latest = new Map();

/** @type {Set<string>} */
const running = new Set();

/**
 * @param {Subject} subject
 * @returns {Promise<Found>}
 */
export function lookUp({ zone, id }) {
  return ask("search", { zone, id }).catch((failure) => {
    if (statusOf(failure) === 404) return {};
    throw failure;
  });
}

/**
 * Looks a subject up for a question or a form, and reports it if that fails.
 * @param {Subject} subject
 * @returns {Promise<Found>}
 */
export async function fetchFor(subject) {
  try {
    const found = await lookUp(subject);
    if (!found[subject.kind]) report(subject, { text: `${subject.id} is no longer known.`, tone: "bad" });
    return found;
  } catch (failure) {
    report(subject, { text: `Nothing was done to ${subject.id}: ${inWords(failure)}.`, tone: "bad" });
    return {};
  }
}

/** @type {(subject: Subject, changes: object, reopen?: boolean) => Promise<TaskView>} */
export const patch = async ({ zone, id }, changes, reopen = false) => {
  if ([zone, id].some((name) => /^\.\.?$/.test(name)))
    throw new Refusal(409, "no address can hold an id of dots; cancel it, and add it under another");
  return ask(pathOf("zones", zone, "tasks", id), reopen ? { reopen: "true" } : {}, "PATCH", changes);
};

/** @type {(subject: Subject, event: object) => Promise<void>} */
export const apply = async ({ zone }, event) => {
  const { result, reason = "" } = await send({ ...event, zone });
  if (result === "pending") throw new Refusal(503, "its zone has not applied it yet");
  if (result !== "applied" && reason !== "REPEAT")
    throw new Refusal(409, reason, result === "ignored" ? reason : "rejected");
};

/** @param {unknown} failure */
function why(failure) {
  return (failure instanceof Refusal && BECAUSE[String(failure.cause)]) || withoutSource(inWords(failure));
}

/**
 * Resolves with nothing if it was done, and otherwise with the failure and its words.
 * @param {Subject} subject
 * @param {Action} action
 * @returns {Promise<{ failure: unknown, text: string } | undefined>}
 */
export async function attempt(subject, action) {
  const key = keyOf(subject);
  if (running.has(key + action.what)) return { failure: null, text: "Sending…" };
  running.add(key + action.what);
  latest.set(key, action);
  report(subject, { text: `Sending: ${action.what}…`, tone: "sending" });
  const failure = await action.run().then(
    () => null,
    (thrown) => thrown,
  );
  const isDone = async () => Boolean(action.holds(await lookUp(subject)));
  const succeed = () => report(subject, { text: action.done, tone: "good", offer: action.undo });
  const isRejected = failure instanceof Refusal && (failure.status === 400 || failure.cause === "rejected");
  const done = failure === null || (!isRejected && (await isDone().catch(() => false)));
  running.delete(key + action.what);
  announce("acted");
  if (done) return void succeed();
  const isCertain = statusOf(failure) >= 400 && statusOf(failure) < 500;
  const text = isCertain
    ? `Could not ${action.what}: ${why(failure)}.`
    : `Not confirmed: ${action.what}, since ${why(failure)}. It is safe to try again.`;
  report(subject, { text, tone: "bad", offer: action.retry });
  if (!isCertain) void recheck(() => latest.get(key) === action, isDone, succeed);
  return { failure, text };
}

/** @type {(matters: () => boolean, isDone: () => Promise<boolean>, succeed: () => void) => Promise<void>} */
const recheck = async (matters, isDone, succeed) => {
  for (let turn = 0; turn < MOST_RECHECKS && matters(); turn++) {
    await new Promise((resolve) => setTimeout(resolve, RECHECK_MILLIS));
    if ((await isDone().catch(() => false)) && matters()) return succeed();
  }
};
