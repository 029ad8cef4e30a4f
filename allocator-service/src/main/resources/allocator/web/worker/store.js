// Keeps the model on the phone, where every tab of this worker shares it.

/** @import { Deed, Kind, Model } from "./model.js" */
import { keyOf } from "./identity.js";
import { blank, newId } from "./model.js";

const KEY = keyOf("model");

/** @type {Record<string, [Kind, string]>} */
const OLD_ACTIONS = {
  WorkerOnline: ["start", "Start shift"],
  WorkerOffline: ["end", "End shift"],
  TaskCompleted: ["done", "Done"],
  TaskDeclined: ["decline", "Decline"],
};

/** @type {Map<string, string>} what the browser refused to store, which lasts while the page does */
const unsaved = new Map();

/** @type {(() => void)[]} */
const listeners = [];

/** @param {string} key */
export function recall(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(key);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string} text
 */
export function remember(key, text) {
  try {
    localStorage.setItem(key, text);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, text);
  }
}

export function isSaved() {
  return !unsaved.has(KEY);
}

/** @param {string} key */
function parsed(key) {
  try {
    return JSON.parse(recall(key) ?? "null");
  } catch {
    return null;
  }
}

/** @returns {Model} */
export function read() {
  return { ...blank(), ...parsed(KEY) };
}

/**
 * It starts from what is stored now, since another tab may have changed that.
 * @template T
 * @param {(model: Model) => T} edit
 */
export function change(edit) {
  const model = read();
  const outcome = edit(model);
  remember(KEY, JSON.stringify(model));
  listeners.forEach((listener) => listener());
  return outcome;
}

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
  addEventListener("storage", ({ key }) => key === KEY && listener());
}

/** Takes over the view and the unsent actions that release 2's page kept. */
export function takeOverOldPage() {
  const view = parsed(keyOf("view"));
  /** @type {{ type: string, time: string, taskId?: string }[]} */
  const actions = parsed(keyOf("outbox")) ?? [];
  if (view === null && actions.length === 0) return;
  change((model) => {
    model.worker ??= view;
    for (const { type, ...fields } of actions) {
      const [kind, label] = OLD_ACTIONS[type] ?? ["pause", "Your answer"];
      const { taskId, time } = fields;
      const known = model.worker?.queue.find((stop) => stop.taskId === taskId);
      const at = Date.parse(time);
      /** @type {Deed} */
      const deed = {
        kind,
        label,
        steps: [{ type, fields }],
        id: newId(),
        at,
        phoneAt: at,
        dated: true,
        notBefore: 0,
        link: "",
      };
      if (taskId) deed.stop = known ?? { taskId, start: time, end: time, phase: "INITIAL", sensors: [], revision: 0 };
      model.deeds.push({ ...deed, tried: true, delayed: true });
    }
  });
  if (isSaved()) ["view", "outbox"].forEach((what) => localStorage.removeItem(keyOf(what)));
}
