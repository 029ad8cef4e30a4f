// What each button does: it asks what must be asked, and records a deed.

/** @import { Stop } from "../shared/types.js" */
/** @import { Intent, Model, Notice, Pause } from "./model.js" */
import { now } from "../shared/clock.js";
import { confirm, dialogOf } from "../shared/dialogs.js";
import { byId, inputOf, minutes, onSubmit, say } from "../shared/dom.js";
import { isDead, linkOf, sync } from "./courier.js";
import * as deeds from "./deeds.js";
import { draftOf, isAnswered, keepDraft, pauseWords } from "./model.js";
import { isSharing, locate, recentPlace } from "./position.js";
import { standingOf } from "./standing.js";
import { change, read } from "./store.js";

export const MOST_RESULT_BYTES = 4096;
const RETRY_MINUTES = [15, 60, 240, 24 * 60];

/** @type {Stop | null} the task that "Couldn't do it" was pressed for */
let failed = null;

/** @param {(model: Model) => Intent | null} intend */
export function act(intend) {
  const id = change((model) => {
    const intent = isDead(linkOf(model)) ? null : intend(model);
    // Another tab may have answered for the task.
    return !intent || (intent.stop && isAnswered(model, intent.stop.taskId)) ? null : deeds.record(model, intent);
  });
  void sync();
  setTimeout(sync, deeds.UNDO_MILLIS + 20);
  return id;
}

/** @param {string} id */
export function undo(id) {
  change((model) => deeds.undo(model, id));
  void sync();
}

/** @param {Notice} notice */
export async function dismiss({ id, stop, report }) {
  const taskId = report && stop ? stop.taskId : "";
  const unsent = draftOf(read(), taskId).trim();
  if (unsent && !(await confirm("Throw away your result?", "What you typed has not been sent.", "Throw it away")))
    return;
  change((model) => {
    keepDraft(model, taskId, "");
    model.notices = model.notices.filter((notice) => notice.id !== id);
  });
}

/** @param {Stop} stop as the worker saw it */
export async function complete(stop) {
  const result = draftOf(read(), stop.taskId).trim();
  if (new Blob([result]).size > MOST_RESULT_BYTES) {
    await confirm("The result is too long", "Shorten it, and then press Done. Send a photo or a file as a link.", "OK");
    return;
  }
  const changed = read().notices.find((notice) => notice.otherWork && notice.stop?.taskId === stop.taskId);
  if (changed && !(await confirm("Did you do it as it is now?", changed.text, "Yes, it is done", "Not yet"))) return;
  const id = act((model) => deeds.complete(stop, result, recentPlace(), model.pause));
  // A phone that was just unlocked finds its place while the Undo is on offer.
  const place = id && isSharing() ? (await locate(deeds.UNDO_MILLIS)).place : null;
  if (!place) return;
  change((model) => {
    const step = model.deeds.find((deed) => deed.id === id && !deed.tried)?.steps.find(({ aside }) => !aside);
    Object.assign(step?.fields ?? {}, place);
  });
}

/** @param {Stop} stop */
export function decline(stop) {
  act((model) => deeds.decline(stop, model.pause));
}

/** @param {Stop} stop */
export function reportFailure(stop) {
  failed = stop;
  say("failed-title", `Couldn't do ${stop.taskId}`);
  inputOf("reason").value = "";
  const deadline = Date.parse(stop.deadline ?? "");
  byId("retry").replaceChildren(
    ...RETRY_MINUTES.filter((wait) => !(now() + 60_000 * wait >= deadline)).map(
      (wait) => new Option(`In ${minutes(60 * wait)}`, String(60_000 * wait)),
    ),
    new Option("At once, by someone else", ""),
  );
  dialogOf("failed-dialog").showModal();
}

/**
 * @param {string} label
 * @param {Stop} stop
 * @param {(pause: Pause) => Partial<Pause>} amend
 */
function amendPause(label, stop, amend) {
  act((model) => {
    const before = model.pause?.taskId === stop.taskId ? model.pause : { taskId: stop.taskId, stop: stop.stop };
    model.pause = deeds.timed(stop, { ...before, ...amend(before) });
    return deeds.pauseUntil(label, stop, model.pause?.freeAt);
  });
}

/** @param {Stop} stop */
export function runLate(stop) {
  amendPause("Running late", stop, ({ lateUntil }) => ({
    lateUntil: Math.max(now(), lateUntil ?? Date.parse(stop.end)) + deeds.LATE_MILLIS,
  }));
}

export async function toggleBreak() {
  const { current, firstTask, pausesAfter, pause, freeAt } = standingOf(read(), now());
  const { noun, label } = pauseWords(read());
  if (current && pausesAfter)
    amendPause(pause?.thenBreak ? `No ${noun}` : label, current, () => ({ thenBreak: !pause?.thenBreak }));
  else if (freeAt) act(deeds.beFree);
  else if (
    !firstTask ||
    (await confirm(`Take a ${noun} now?`, `${firstTask.taskId} may go to someone else.`, "Take it"))
  )
    act(deeds.takeBreak);
}

export async function endShift() {
  const { current, firstTask } = standingOf(read(), now());
  const words = firstTask
    ? `You still have ${firstTask.taskId}. It goes back to the others, and does not count as done.`
    : "You get no more tasks, and no more stops are planned for you.";
  if (!current || (await confirm("End your shift?", words, "End it", "Keep working"))) act(deeds.endShift);
}

onSubmit("failed-form", ({ reason, retry }) => {
  const stop = failed;
  dialogOf("failed-dialog").close();
  if (stop)
    act((model) => deeds.decline(stop, model.pause, { reason: reason.trim(), retryMillis: Number(retry) || null }));
});
