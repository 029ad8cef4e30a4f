// What a dispatcher does for a worker who phones in.

/** @import { Subject, WorkerView } from "../shared/types.js" */
import { ask, Refusal } from "../shared/api.js";
import { iso, now } from "../shared/clock.js";
import { confirm, dialogOf, open } from "../shared/dialogs.js";
import { byId, clock, inputOf, minutes, onSubmit, say } from "../shared/dom.js";
import { byDemand, SensorPicker } from "../shared/sensors.js";
import { called } from "../shared/stops.js";
import { apply, attempt, fetchFor, lookUp } from "./attempts.js";
import { state } from "./state.js";

const MORE_MILLIS = 600_000;
const picker = new SensorPicker(byId("worker-sensors"), "Sensors");

/** @type {{ subject: Subject, worker: WorkerView } | null} */
let about = null;

/** @param {Subject} subject */
export async function grantTime(subject) {
  const { worker } = await fetchFor(subject);
  const task = worker?.queue[0];
  if (!task) return;
  const freeAt = Math.max(now(), Date.parse(task.end), Date.parse(worker.freeAt ?? "") || 0) + MORE_MILLIS;
  const words = `${task.taskId} would be due at ${clock(freeAt)}, after its deadline at ${clock(task.deadline ?? 0)}.`;
  if (freeAt > Date.parse(task.deadline ?? "") && !(await confirm(`Give ${subject.id} more time?`, words, "Give it")))
    return;
  await attempt(subject, {
    what: `give ${subject.id} more time`,
    run: () => apply(subject, { type: "WorkerStatus", workerId: subject.id, freeAt: iso(freeAt) }),
    holds: (found) => Date.parse(found.worker?.freeAt ?? "") === freeAt,
    done: `${subject.id} has until ${clock(freeAt)} for ${called(task)}.`,
  });
}

/** @param {Subject} subject */
export function hear(subject) {
  return attempt(subject, {
    what: `note that ${subject.id} is back`,
    run: () => apply(subject, { type: "WorkerStatus", workerId: subject.id, freeAt: iso(now()) }),
    holds: ({ worker }) => worker && !worker.silent && !worker.freeAt,
    done: `${subject.id} gets tasks again.`,
  });
}

/** @param {Subject} subject */
export async function endShift(subject) {
  const { worker } = await fetchFor(subject);
  const tasks = worker?.queue.flatMap(({ taskId, stop }) => (stop ? [] : taskId)) ?? [];
  const words =
    tasks.length > 0 ? `These go back to the others: ${tasks.slice(0, 8).join(", ")}.` : "No task is in hand.";
  if (!worker || !(await confirm(`End the shift of ${subject.id}?`, words, "End it"))) return;
  await attempt(subject, {
    what: `end the shift of ${subject.id}`,
    run: () => apply(subject, { type: "WorkerOffline", workerId: subject.id }),
    holds: (found) => found.worker?.state === "OFFLINE",
    done: `The shift of ${subject.id} has ended.`,
  });
}

/** @param {Subject} subject */
export async function revoke(subject) {
  const words =
    "Every link and tracker token made so far for this worker stops working. A shift goes on until it is ended.";
  if (!(await confirm(`Revoke the links of ${subject.id}?`, words, "Revoke them"))) return;
  const run = async () => {
    const { warning } = await ask("tokens/revoke", {}, "POST", { zone: subject.zone, workerId: subject.id });
    if (warning) action.done += ` Note: ${warning}`;
  };
  const action = {
    what: `revoke the links of ${subject.id}`,
    run,
    holds: () => false,
    done: `The links of ${subject.id} no longer work.`,
  };
  await attempt(subject, action);
}

/** @param {Subject} subject */
export async function changeSensors(subject) {
  const { worker } = await fetchFor(subject);
  if (!worker?.shift || dialogOf("sensors-dialog").open) return;
  about = { subject, worker };
  picker.offer(byDemand(state.board?.sensors ?? []));
  picker.set(worker.shift.sensors);
  say("sensors-title", `The sensors of ${subject.id}`);
  open(dialogOf("sensors-dialog"));
}

/** @param {Subject} subject */
export async function setCharge(subject) {
  const { worker } = await fetchFor(subject);
  if (!worker?.battery || dialogOf("charge-dialog").open) return;
  about = { subject, worker };
  Object.assign(inputOf("charge-left"), { value: "", max: String(Math.ceil(worker.battery.enduranceSeconds / 60)) });
  say("charge-title", `The battery of ${subject.id}`);
  open(dialogOf("charge-dialog"));
}

onSubmit("charge-form", async ({ left }) => {
  if (!about) return;
  const { subject } = about;
  const enduranceSeconds = Math.round(60 * Number(left));
  about = null;
  dialogOf("charge-dialog").close();
  await attempt(subject, {
    what: `set the charge of ${subject.id}`,
    run: () => apply(subject, { type: "WorkerStatus", workerId: subject.id, enduranceSeconds }),
    // It runs down meanwhile, so no look-up proves it.
    holds: () => false,
    done: `The battery of ${subject.id} has ${minutes(enduranceSeconds)} left.`,
  });
});

onSubmit("sensors-form", async () => {
  const sensors = await picker.read();
  if (!sensors || !about) return;
  const { subject, worker } = about;
  const lost = worker.queue
    .filter((stop) => !stop.sensors.every((name) => sensors.includes(name)))
    .map(({ taskId }) => taskId);
  if (
    lost.length > 0 &&
    !(await confirm("Change the sensors?", `These go back to the others: ${lost.join(", ")}.`, "Change them"))
  )
    return;
  about = null;
  dialogOf("sensors-dialog").close();
  const run = async () => {
    const { worker: latest } = await lookUp(subject);
    if (latest?.state !== "ONLINE" || !latest.shift?.online)
      throw new Refusal(409, "no shift is running that can be changed");
    await apply(subject, { ...latest.shift.online, sensors });
  };
  await attempt(subject, {
    what: `change the sensors of ${subject.id}`,
    run,
    holds: (found) => String(found.worker?.shift?.sensors.toSorted()) === String(sensors),
    done: `${subject.id} now has ${sensors.join(", ") || "no sensors"}.`,
  });
});
