// What is about to go wrong, each with its cause and the action that mends it.

/** @import { Board, Concern, Subject } from "../shared/types.js" */
import { ask, pathOf } from "../shared/api.js";
import { now } from "../shared/clock.js";
import { button, byId, clock, minutes, redraw, say } from "../shared/dom.js";
import { attempt } from "./attempts.js";
import { invite } from "./invite.js";
import { onShift } from "./known.js";
import { linkTo } from "./parts.js";
import { state, subjectOf } from "./state.js";
import { markStopDone } from "./stop-detail.js";
import { cancel, makeUrgent, markDone, move, pin } from "./task-actions.js";
import { editTask } from "./task-form.js";
import { endShift, grantTime, hear, setCharge } from "./worker-actions.js";
import { inLocalTime, URGENT } from "./words.js";

/** @typedef {[label: string, act: () => unknown]} Mend */

const PAGE = 20;

/** The list holds still for this long after the pointer has moved in it. */
const STILL_MILLIS = 1200;

const LABELS = {
  SET_ASIDE: "Zone stopped",
  BATTERY: "Battery",
  STUCK: "No one can do it",
  NO_WORKERS: "No workers",
  STALE: "Stale site",
  LATE: "Late worker",
  SILENT: "Silent worker",
};

let length = PAGE;
let movedAt = -Infinity;

/** @param {string} zone */
function release(zone) {
  return attempt(
    { zone, kind: "task", id: "" },
    {
      what: `restart zone ${zone}`,
      run: () => ask(pathOf("zones", zone, "release"), {}, "POST"),
      holds: () => false,
      done: `Zone ${zone} tries again. If it stops once more, the service's log says why.`,
    },
  );
}

/** @type {(concern: Concern, task: Subject) => Mend | null} */
const mendOfReason = ({ id, reason, assignTo, waitsFor, sensors = [], lacksWorkers }, task) => {
  const isLackedByAll =
    sensors.length > 0 && !onShift().some((worker) => sensors.every((name) => worker.sensors?.includes(name)));
  const hasPlace = state.board?.map.tasks.some((each) => each.id === id && each.at);
  if (waitsFor) return ["Change what it follows", () => editTask(task, "after")];
  if (lacksWorkers) return ["Invite a worker", () => invite("")];
  if (assignTo && !isLackedByAll) return ["Let anyone do it", () => pin(task, "")];
  /** @type {Record<string, Mend>} */
  const mends = {
    NO_WORKER: ["Invite a worker", () => invite("")],
    MISSING_SENSOR: ["Change its sensors", () => editTask(task, "sensors")],
    OUT_OF_REACH: ["Check its place", () => editTask(task, "lat")],
    TOO_LONG: [hasPlace ? "Check place and length" : "Shorten it", () => editTask(task, "durationSeconds")],
    DEADLINE: ["Give more time", () => editTask(task, "deadline")],
    DECLINED: ["Move", () => move(task)],
  };
  return mends[reason ?? ""] ?? null;
};

/**
 * @param {Concern} concern
 * @returns {(Mend | null)[]}
 */
