// Takes a look-up into the model: it answers the worker's deeds, and says what changed since the worker last looked.

/** @import { Fate, Stop, WorkerView } from "../shared/types.js" */
/** @import { Deed, Model, Notice } from "./model.js" */
import { clock } from "../shared/dom.js";
import { called, leadsToBase } from "../shared/stops.js";
import { beHere, record } from "./deeds.js";
import { followPause } from "./pauses.js";
import { draftOf, isAnswered, keepDraft, newId, shiftInForce, shownTasks, tell } from "./model.js";
import { changesBetween, whatBecameOf, whyDelayed, whyDoneFailed } from "./words.js";

/** Their ids must fit one address. */
const MOST_ASKED = 8;

/** A deed's time may lie a little ahead of the service's. */
const SLACK_MILLIS = 3000;

/**
 * Returns the tasks as the worker knows them. One may come twice, and the first is the older.
 * @param {Model} model
 */
function followed(model) {
  return [...model.recheck, ...shownTasks(model), ...model.notices.flatMap(({ stop }) => stop ?? []).reverse()];
}

/**
 * Returns the ids of the tasks that the next look-up must tell of.
 * @param {Model} model
 */
export function tasksToAskAbout(model) {
  const answered = model.deeds.flatMap(({ stop, answer }) => (answer && stop) || []);
  return [...new Set([...answered, ...followed(model)].map(({ taskId }) => taskId))].slice(0, MOST_ASKED);
}

/**
 * @param {Model} model
 * @param {WorkerView | null} worker
 * @param {string[]} asked the tasks that it was asked about
 * @param {number} askedAt on the phone's clock
 */
export function learn(model, worker, asked, askedAt) {
  const known = followed(model);
  const before = new Set(model.worker?.queue.map(({ taskId }) => taskId));
  const sentHome = Boolean(worker?.queue.some((each) => leadsToBase(each) && !before.has(each.taskId)));
  const wasOnShift = shiftInForce(model) !== null;
  const settled = model.deeds.filter(
    ({ answer }) => answer && (answer.phoneAt <= askedAt || answer.phoneAt > Date.now()),
  );
  Object.assign(model, { worker, recheck: [], deeds: model.deeds.filter((deed) => !settled.includes(deed)) });
  settled.forEach((deed) => settle(model, deed));
  const seen = new Set();
  for (const stop of [
    ...model.recheck.splice(0),
    ...known.filter(({ taskId }) => !settled.some((deed) => deed.stop?.taskId === taskId)),
  ]) {
    // Stops come and go with the plan, and the cards say all that there is to say of them.
    if (!stop.stop && !seen.has(stop.taskId) && !isAnswered(model, stop.taskId))
      follow(model, stop, asked.includes(stop.taskId), sentHome);
    seen.add(stop.taskId);
  }
  if (wasOnShift && worker?.state !== "ONLINE") {
    const endedAt = worker?.shift?.endedAt;
    tell(model, { text: endedAt ? `Your shift ended at ${clock(endedAt)}.` : "Your shift has ended." });
  }
  followPause(model);
  // A deed that waited for a signal is dated before the time-out, and so does not end the silence by itself.
  if (worker?.silent && model.deeds.length === 0 && settled.some(({ kind }) => kind !== "here"))
    record(model, beHere());
}

/**
 * @param {Model} model
 * @param {string} taskId
 */
function fateOf({ worker }, taskId) {
  return worker?.about?.find((each) => each.taskId === taskId);
}

/**
 * Keeps one notice for a task, which compares it with what the worker knew before any undismissed change.
 * @param {Model} model
 * @param {Stop} stop
 * @param {boolean} wasAsked
 * @param {boolean} sentHome whether this look-up is the first to send the worker to its base
 */
