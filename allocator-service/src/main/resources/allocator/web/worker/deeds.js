// What a worker can do, and the events that say so. Each event carries its deed's time, so a repeat counts once.

/** @import { Place } from "../shared/places.js" */
/** @import { Stop, WorkerView } from "../shared/types.js" */
/** @import { Deed, Intent, Model, Pause, Step } from "./model.js" */
import { drift, iso, now } from "../shared/clock.js";
import { expiresAt, linkTag, workerId, zone } from "./identity.js";
import { newId, pauseWords, setOffOf } from "./model.js";

export const UNDO_MILLIS = 5000;
export const BREAK_MILLIS = 15 * 60_000;
export const LATE_MILLIS = 10 * 60_000;

/** @type {(millis: number) => Step} */
const freeIn = (millis) => ({ type: "WorkerStatus", later: ["freeAt", millis] });

/** @type {(seconds: number, sensors: string[], place: Place | null) => Intent} */
export const startShift = (onlineSeconds, sensors, place) => ({
  kind: "start",
  label: "Start shift",
  steps: [{ type: "WorkerOnline", fields: { onlineSeconds, sensors, ...place } }],
});

/** @type {() => Intent} */
export const endShift = () => ({ kind: "end", label: "End shift", steps: [{ type: "WorkerOffline" }] });

/** @type {() => Intent} */
export const beHere = () => ({ kind: "here", label: "I am here", steps: [{ type: "WorkerStatus" }] });

/** @type {(model: Model) => Intent} */
export const takeBreak = (model) => ({ kind: "pause", label: pauseWords(model).label, steps: [freeIn(BREAK_MILLIS)] });

/** @type {() => Intent} */
export const beFree = () => ({ kind: "pause", label: "Free again", steps: [freeIn(0)] });

/** @type {(sensors: string[]) => Intent} */
export const useSensors = (sensors) => ({
  kind: "sensors",
  label: "Change sensors",
  steps: [{ type: "WorkerOnline", edits: true, fields: { sensors } }],
});

/**
 * The limit goes first, so that the yes never stands without it.
 * @type {(seconds: number) => Intent}
 */
export const stayLonger = (seconds) => ({
  kind: "stay",
  label: seconds > 0 ? "Stay longer" : "Not staying longer",
  steps: [
    ...(seconds > 0 ? [{ type: "WorkerOnline", edits: true, fields: { maxExtensionSeconds: seconds } }] : []),
    { type: "PossibilityReported", fields: { possibility: seconds > 0 ? 0 : 1 } },
  ],
});

/**
 * The service knows one time at which a worker is free, so a delay and a break after it are added up.
 * @type {(stop: Stop, pause: Pause) => Pause | null}
 */
export const timed = (stop, pause) => {
  const freeAt = Math.max(now(), pause.lateUntil ?? Date.parse(stop.end)) + (pause.thenBreak ? BREAK_MILLIS : 0);
  return pause.lateUntil || pause.thenBreak ? { ...pause, freeAt } : null;
};

/**
 * A pause that is dated before its task's set-off would give that task back.
 * @type {(label: string, stop: Stop, freeAt?: number) => Intent}
 */
export const pauseUntil = (label, stop, freeAt) => ({
  kind: "pause",
  notBefore: setOffOf(stop) + 1000,
  label,
  steps: [freeAt ? { type: "WorkerStatus", fields: { freeAt: iso(freeAt) } } : freeIn(0)],
});

/** @type {(stop: Stop, result: string, place: Place | null, pause: Pause | null) => Intent} */
export const complete = (stop, result, place, pause) => {
  const fields = { taskId: stop.taskId, revision: stop.revision, ...(result && { result }), ...place };
  return { kind: "done", label: "Done", stop, steps: endingPause({ type: "TaskCompleted", fields }, stop, pause) };
};

/** @type {(stop: Stop, pause: Pause | null, failure?: { reason: string, retryMillis: number | null }) => Intent} */
export const decline = (stop, pause, failure) => {
  /** @type {Step} */
  const step = { type: "TaskDeclined", fields: { taskId: stop.taskId, ...(failure && { reason: failure.reason }) } };
  if (failure?.retryMillis) step.later = ["retryAt", failure.retryMillis];
  return {
    kind: "decline",
    label: failure ? "Couldn't do it" : "Decline",
    stop,
    steps: endingPause(step, stop, pause),
  };
};

/**
 * A delay ends with its task, and a break then begins. A break goes first, or the next task could slip in. The end of a
 * delay goes last, or the task could time out.
 * @type {(step: Step, stop: Stop, pause: Pause | null) => Step[]}
 */
const endingPause = (step, stop, pause) => {
  if (pause?.taskId !== stop.taskId) return [step];
  return pause.thenBreak ? [{ ...freeIn(BREAK_MILLIS), aside: true }, step] : [step, { ...freeIn(0), aside: true }];
};

/**
 * @param {Model} model
 * @param {Intent} intent
 */
export function record(model, intent) {
  /** @type {Deed} */
  const deed = {
    ...intent,
    id: newId(),
    at: now(),
    phoneAt: Date.now(),
    dated: drift().checked,
    notBefore: Math.max(model.heardAt, intent.notBefore ?? 0),
    link: linkTag,
    held: intent.stop !== undefined,
    ...(intent.kind === "start" && expiresAt < Infinity && { lapsesAt: expiresAt }),
  };
  model.deeds.push(deed);
  model.receipt = null;
  return deed.id;
}

/** @param {Deed} deed */
export function isHeld({ held, tried, phoneAt }) {
  return Boolean(held) && !tried && Math.abs(Date.now() - phoneAt) < UNDO_MILLIS;
}

/**
 * @param {Model} model
 * @param {Deed} deed
 */
export function mayUndo(model, deed) {
  const endsTheList = deed.id === model.deeds.at(-1)?.id && (deed.kind === "start" || deed.kind === "end");
  return !deed.tried && (deed.stop !== undefined || endsTheList);
}

/**
 * @param {Model} model
 * @param {string} id
 */
export function undo(model, id) {
  const deed = model.deeds.find((each) => each.id === id);
  if (!deed || !mayUndo(model, deed)) return;
  model.deeds = model.deeds.filter((each) => each !== deed);
  if (deed.stop) model.recheck.push(deed.stop);
}

/**
 * Fixes a deed's time before its first try, now that the service's clock is known.
 * @param {Model} model
 * @param {Deed} deed
 */
export function markTried(model, deed) {
  if (deed.tried) return;
  const best = Math.min(now(), deed.dated ? deed.at : deed.phoneAt + drift().skew);
  const silence = deed.kind === "here" ? Date.parse(model.worker?.silentSince ?? "") + 1 || 0 : 0;
  deed.at = Math.max(best, Math.min(now(), deed.notBefore), Math.min(now() + 5000, model.lastAt + 1), silence);
  model.lastAt = deed.at + deed.steps.length;
  deed.tried = true;
}

/**
 * Returns null for an edit of a shift that is over.
 * @param {Deed} deed
 * @param {number} index of the step
 * @param {WorkerView | null} worker
 * @returns {Record<string, any> | null}
 */
export function eventOf(deed, index, worker) {
  const { type, fields, later, edits } = deed.steps[index];
  const shift = worker?.state === "ONLINE" ? worker.shift?.online : undefined;
  if (edits && !shift) return null;
  const times = { time: iso(deed.at + index), ...(later && { [later[0]]: iso(deed.at + later[1]) }) };
  return { type, zone, workerId, ...(edits ? shift : times), ...fields };
}
