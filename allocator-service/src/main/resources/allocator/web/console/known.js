// The workers and the sensors that a zone knows. Names are compared exactly, so a typed one is matched to these first.

/** @import { Known } from "../shared/sensors.js" */
/** @import { TaskView, WorkerView } from "../shared/types.js" */
import { now } from "../shared/clock.js";
import { byId, clock, hasChanged } from "../shared/dom.js";
import { metersBetween, placeOf } from "../shared/places.js";
import { lookUp } from "./attempts.js";
import { state } from "./state.js";
import { counted } from "./words.js";

export function onShift() {
  return state.board?.map.workers ?? [];
}

function knownIds() {
  return [...onShift().map(({ id }) => id), ...(state.board?.offShift ?? [])];
}

export function offerWorkers() {
  const ids = knownIds();
  if (hasChanged("worker-ids", ids)) byId("worker-ids").replaceChildren(...ids.map((id) => new Option(id, id)));
}

/**
 * A name that only tasks use is left out if workers spell it otherwise.
 * @returns {Known[]}
 */
export function sensorsOnOffer() {
  const had = onShift().flatMap(({ sensors }) => sensors ?? []);
  const forms = new Set(had.map((name) => name.toLowerCase()));
  return (state.board?.sensors ?? []).flatMap(({ name }) => {
    const count = had.filter((each) => each === name).length;
    if (count === 0 && forms.has(name.toLowerCase())) return [];
    return [{ name, hint: count === 0 ? "no one on shift has it" : `${counted(count, "worker")} on shift` }];
  });
}

/** @param {string} name */
function pairsOf(name) {
  const padded = ` ${name.toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, index) => padded.slice(index, index + 2)));
}

/** @param {string} typed */
function nearestId(typed) {
  const wanted = pairsOf(typed);
  const likeness = (/** @type {Set<string>} */ pairs) =>
    (2 * [...pairs].filter((pair) => wanted.has(pair)).length) / (pairs.size + wanted.size);
  const [best] = knownIds()
    .map((id) => ({ id, share: likeness(pairsOf(id)) }))
    .sort((one, other) => other.share - one.share);
  return best?.share >= 0.4 ? best.id : null;
}

/**
 * Returns a warning if the worker would miss the deadline even by the straight way.
 * @param {WorkerView} worker
 * @param {Partial<TaskView>} task
 */
function lateness({ workerId, queue, shift, freeAt }, task) {
  if (queue.some(({ taskId }) => taskId === task.taskId)) return "";
  const [lat, lon] = onShift().find(({ id }) => id === workerId)?.at ?? [];
  const [from, to] = [placeOf(queue.findLast(placeOf)) ?? placeOf({ lat, lon }), placeOf(task)];
  const way = from && to && shift?.speedKmh ? (3.6 * metersBetween(from, to)) / shift.speedKmh : 0;
  const free = Math.max(now(), ...[freeAt, queue.at(-1)?.end].map((time) => Date.parse(time ?? "") || 0));
  const end = free + 1000 * (way + (task.durationSeconds ?? 0));
  return end > Date.parse(task.deadline ?? "")
    ? `${workerId} could not finish it before ${clock(end)}, which is after its deadline.`
    : "";
}

/**
 * Returns the worker that typed text stands for, and a warning if a task that is only for that worker would wait.
 * @param {string} zone
 * @param {string} typed
 * @param {Partial<TaskView>} task
 */
export async function workerFor(zone, typed, task) {
  const sensors = task.sensors ?? [];
  const ids = knownIds();
  const text = typed.trim();
  const id =
    [typed, text].find((each) => ids.includes(each)) ??
    ids.find((each) => each.toLowerCase() === text.toLowerCase()) ??
    text;
  if (id === "") return { id, warning: "" };
  const { worker } = await lookUp({ zone, kind: "worker", id }).catch(() => ({ worker: null }));
  const lacked = sensors.filter((name) => !worker?.shift?.sensors.includes(name));
  const near = nearestId(id);
  if (worker === null) return { id, warning: ids.includes(id) ? "" : `“${id}” may be no worker of this zone.` };
  if (!worker)
    return {
      id,
      warning: `No worker here is called “${id}”, so the task would wait for no one.${near ? ` Did you mean ${near}?` : ""}`,
    };
  if (worker.state !== "ONLINE") return { id, warning: `${id} is not on a shift, so the task would wait until then.` };
  return {
    id,
    warning:
      lacked.length > 0 ? `${id} has no ${lacked.join(" or ")}, so the task would wait.` : lateness(worker, task),
  };
}