function follow(model, stop, wasAsked, sentHome) {
  const { taskId } = stop;
  const standing = model.notices.find((notice) => notice.stop?.taskId === taskId);
  const held = model.worker?.queue.find((each) => each.taskId === taskId);
  if (!held && !wasAsked) {
    if (!standing) model.recheck.push(stop);
    return;
  }
  const was = standing?.stop ?? stop;
  const news = held ? ofHeld(was, held, standing) : ofLost(model, was, standing, sentHome);
  if (news === null) return;
  if (standing?.text === news.text) {
    Object.assign(standing, { otherWork: news.otherWork, report: news.report });
    return;
  }
  // Where completions are assumed, a worker that reports nothing would gather one notice for each task.
  const isSpent = (/** @type {Notice} */ notice) =>
    news.report === "assumed" && notice.report === "assumed" && draftOf(model, notice.stop?.taskId ?? "") === "";
  model.notices = model.notices.filter((notice) => notice !== standing && !isSpent(notice));
  model.notices.push({ id: newId(), stop: was, ...news });
}

/** @type {(was: Stop, is: Stop, standing?: Notice) => Omit<Notice, "id"> | null} */
const ofHeld = (was, is, standing) => {
  const { work, terms } = changesBetween(was, is);
  const start = clock(was.start) === clock(is.start) ? [] : [`It now starts at ${clock(is.start)}.`];
  if (work.length + terms.length > 0)
    return { text: [`${is.taskId} has changed.`, ...work, ...terms, ...start].join(" "), otherWork: work.length > 0 };
  return standing ? { text: [`${is.taskId} is yours again.`, ...start].join(" "), good: true } : null;
};

/** @type {(model: Model, was: Stop, standing: Notice | undefined, sentHome: boolean) => Omit<Notice, "id">} */
const ofLost = (model, was, standing, sentHome) => {
  const fate = fateOf(model, was.taskId);
  const hasDraft = draftOf(model, was.taskId).trim() !== "";
  const isDelayed =
    fate?.reason === "DELAYED" && fate.state !== "CANCELLED" && fate.state !== "COMPLETED" && !fate.moved;
  const recalled = isDelayed && (standing?.recalled ?? sentHome);
  const text = `${was.taskId} ${(isDelayed && whyDelayed(model.worker, recalled)) || whatBecameOf(fate)}.`;
  const mayBeDone = hasDraft || (standing ? standing.report : model.heardAt >= Date.parse(was.start));
  if (recalled && fate?.mayReport && mayBeDone)
    return { text: `${text} If you did it, you can still say so.`, report: "late", recalled };
  if (fate?.fate === "ASSUMED") return { text, good: true, report: "assumed" };
  const isForgotten = !fate || fate.fate === "UNKNOWN";
  if (
    !isForgotten &&
    (hasDraft || standing?.report === "result" || (fate.mayReport && (standing?.report || fate.reason === "TIMED_OUT")))
  )
    return fate.mayReport
      ? { text: `${text} If you did it, you can still say so.`, report: "late" }
      : { text: `${text} You can still send what you measured.`, report: "result", recalled };
  if (fate?.fate === "COMPLETED") return { text, good: true };

  return {
    text: isForgotten && standing && !standing.report ? standing.text : `${text} Drop it.`,
    ...(isDelayed && { recalled }),
  };
};

/**
 * @param {Model} model
 * @param {Deed} deed
 */
function settle(model, deed) {
  const { stop } = deed;
  if (!stop) {
    const text = failureOf(deed, model.worker);
    if (text) tell(model, { text });
    return;
  }
  const wasLost = model.notices.some((notice) => notice.stop?.taskId === stop.taskId && notice.report === "late");
  const fate = fateOf(model, stop.taskId);
  model.notices = model.notices.filter((notice) => notice.stop?.taskId !== stop.taskId);
  if (model.pause?.taskId === stop.taskId) model.pause = null;
  if (stop.stop) return settleStop(model, stop, fate);
  const counted =
    deed.kind === "done" ? settleDone(model, deed, stop, fate, wasLost) : settleDecline(model, deed, stop);
  const mayComeBack = fate?.fate === "HELD" || (fate?.reason === "REVISED" && !fate.moved && fate.state === "WAITING");
  if (!counted && mayComeBack) model.recheck.push(stop);
}

