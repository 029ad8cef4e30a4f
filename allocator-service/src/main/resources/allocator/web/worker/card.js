// The task in hand, and the next.

/** @import { Stop } from "../shared/types.js" */
/** @import { Model } from "./model.js" */
/** @import { Standing } from "./standing.js" */
import { byId, clock, clockAndSpan, inputOf, minutes, redraw, say } from "../shared/dom.js";
import { complete, decline, reportFailure, runLate } from "./actions.js";
import { resultField } from "./parts.js";
import { showWay } from "./way.js";
import { secondsOf, URGENT } from "./words.js";

/** @type {Stop | undefined} the buttons act on what was drawn */
let drawn;

/** @type {(eyebrow: string, stop: Stop) => (Node | string)[]} */
const headOf = (eyebrow, { taskId, priority, payload }) => [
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
  element("h2", "", taskId),
  payload ? element("div", "payload", payload) : "",
];

/**
 * @param {Stop} stop
 * @param {number} now
 * @param {number} [lateUntil]
 * @returns {[words: string, className: string][]}
 */
function factsOf(stop, now, lateUntil) {
  const way = stop.travelSeconds ? `, after ${minutes(stop.travelSeconds)} on the way` : "";
  const atRisk = Math.max(now, lateUntil ?? Date.parse(stop.end)) > Date.parse(stop.deadline ?? "");
  /** @type {[string, string][]} */
  const facts = [
    [`Start at ${clock(stop.start)}${way}. It takes ${minutes(secondsOf(stop))}.`, ""],
    [lateUntil ? `Running late: now due at ${clock(lateUntil)}, not ${clock(stop.end)}.` : "", "trouble"],
    [stop.deadline ? `Deadline: ${clockAndSpan(stop.deadline, now)}` : "", atRisk ? "trouble" : "deadline"],
    [stop.sensors.length > 0 ? `Use: ${stop.sensors.join(", ")}` : "", "note"],
    [stop.phase === "ELASTIC" ? `It runs past your shift, until ${clock(stop.end)}.` : "", "note"],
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
export function showCards(model, { current, next, nextIsSure, pause, pauseIsUnsent, underway, timeOutAt }, now) {
  drawn = current;
  byId("current").hidden = !current;
  const ahead = next ? factsOf(next, now) : [];
  const head = [next?.taskId, next?.priority, next?.payload, nextIsSure];
  redraw("next", [head, ahead], () =>
    next ? [element("section", "", ...headOf(nextIsSure ? "Next" : "Likely next", next), ...paragraphs(ahead))] : [],
  );
  const takesResults = model.setup?.takesResults !== false;
  const facts = current ? factsOf(current, now, pause?.lateUntil) : [];
  redraw("task", [current, underway], () => (current ? headOf(underway ? "Now" : "Coming up", current) : []));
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
}

for (const [id, action] of Object.entries({ done: complete, decline, failed: reportFailure, late: runLate }))
  byId(id).addEventListener("click", () => drawn && action(drawn));
