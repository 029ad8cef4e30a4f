// The chosen task or worker, kept up to date, with what may be done to it.

/** @import { Happening, Stop, TaskView, WorkerView } from "../shared/types.js" */
import { ask, statusOf } from "../shared/api.js";
import { button, byId, clock, minutes, onSubmit, plain, redraw, say } from "../shared/dom.js";
import { actionsFor } from "./actions.js";
import { invite } from "./invite.js";
import { lineOf } from "./lists.js";
import { choose, onChange, state } from "./state.js";

/** An answer that a later one has overtaken is dropped. */
let asked = 0;

/** @param {Record<string, string | number | false | undefined>} fields */
function factsOf(fields) {
  const known = Object.entries(fields).filter(([, value]) => value);
  return element(
    "dl",
    "",
    ...known.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", String(value))]),
  );
}

/** @param {string} explanation the service's words, with its times in UTC */
function sentence(explanation) {
  return element("p", "", `It ${explanation.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, clock)}.`);
}

/** @param {Happening} each */
function lineOfHistory(each) {
  const who = each.workerId ? ` ${{ ASSIGNED: "to", REVOKED: "from" }[each.event] ?? "by"} ${each.workerId}` : "";
  const words = `${plain(each.event)}${who}${each.reason ? `: ${plain(each.reason)}` : ""}`;
  return timed(each.time, `${words}${each.note ? ` (${each.note})` : ""}${each.by ? `, by ${each.by}` : ""}`);
}

/** @type {(time: string, words: string) => HTMLElement} */
const timed = (time, words) => element("li", "", element("time", "", clock(time)), element("span", "", words));

/** @param {TaskView} task */
function resultsOf(task) {
  const lines = [...(task.lastResults ?? []), ...(task.lateResults ?? [])].map((each) =>
    timed(each.end, `${each.workerId}: ${each.result ?? "no result"}`),
  );
  return lines.length === 0
    ? []
    : [element("h3", "", task.lastResults ? "Last results" : "Late results"), element("ol", "", ...lines)];
}

/** @param {TaskView} task */
function ofTask(task) {
  return [
    element("h2", "", `${task.repeatSeconds ? "Site" : "Task"} ${task.taskId}`),
    sentence(task.explanation),
    task.payload ? element("div", "payload", task.payload) : "",
    factsOf({
      When: task.start && task.end && `${clock(task.start)} to ${clock(task.end)}`,
      Result: task.result,
      Every: task.repeatSeconds && minutes(task.repeatSeconds),
      After: task.after,
      Takes: task.durationSeconds && minutes(task.durationSeconds),
      Priority: task.priority === 9 ? "9, urgent" : task.priority,
      "Not before": task.notBefore && clock(task.notBefore),
      Deadline: task.deadline && clock(task.deadline),
      Sensors: task.sensors?.join(", "),
      "Only for": task.assignTo,
      Readings: task.readings !== 1 && task.readings,
      Place: task.lat !== undefined && `${task.lat}, ${task.lon}`,
    }),
    task.seriesId ? button("Open its site", () => choose({ kind: "task", id: task.seriesId ?? "" }), "link") : "",
    state.mayWrite && /WAITING|ASSIGNED/.test(task.state)
      ? element("div", "row", ...actionsFor(task, refreshDetail))
      : "",
    ...resultsOf(task),
    element("h3", "", "History"),
    element("ol", "", ...task.history.map(lineOfHistory)),
  ];
}

/** @param {WorkerView} worker */
function ofWorker(worker) {
  /** @type {(title: string, stops?: Stop[]) => Node[]} */
  const route = (title, stops = []) =>
    stops.length === 0
      ? []
      : [
          element("h3", "", title),
          element("ol", "", ...stops.map((stop) => lineOf({ kind: "task", id: stop.taskId }, clock(stop.start)))),
        ];
  const shift = worker.shift;
  return [
    element("h2", "", `Worker ${worker.workerId}`),
    sentence(worker.explanation),
    factsOf({
      Shift: shift && `${clock(shift.start)} to ${clock(shift.onlineUntil)}`,
      Sensors: shift?.sensors.join(", "),
      "Can stay": shift?.possibility !== undefined && (shift.willing ? "yes" : "no"),
    }),
    state.mayWrite
      ? element(
          "div",
          "row",
          button("Show its link", () => invite(worker.workerId)),
        )
      : "",
    ...route("Published", worker.queue),
    ...route("Tentative", worker.tentative),
  ];
}

export async function refreshDetail() {
  const { choice, zone } = state;
  const turn = ++asked;
  if (choice === null || zone === null) return;
  /** @type {{ task?: TaskView, worker?: WorkerView }} */
  const { task, worker } = await ask("search", { zone, id: choice.id }).catch((failure) => {
    if (statusOf(failure) === 404) return {};
    throw failure;
  });
  if (turn !== asked) return;
  redraw("detail", [choice, task, worker], () =>
    worker && (choice.kind === "worker" || !task)
      ? ofWorker(worker)
      : task
        ? [
            ...ofTask(task),
            worker ? button("A worker has this id too", () => choose({ ...choice, kind: "worker" }), "link") : "",
          ]
        : [element("p", "note", `This zone knows no task or worker ${choice.id}.`)],
  );
}

onChange("choice", () => {
  byId("detail-box").hidden = state.choice === null;
  redraw("detail", null, () => ["Loading…"]);
  say("result", "");
  if (state.choice !== null) byId("detail-box").focus();
  // The next refresh of the page tells of a failure.
  refreshDetail().catch(() => {});
});
onSubmit("search", ({ wanted }) => choose({ kind: "task", id: wanted }));
byId("close-detail").addEventListener("click", () => choose(null));
byId("detail-box").addEventListener("keydown", (event) => event.key === "Escape" && choose(null));