/** @type {(model: Model, stop: Stop, fate: Fate | undefined) => void} */
const settleStop = (model, stop, fate) => {
  const isOpenAgain = leadsToBase(stop) && fate?.fate !== "COMPLETED" && model.worker?.queue.some(leadsToBase);
  if (isOpenAgain)
    tell(model, {
      text: `The plan changed before your Done for ${called(stop)} arrived. Confirm the new stop too.`,
      good: true,
    });
  else if (fate?.fate === "COMPLETED")
    model.receipt = { text: `Your Done for ${called(stop)} counted.`, phoneAt: Date.now() };
};

/**
 * An answer of "applied" may mean no more than that a late result was kept, so the task's fate decides.
 * @type {(model: Model, deed: Deed, stop: Stop, fate: Fate | undefined, wasLost: boolean) => boolean}
 */
const settleDone = (model, { answer, at, steps, delayed }, { taskId }, fate, wasLost) => {
  const counted =
    fate && fate.fate !== "UNKNOWN"
      ? fate.fate === "COMPLETED" || Date.parse(fate.completedAt ?? "") >= at - SLACK_MILLIS
      : answer?.result === "applied" || answer?.reason === "REPEAT";
  const result = steps.find(({ aside }) => !aside)?.fields?.result;
  const isKept = answer?.result !== "rejected" && !answer?.warning;
  const text = `Your Done for ${taskId} ${counted ? "counted" : `did not count: ${whyDoneFailed(fate)}`}.`;
  if (result && !isKept)
    tell(model, { text: `${text} Its result was not stored, so pass it on to your dispatcher:`, quote: result });
  else if (!counted) tell(model, { text: result ? `${text} Your result was kept for your dispatcher.` : text });
  else if (delayed || wasLost) tell(model, { text, good: true });
  else model.receipt = { text, phoneAt: Date.now() };
  keepDraft(model, taskId, "");
  return counted;
};

/** @type {(model: Model, deed: Deed, stop: Stop) => boolean} */
const settleDecline = (model, { answer, label, steps }, { taskId }) => {
  const fate = fateOf(model, taskId);
  const counted = answer?.result === "applied" || answer?.reason === "REPEAT";
  const why = answer?.reason === "TASK_ENDED" ? "the task had already ended" : whyDoneFailed(fate);
  if (!counted) tell(model, { text: `Your “${label}” for ${taskId} did not count: ${why}.` });
  else if (answer?.warning) {
    const quote = steps.find(({ aside }) => !aside)?.fields?.reason;
    tell(model, { text: `${taskId} went back, but the reason was not stored. Pass it on to your dispatcher:`, quote });
  }
  if (counted) {
    keepDraft(model, taskId, "");
    model.receipt = { text: `Your “${label}” for ${taskId} counted.`, phoneAt: Date.now() };
  }
  return counted;
};

/**
 * Judges a deed about the shift by what now holds.
 * @param {Deed} deed
 * @param {WorkerView | null} worker
 */
function failureOf({ kind, label, answer, steps }, worker) {
  const shift = worker?.state === "ONLINE" ? worker.shift : undefined;
  const wish = steps[0].fields ?? {};
  if (answer?.result === "rejected") return `“${label}” was not accepted. Try again, or tell your dispatcher.`;
  if (kind === "start" && !shift) return "Your shift was over by the time that “Start shift” arrived. Start it again.";
  if (kind === "end" && shift) return "Your shift did not end, since it was changed after you ended it. End it again.";
  const holds =
    kind === "sensors"
      ? String(shift?.sensors.toSorted()) === String(wish.sensors.toSorted())
      : kind !== "stay" || !wish.maxExtensionSeconds || shift?.maxExtensionSeconds === wish.maxExtensionSeconds;
  return holds || !shift ? "" : `“${label}” did not count, since your shift was changed meanwhile. Try again.`;
}
