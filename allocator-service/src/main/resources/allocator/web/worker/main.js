// Keeps the worker's page up to date. The stream says when to look, and the look-up says what to show.

/** @import { WorkerView } from "../shared/types.js" */
import { ask, pathOf, statusOf, useToken } from "../shared/api.js";
import { inputOf, namesIn, onSubmit, plain, say } from "../shared/dom.js";
import { keyOf, token, workerId, zone } from "./identity.js";
import { add, flush, stamped, unsent } from "./outbox.js";
import { place, sharePositions } from "./position.js";
import { show, standingOf } from "./view.js";

/** Tentative routes and the ends of shifts change with no event. */
const REFRESH_MILLIS = 5000;

/** The next task's buttons appear under the same finger. */
const DOUBLE_TAP_MILLIS = 1000;

const REFUSED = {
  OUTDATED: "things had changed by then",
  TASK_ENDED: "the task had already ended",
  IMPLAUSIBLE: "the phone's position was too far off",
};

/** @type {WorkerView | null} */
let worker = JSON.parse(localStorage.getItem(keyOf("view")) ?? "null");

/** @type {EventSource | null} */
let stream = null;

/** @type {number | null} the status of the last failure, 0 for no answer; null while connected */
let trouble = null;
let asked = 0;
let shown = 0;
let lastAnswer = -Infinity;
let dropped = "";

function render() {
  const kept = unsent().length;
  const saved = kept > 0 ? `; ${kept} saved to send` : "";
  if (trouble === 401 || trouble === 403) say("status", `This link no longer works. Ask for a new one${saved}.`, true);
  else if (trouble !== null) say("status", `No connection${saved}`, true);
  else say("status", kept > 0 ? "Sending…" : "● Connected");
  show(standingOf(worker, unsent()), act);
}

async function lookUp() {
  const turn = ++asked;
  const found = await ask(pathOf("zones", zone, "workers", workerId)).catch((failure) => {
    if (statusOf(failure) === 404) return null;
    throw failure;
  });
  if (turn < shown) return;
  [shown, worker] = [turn, found];
  localStorage.setItem(keyOf("view"), JSON.stringify(worker));
  if (worker && (stream === null || stream.readyState === EventSource.CLOSED)) follow(worker.resumeFrom);
}

/** The look-up has left the cookie that opens it. */
function follow(/** @type {string} */ from) {
  stream = new EventSource(`api/assignments/stream?${new URLSearchParams({ zone, worker: workerId, from })}`);
  stream.addEventListener("message", ({ data }) => {
    const { type, taskId, reason } = JSON.parse(data);
    if (type === "AssignmentRevoked" && !/DECLINED|WORKER_OFFLINE/.test(reason)) {
      dropped = taskId;
      say("notice", `Drop ${taskId}: ${plain(reason)}.`, true);
    } else if (type === "TaskAssigned" && taskId === dropped)
      say("notice", `${taskId} is yours again. Check it for changes.`);
    if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.(200);
    void sync();
  });
}

async function sync() {
  try {
    await flush((action, why) => {
      say(
        "notice",
        `${action.taskId ? `Your answer to ${action.taskId}` : "That"} did not count: ${REFUSED[/** @type {keyof REFUSED} */ (why)] ?? why}.`,
        true,
      );
    }, lookUp).finally(lookUp);
    trouble = null;
  } catch (failure) {
    trouble = statusOf(failure);
  }
  render();
}

/** @type {import("./view.js").Act} */
function act(type, fields) {
  if (type === "TaskCompleted" || type === "TaskDeclined") {
    if (performance.now() - lastAnswer < DOUBLE_TAP_MILLIS) return;
    lastAnswer = performance.now();
  }
  say("notice", "");
  add(stamped(type, fields));
  render();
  void sync();
}

if (workerId === "") {
  say("status", "Open this page by the link or the QR code from your dispatcher.", true);
} else {
  useToken(token);
  say("name", workerId);
  inputOf("sensors").value = localStorage.getItem(keyOf("sensors")) ?? "";
  onSubmit("start-form", ({ hours, sensors }) => {
    localStorage.setItem(keyOf("sensors"), sensors);
    act("WorkerOnline", { onlineSeconds: Math.round(3600 * Number(hours)), sensors: namesIn(sensors), ...place() });
  });
  // A position that overtook a kept status would outdate it.
  sharePositions(() => unsent().length === 0 && standingOf(worker, []).online);
  addEventListener("online", sync);
  addEventListener("offline", sync);
  document.addEventListener("visibilitychange", sync);
  setInterval(sync, REFRESH_MILLIS);
  void sync();
}
