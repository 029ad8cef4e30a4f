// The shift: its start, its terms, the question whether to stay longer, and why there is no task.

/** @import { Model } from "./model.js" */
/** @import { Standing } from "./standing.js" */
import { confirm, dialogOf } from "../shared/dialogs.js";
import { button, byId, clock, hasChanged, inputOf, minutes, namesIn, onSubmit, redraw, say } from "../shared/dom.js";
import { byDemand, SensorPicker } from "../shared/sensors.js";
import { called } from "../shared/stops.js";
import { act, endShift, toggleBreak } from "./actions.js";
import { refreshSetup, seemsExpired } from "./courier.js";
import { beHere, BREAK_MILLIS, startShift, stayLonger, useSensors } from "./deeds.js";
import { expiresAt, keyOf } from "./identity.js";
import { pauseWords, shiftInForce } from "./model.js";
import { panel } from "./parts.js";
import { locate } from "./position.js";
import { recall, remember } from "./store.js";

const STAY_SECONDS = [900, 1800, 3600, 7200, 14_400];
const LOCATE_MILLIS = 15_000;
const BREAK = minutes(BREAK_MILLIS / 1000);

const atStart = new SensorPicker(byId("start-sensors"), "Your sensors");
const inShift = new SensorPicker(byId("shift-sensors"), "Your sensors");

/** @type {string[]} */
let inUse = [];
let starting = false;

/** @param {string[]} sensors */
function keepSensors(sensors) {
  remember(keyOf("sensors"), sensors.join(", "));
  atStart.set(sensors);
}

/** @param {number} hours */
async function start(hours) {
  const sensors = await atStart.read();
  if (!sensors) return;
  say("start-note", "Finding where you are…");
  const { place, trouble } = await locate(LOCATE_MILLIS);
  const risk = `${trouble} Without it you may get tasks far away, with no time for the way.`;
  if (!place && !(await confirm("Start without your position?", risk, "Start anyway"))) return;
  keepSensors(sensors);
  // Another tab may have started it meanwhile.
  act((model) =>
    shiftInForce(model) || model.deeds.at(-1)?.kind === "start"
      ? null
      : startShift(Math.round(3600 * hours), sensors, place),
  );
}

/** @param {Standing} standing */
function questionOf({ question, shift }) {
  if (!question || !shift) return [];
  const needed = question.overtimeSeconds ?? 0;
  const enough = STAY_SECONDS.filter((seconds) => seconds >= needed).slice(0, 3);
  const lengths = enough.length > 0 ? enough : [3600 * Math.ceil(needed / 3600)];
  const about = needed ? `about ${minutes(60 * Math.ceil(needed / 60))} ` : "";
  return [
    panel(
      "Can you stay longer?",
      `One more task would keep you ${about}past ${clock(shift.onlineUntil)}. How long can you stay at most?`,
      ...lengths.map((seconds) => button(minutes(seconds), () => act(() => stayLonger(seconds)), "primary")),
      button("No", () => act(() => stayLonger(0))),
    ),
  ];
}

/**
 * @param {Model} model
 * @param {Standing} standing
 * @param {number} now
 * @returns {[title: string, words: string] | null}
 */
function whyIdle(model, { online, shift, current, freeAt, halted, offRoad, sensors }, now) {
  const lacked = model.setup?.sensors.filter(({ name, tasks }) => tasks > 0 && !sensors.includes(name)) ?? [];
  const names = lacked.slice(0, 5).map(({ name }) => name);
  if (!online || current) return null;
  if (!shift) return ["Your shift is starting", "Tasks come once the service has heard of it."];
  if (freeAt)
    return [
      `On a ${pauseWords(model).noun}`,
      `It has begun, and ends at ${clock(freeAt)}. You get nothing new before then.`,
    ];
  if (halted) return ["No task just now", "Dispatching has stopped in your area. Tell your dispatcher."];
  if (offRoad) return ["No task just now", "You are too far from a road that the service knows. Tell your dispatcher."];
  if (Date.parse(shift.start) > now + 5000) return ["No task yet", `Your shift begins at ${clock(shift.start)}.`];
  const hint = names.length > 0 ? ` Some tasks here need a sensor that you have not chosen: ${names.join(", ")}.` : "";
  return ["No task just now", `The next one will appear here.${hint}`];
}

