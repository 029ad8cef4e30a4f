// The task or stop in hand, and the next.

/** @import { Stop } from "../shared/types.js" */
/** @import { Item, Model } from "./model.js" */
/** @import { Standing } from "./standing.js" */
import { byId, clock, clockAndSpan, inputOf, minutes, redraw, say } from "../shared/dom.js";
import { complete, decline, reportFailure, runLate } from "./actions.js";
import { fallsShort } from "./charge.js";
import { resultField } from "./parts.js";
import { aboutStop, DONE_LABELS, titleOf } from "./stops.js";
import { showWay } from "./way.js";
import { secondsOf, URGENT } from "./words.js";

/** @type {Stop | undefined} the buttons act on what was drawn */
let drawn;

/** @type {(eyebrow: string, title: string, stop: Stop) => (Node | string)[]} */
const headOf = (eyebrow, title, { priority, payload }) => [
  element(
    "p",
    "eyebrow",
    eyebrow,
    priority
      ? element(
          "span",
          priority === URGENT ? "badge urgent" : "badge",
          priority === URGENT ? "Urgent" : `Priority ${priority}`,
        )
      : "",
  ),
  element("h2", "", title),
  payload ? element("div", "payload", payload) : "",
];

/**
 * @param {Item} stop
 * @param {number} now
 * @param {number} [lateUntil]
 * @returns {[words: string, className: string][]}
 */
function factsOf(stop, now, lateUntil) {
  const way = stop.travelSeconds ? `, after ${minutes(stop.travelSeconds)} on the way` : "";
  const times = stop.stop
    ? aboutStop(stop, now)
    : [`Start at ${clock(stop.start)}${way}. It takes ${minutes(secondsOf(stop))}.`];
  const atRisk = Math.max(now, lateUntil ?? Date.parse(stop.end)) > Date.parse(stop.deadline ?? "");
  /** @type {[string, string][]} */
  const facts = [
    ...times.map((words) => /** @type {[string, string]} */ ([words, ""])),
    [lateUntil ? `Running late: now due at ${clock(lateUntil)}, not ${clock(stop.end)}.` : "", "trouble"],
    [stop.deadline ? `Deadline: ${clockAndSpan(stop.deadline, now)}` : "", atRisk ? "trouble" : "deadline"],
    [stop.sensors.length > 0 ? `Use: ${stop.sensors.join(", ")}` : "", "note"],
    [stop.phase === "ELASTIC" && !stop.stop ? `It runs past your shift, until ${clock(stop.end)}.` : "", "note"],
  ];
  return facts.filter(([words]) => words);
}

/** @param {[string, string][]} facts */
function paragraphs(facts) {
  return facts.map(([words, className]) => element("p", className, words));
}

/** @param {Stop} stop */
function pointNavigation({ lat, lon }) {
  const link = /** @type {HTMLAnchorElement} */ (byId("navigate"));
  link.hidden = lat === undefined;
  link.href = /iPhone|iPad|Macintosh/.test(navigator.userAgent)
    ? `https://maps.apple.com/?daddr=${lat},${lon}`
    : `geo:${lat},${lon}?q=${lat},${lon}`;
  if (link.protocol === "https:") link.target = "_blank";
}

/**
 * @param {Model} model
 * @param {Standing} standing
 * @param {number} now
 */
export function showCards(model, standing, now) {
  const { current, next, nextIsSure, pause, pauseIsUnsent, underway, overdue, timeOutAt } = standing;
  const [title, nextTitle] = [current, next].map((each) => (each ? titleOf(each, now) : ""));
  const done = current?.stop ? DONE_LABELS[current.stop] : "Done";
  drawn = current;
  byId("current").hidden = !current;
  const ahead = next ? factsOf(next, now) : [];
  const head = [nextTitle, next?.priority, next?.payload, nextIsSure];
  redraw("next", [head, ahead], () =>
    next
      ? [element("section", "", ...headOf(nextIsSure ? "Next" : "Likely next", nextTitle, next), ...paragraphs(ahead))]
      : [],
  );
  const takesResults = model.setup?.takesResults !== false && !current?.stop;
  const facts = current ? factsOf(current, now, pause?.lateUntil) : [];
  if (current?.stop && fallsShort(current, standing.charge))
    facts.unshift(["Your battery will not last until the base. Tell your dispatcher.", "trouble"]);
  if (current?.stop && overdue) facts.push([`You get no task until you press “${done}”.`, "deadline"]);
  redraw("task", [current, title, underway], () =>
    current ? headOf(underway ? "Now" : "Coming up", title, current) : [],
  );
  redraw("times", facts, () => paragraphs(facts));
  redraw("result", [current?.taskId, takesResults], () =>
    current && takesResults ? [resultField(current.taskId)] : [],
  );
  const when = timeOutAt === null || timeOutAt <= now ? "any moment now" : `at ${clockAndSpan(timeOutAt, now)}`;
  const unless = pauseIsUnsent ? "there is a signal by then, to send your delay" : "you press Done or Running late";
  say("warning", timeOutAt === null ? "" : `This task is taken back ${when}, unless ${unless}.`);
  showWay(current, model);
  if (!current) return;
  pointNavigation(current);
  inputOf("late").disabled = !underway;
  byId("failed").hidden = !takesResults;
  byId("decline").hidden = current.stop !== undefined;
  byId("task-buttons").hidden = current.stop === "BREAK";
  byId("current").classList.toggle("stop", current.stop !== undefined);
  say("done", done);
  // A break needs no report, so its button must not ask for a tap, nor skip it.
  byId("done").classList.toggle("primary", current.stop !== "BREAK");
  inputOf("done").disabled = current.stop === "BREAK" && !underway;
}

for (const [id, action] of Object.entries({ done: complete, decline, failed: reportFailure, late: runLate }))
  byId(id).addEventListener("click", () => drawn && action(drawn));