function mendsFor(concern) {
  const { kind, id, workerId, taskId = "", priority, stop } = concern;
  const [task, worker] = [subjectOf("task", concern.seriesId ?? id), subjectOf("worker", id)];
  /** @type {Mend | null} */
  const urgent = priority === URGENT ? null : ["Make urgent", () => makeUrgent(task)];
  /** @type {Mend} */
  const moreHands = ["Invite a worker", () => invite("")];
  /** @type {Mend | null} */
  const stopDone = stop
    ? [stop === "RECHARGE" ? "Has recharged" : "Is at the base", () => markStopDone(worker, id, { taskId, stop })]
    : null;
  switch (kind) {
    case "BATTERY":
      return [["Set charge", () => setCharge(worker)], stopDone, ["End shift", () => endShift(worker)]];
    case "SET_ASIDE":
      return [["Try again", () => release(id)]];
    case "NO_WORKERS":
      return [moreHands];
    case "DEADLINE": {
      const handOver = concern.readings === 1 ? /** @type {Mend} */ (["Move", () => move(task)]) : null;
      const isHopeless = concern.reason === "DEADLINE" && !concern.assignTo;
      return [
        ["Give more time", () => editTask(task, "deadline")],
        workerId ? handOver : isHopeless ? null : (mendOfReason(concern, task) ?? urgent),
      ];
    }
    case "STUCK":
      return [
        mendOfReason(concern, task) ?? ["Edit", () => editTask(task)],
        concern.seriesId ? null : ["Cancel task", () => cancel(task)],
      ];
    case "STALE":
      return state.board?.mode === "fill" ? [] : [mendOfReason(concern, task) ?? urgent ?? moreHands];
    case "LATE":
      return [
        stopDone ?? ["Mark done", () => markDone(subjectOf("task", taskId), id)],
        ["10 more min", () => grantTime(worker)],
      ];
    default:
      return [
        ["Is back", () => hear(worker)],
        ["End shift", () => endShift(worker)],
      ];
  }
}

/** @param {Concern} concern */
function itemOf(concern) {
  const { kind, words, willMiss, deadline } = concern;
  const id = concern.seriesId ?? concern.id;
  const left = (Date.parse(deadline ?? "") - now()) / 1000;
  const due = left < 0 ? "overdue" : `due in ${left < 60 ? "under 1 min" : minutes(left)}`;
  const label = kind !== "DEADLINE" ? LABELS[kind] : willMiss ? `Will miss, ${due}` : `Tight, ${due}`;
  const isZone = kind === "SET_ASIDE" || kind === "NO_WORKERS";
  const name = isZone
    ? element("strong", "", id)
    : linkTo({ kind: ["LATE", "SILENT", "BATTERY"].includes(kind) ? "worker" : "task", id });
  const mends = state.mayWrite ? mendsFor(concern).flatMap((mend) => (mend ? [button(...mend)] : [])) : [];
  mends.forEach((node) => (node.dataset.key = `${kind} ${id} ${node.textContent}`));
  return element(
    "li",
    willMiss || kind === "SET_ASIDE" || kind === "BATTERY" ? "concern grave" : "concern",
    element("div", "row spread", name, element("span", "kind", label)),
    element("p", "", inLocalTime(words)),
    deadline && !words.includes(deadline) ? element("p", "note", `Its deadline is at ${clock(deadline)}.`) : "",
    mends.length > 0 ? element("div", "row", ...mends) : "",
  );
}

/** @param {Board | null} board */
export function showAttention(board) {
  const { count, items } = board?.attention ?? { count: 0, items: [] };
  say("attention-count", count > 0 ? count.toLocaleString() : "");
  document.title = `${count > 0 ? `(${count}) ` : ""}${state.zone} · allocator`;
  if (performance.now() - movedAt < STILL_MILLIS) return;
  const shown = items.slice(0, length).map(itemOf);
  const more = () => {
    length *= 4;
    movedAt = -Infinity;
    showAttention(state.board);
  };
  const calm = board
    ? "Nothing needs you just now."
    : "This zone has no worker and no task yet. Invite a worker, or add a task or a campaign.";
  redraw("attention", [state.zone, count, calm, shown.map((item) => item.textContent)], () => [
    count === 0
      ? element("p", "calm", board && !board.attention ? "The instance that has this zone is too old to say." : calm)
      : "",
    element("ul", "", ...shown),
    shown.length < items.length ? button("Show more", more, "link") : "",
    shown.length === items.length && count > shown.length
      ? element("p", "note", `${count - shown.length} more are not listed.`)
      : "",
  ]);
}

for (const type of ["pointermove", "pointerdown"])
  byId("attention").addEventListener(type, () => (movedAt = performance.now()));
byId("attention").addEventListener(
  "pointerleave",
  ({ pointerType }) => pointerType === "mouse" && (movedAt = -Infinity),
);
