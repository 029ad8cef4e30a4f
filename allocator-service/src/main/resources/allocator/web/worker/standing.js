// Where the worker stands: the service's last word, with the deeds that it has yet to answer laid over it.

/** @import { Item, Model } from "./model.js" */
import { chargeOf } from "./charge.js";
import { eventOf } from "./deeds.js";
import { isAnswered, isUnderway, itemsOf, openItems, shiftInForce } from "./model.js";

/** @typedef {ReturnType<typeof standingOf>} Standing */

/** A time-out is announced once the task is overdue, and at the latest this long before. */
const WARNING_MILLIS = 120_000;

/**
 * Returns the tasks and stops that are not yet published, in order.
 * @param {Model} model
 */
function plannedItems(model) {
  const { tentative = [], plannedStops = [] } = shiftInForce(model) ?? {};
  const stops = plannedStops.map((each) => ({ ...each, taskId: "", phase: "INITIAL", sensors: [], revision: 0 }));
  const route = [...stops, ...tentative.filter(({ taskId }) => !isAnswered(model, taskId))];
  return itemsOf(route.sort((one, other) => Date.parse(one.start) - Date.parse(other.start)));
}

/**
 * @param {Model} model
 * @param {number} now
 */
export function standingOf(model, now) {
  const known = shiftInForce(model);
  const turn = model.deeds.findLastIndex(({ kind }) => kind === "start" || kind === "end");
  const deeds = model.deeds.slice(Math.max(0, turn));
  const steps = deeds.flatMap((deed) => deed.steps);
  const wish = (/** @type {string} */ field) =>
    steps.findLast(({ fields }) => fields?.[field] !== undefined)?.fields?.[field];
  const events = deeds.flatMap((deed) => deed.steps.map((_, index) => eventOf(deed, index, null)));
  const freeAt = Date.parse(events.findLast((event) => event?.freeAt)?.freeAt ?? known?.freeAt ?? "");
  const open = openItems(model);
  const [current, following] = /** @type {(Item | undefined)[]} */ (open);
  const ahead = [...open.slice(1), ...plannedItems(model)];
  // A stop that no task follows may be hours away, so it gets a line and no card.
  const next = following ?? (ahead.some(({ stop }) => !stop) ? ahead.at(0) : undefined);
  const underway = current !== undefined && isUnderway(current, now);
  const pause = current && model.pause?.taskId === current.taskId ? model.pause : null;
  const dueAt = current ? (pause?.lateUntil ?? Date.parse(current.end)) : Infinity;
  const isFirst = current !== undefined && current.taskId === known?.queue[0].taskId;
  const timeOutAt = isFirst && known?.timeOutAt ? Date.parse(known.timeOutAt) : Infinity;
  const possibility = wish("possibility");
  const willing = possibility === undefined ? known?.shift?.willing : possibility === 0;
  const stated = possibility !== undefined || known?.shift?.possibility !== undefined;
  return {
    online: turn < 0 ? known !== null : model.deeds[turn].kind === "start",
    shift: known?.shift,
    current,
    next,
    laterStop: ahead.find((each) => each.stop && each !== next),
    firstTask: open.find(({ stop }) => !stop),
    charge: chargeOf(model, now),
    leaveAt: known?.leaveAt ? Date.parse(known.leaveAt) : null,
    overdue: isFirst && Boolean(known?.late),
    nextIsSure: following !== undefined,
    underway,
    // A pause that had begun before a stop goes on through it, and can be ended.
    pausesAfter: underway && !(current?.stop && !pause && freeAt > now + 1000),
    pauseIsUnsent: deeds.some(({ kind }) => kind === "pause"),
    pause,
    dueAt,
    timeOutAt: timeOutAt < Infinity && now >= Math.min(dueAt, timeOutAt - WARNING_MILLIS) ? timeOutAt : null,
    freeAt: freeAt > now + 1000 ? freeAt : null,
    /** @type {string[]} */
    sensors: wish("sensors") ?? known?.shift?.sensors ?? [],
    /** @type {number | null} null if it has not said, and infinite if it named no length */
    staySeconds: !stated
      ? null
      : willing
        ? (wish("maxExtensionSeconds") ?? known?.shift?.maxExtensionSeconds ?? Infinity)
        : 0,
    question: !stated && now < Date.parse(known?.shift?.onlineUntil ?? "") ? known?.question : undefined,
    silent: Boolean(known?.silent) && deeds.length === 0,
    offRoad: Boolean(known?.offRoad),
    halted: known?.setAside !== undefined,
  };
}
