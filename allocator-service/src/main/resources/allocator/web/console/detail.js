// The chosen task or worker, kept up to date, with what may be done to it.

/** @import { Found } from "./attempts.js" */
/** @import { Subject } from "../shared/types.js" */
import { button, byId, noteFocus, redraw, say } from "../shared/dom.js";
import { placeOf } from "../shared/places.js";
import { lookUp } from "./attempts.js";
import { keyOf } from "./messages.js";
import { announce, choose, onChange, state } from "./state.js";
import * as ofStop from "./stop-detail.js";
import * as ofTask from "./task-detail.js";
import * as ofWorker from "./worker-detail.js";

/** @typedef {[label: string, possible: boolean, act: () => unknown]} Offer */

const box = byId("detail-box");

/** An answer that a later one has overtaken is dropped. */
let asked = 0;
let answered = 0;
let shownKey = "";
let giveFocusBack = () => {};

/** @type {Offer[]} */
let offers = [];

/** The buttons stay, and so keep the focus, while what they may do changes. */
function showOffers(/** @type {Offer[]} */ latest) {
  offers = state.mayWrite ? latest : [];
  const labels = offers.map(([label]) => label);
  redraw("detail-actions", labels, () =>
    labels.map((label, index) => button(label, () => offers[index]?.[1] && offers[index][2]())),
  );
  [...byId("detail-actions").children].forEach((node, index) =>
    node.setAttribute("aria-disabled", String(!offers[index]?.[1])),
  );
}

/** @type {(subject: Subject, found: Found) => void} */
const show = (subject, found) => {
  const task = subject.kind === "task" ? found.task : undefined;
  const worker = subject.kind === "worker" ? found.worker : undefined;
  const unknown = [
    element("p", "note", `This zone knows no such ${subject.kind}. What has ended is forgotten after a while.`),
  ];
  const ofIt = task?.stop ? ofStop : ofTask;
  const body = task ? ofIt.bodyOf(task) : worker ? ofWorker.bodyOf(worker) : unknown;
  say("detail-title", task ? ofIt.titleOf(task) : worker ? `Worker ${subject.id}` : subject.id);
  showOffers(task ? ofIt.offersFor(task, subject) : worker ? ofWorker.offersFor(worker, subject) : []);
  redraw("detail", [subject, body.map((part) => (typeof part === "string" ? part : part.textContent))], () => body);
  const [lat, lon] = state.board?.map.workers.find(({ id }) => id === worker?.workerId)?.at ?? [];
  const spot = placeOf(task) ?? placeOf({ lat, lon }) ?? placeOf(worker?.position) ?? placeOf(worker?.shift);
  const isNew = state.spot === null && spot !== null;
  state.spot = spot;
  if (isNew) announce("spot");
};

export async function refreshDetail() {
  const { choice, zone } = state;
  if (choice === null || zone === null) return;
  const turn = ++asked;
  const subject = { zone, ...choice };
  const found = await lookUp(subject);
  if (turn < answered || keyOf(subject) !== shownKey) return;
  answered = turn;
  show(subject, found);
}

export function followChoice() {
  const { choice, zone } = state;
  const key = choice && zone !== null ? keyOf({ zone, ...choice }) : "";
  const hadFocus = box.contains(document.activeElement);
  if (choice && !hadFocus) giveFocusBack = noteFocus();
  box.hidden = choice === null;
  if (key !== shownKey) {
    say("detail-title", choice?.id ?? "");
    showOffers([]);
    redraw("detail", null, () => ["Loading…"]);
  }
  shownKey = key;
  if (choice) box.focus({ preventScroll: true });
  else if (hadFocus) giveFocusBack();
  // The next refresh of the page tells of a failure.
  refreshDetail().catch(() => {});
}

onChange("choice", followChoice);
byId("close-detail").addEventListener("click", () => choose(null));
addEventListener("keydown", ({ key, defaultPrevented }) => {
  if (key === "Escape" && !defaultPrevented && state.choice && !document.querySelector("dialog[open]")) choose(null);
});