/** @param {number | null} staySeconds */
function showStay(staySeconds) {
  if (!hasChanged("stay", String(staySeconds))) return;
  const lengths = [...new Set([0, ...STAY_SECONDS, staySeconds ?? 0])].sort((a, b) => a - b);
  const label = (/** @type {number} */ seconds) =>
    seconds === 0 ? "No" : seconds === Infinity ? "Yes, with no limit" : `Yes, up to ${minutes(seconds)}`;
  byId("stay").replaceChildren(
    ...(staySeconds === null ? [new Option("Ask me when needed", "")] : []),
    ...lengths.map((seconds) => new Option(label(seconds), String(seconds), false, seconds === staySeconds)),
  );
}

/**
 * @param {Model} model
 * @param {Standing} standing
 * @param {number} now
 */
export function showShift(model, standing, now) {
  const { online, shift, current, pausesAfter, pause, freeAt, dueAt, sensors, silent } = standing;
  const { noun, label } = pauseWords(model);
  inUse = sensors;
  byId("start").hidden = online;
  byId("shift").hidden = !online;
  inputOf("start-button").disabled = starting || seemsExpired();
  [atStart, inShift].forEach((picker) => picker.offer(byDemand(model.setup?.sensors ?? [])));
  const question = questionOf(standing);
  redraw("question", question[0]?.textContent, () => question);
  const idle = whyIdle(model, standing, now);
  redraw("idle", [silent, idle], () => {
    const here = button("I am here", () => act(beHere), "primary");
    if (silent)
      return [panel("Are you there?", "A task ran out of time, so you get no new ones until you answer.", here)];
    return idle ? [panel(...idle)] : [];
  });
  const facts = [
    shift ? `It ends at ${clock(shift.onlineUntil)}.` : "It is starting.",
    current && pause?.thenBreak
      ? `Your ${noun} starts when you finish ${called(current)}, at about ${clock(Math.max(now, dueAt))}.`
      : "",
    current && freeAt && !pause ? `You get nothing new before ${clock(freeAt)}.` : "",
    expiresAt < Date.parse(shift?.onlineUntil ?? "")
      ? `Your link stops working at ${clock(expiresAt)}, so ask for a new one.`
      : "",
  ].filter(Boolean);
  redraw("shift-facts", facts, () => facts.map((words) => element("p", "", words)));
  say("sensors", `Sensors: ${sensors.join(", ") || "none"}`);
  const afterTask = pause?.thenBreak
    ? `No ${noun} after all`
    : `${label} after this ${current?.stop ? "stop" : "task"}, ${BREAK}`;
  say("break", pausesAfter ? afterTask : freeAt ? `End the ${noun}` : `${label} now, ${BREAK}`);
  showStay(standing.staySeconds);
}

atStart.set(namesIn(recall(keyOf("sensors")) ?? ""));
onSubmit("start-form", async ({ hours }) => {
  inputOf("start-button").disabled = starting = true;
  await start(Number(hours));
  inputOf("start-button").disabled = starting = false;
  say("start-note", "");
});
byId("change-sensors").addEventListener("click", () => {
  inShift.set(inUse);
  dialogOf("sensors-dialog").showModal();
  void refreshSetup();
});
onSubmit("sensors-form", async () => {
  const sensors = await inShift.read();
  if (!sensors) return;
  dialogOf("sensors-dialog").close();
  keepSensors(sensors);
  act(() => useSensors(sensors));
});
byId("stay").addEventListener("change", () => {
  const seconds = Number(inputOf("stay").value);
  if (seconds < Infinity) act(() => stayLonger(seconds));
});
byId("break").addEventListener("click", toggleBreak);
byId("end").addEventListener("click", endShift);
