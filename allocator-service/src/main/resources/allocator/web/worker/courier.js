// Carries deeds to the service in order, and look-ups back.

/** @import { Result } from "../shared/api.js" */
/** @import { Deed, Model } from "./model.js" */
import { ask, pathOf, Refusal, send, statusOf } from "../shared/api.js";
import { drift, now } from "../shared/clock.js";
import { eventOf, isHeld, markTried } from "./deeds.js";
import { expiresAt, keyOf, linkTag, workerId, zone } from "./identity.js";
import { tell } from "./model.js";
import { learn, tasksToAskAbout } from "./news.js";
import { change, read } from "./store.js";
import { followStream } from "./stream.js";

/** @typedef {"unknown" | "up" | "down" | "busy" | "expired" | "revoked" | "wrong"} Link */

const MOST_EARLY_MILLIS = 2500;

export const OWN_PATH = pathOf("zones", zone, "workers", workerId);

/** @type {"unknown" | "up" | "down" | "busy"} */
let contact = "unknown";
let running = false;
let again = false;

/**
 * @param {Model} model
 * @returns {Link}
 */
export function linkOf({ refused }) {
  if (refused?.link !== linkTag) return contact;
  return refused.cause === "expired" || refused.cause === "revoked" ? refused.cause : "wrong";
}

/** With no signal only the phone's clock says so, and that may be wrong. */
export function seemsExpired() {
  return contact === "down" && now() >= expiresAt;
}

/** @param {Link} link */
export function isDead(link) {
  return link === "expired" || link === "revoked" || link === "wrong";
}

/** Sends what is due, and looks the worker up. One tab does so at a time, where the browser can see to that. */
export async function sync() {
  again = true;
  if (running) return;
  running = true;
  try {
    while (again) {
      again = false;
      await (navigator.locks?.request(keyOf("courier"), round) ?? round());
    }
  } finally {
    running = false;
  }
}

/** A phone that goes into a pocket stops its timers, so what waits for an Undo leaves at once. */
export function sendHeld() {
  if (contact !== "up" || !navigator.onLine || !read().deeds.every(({ stop }) => stop)) return;
  const events = change((model) =>
    model.deeds
      .filter(({ tried }) => !tried)
      .flatMap((deed) => {
        markTried(model, deed);
        return deed.steps.map((_, index) => eventOf(deed, index, null));
      }),
  );
  // The next round sends them again, and hears what became of them.
  if (events.length > 0) ask("events", {}, "POST", events).catch(() => {});
}

/** Learns the zone's sensors, and what the page may offer. The last answer serves if none comes. */
export async function refreshSetup() {
  const setup = await ask(`${OWN_PATH}/setup`).catch(() => null);
  if (setup) change((model) => (model.setup = setup));
}

function nextDue() {
  const [first] = read().deeds;
  return first && !first.answer && !isHeld(first) ? first : null;
}

async function round() {
  try {
    // While it has not been tried a deed can be undone, so none is tried on a doubtful signal.
    const isSure = contact === "up" && navigator.onLine && nextDue()?.stop !== undefined;
    if (!isSure) await lookUp();
    for (let deed = nextDue(); deed; deed = nextDue()) {
      const early = Math.min(MOST_EARLY_MILLIS, deed.notBefore - now());
      if (early > 0) await new Promise((resolve) => setTimeout(resolve, early));
      await deliver(deed.id);
      await lookUp();
    }
  } catch (failure) {
    contact = statusOf(failure) >= 500 ? "busy" : "down";
    change((model) => {
      model.deeds.filter((deed) => !isHeld(deed)).forEach((deed) => (deed.delayed = true));
      if (failure instanceof Refusal && [401, 403].includes(failure.status)) refuse(model, String(failure.cause));
    });
  }
}

async function lookUp() {
  const askedAt = Date.now();
  const about = tasksToAskAbout(read());
  const worker = await ask(
    OWN_PATH,
    about.map((id) => ["about", id]),
  ).catch((failure) => {
    if (statusOf(failure) === 404) return null;
    throw failure;
  });
  contact = "up";
  change((model) => {
    // Another tab has asked since.
    if (askedAt < model.askedAt && model.askedAt <= Date.now()) return;
    Object.assign(model, { askedAt, heardAt: now(), skew: drift().skew, link: linkTag });
    if (model.refused?.link === linkTag) model.refused = null;
    learn(model, worker, about, askedAt);
    dropDeeds(model, ({ tried, lapsesAt }) => !tried && now() > (lapsesAt ?? Infinity));
    // A second start would replace the terms of the shift that runs.
    if (worker?.state === "ONLINE" && model.deeds[0]?.kind === "start" && !model.deeds[0].tried) {
      model.deeds.shift();
      tell(model, { text: "You were already on a shift, and that one goes on." });
    }
  });
  if (worker) followStream(worker.resumeFrom, sync);
}

/** @param {string} id */
async function deliver(id) {
  const deed = change((model) => {
    const found = model.deeds.find((each) => each.id === id);
    if (found) markTried(model, found);
    return found;
  });
  if (!deed) return;
  /** @type {Result} */
  let answer = { result: "ignored" };
  for (const [index, step] of deed.steps.entries()) {
    const event = eventOf(deed, index, read().worker);
    if (event === null) break;
    const result = await send(event).catch(asRejection);
    if (result.result === "pending") throw new Refusal(503, "its zone has not applied it yet");
    if (!step.aside) answer = result;
    if (step.edits && result.result !== "applied" && result.reason !== "REPEAT") break;
  }
  change((model) => {
    const found = model.deeds.find((each) => each.id === id);
    if (found) found.answer = { ...answer, phoneAt: Date.now() };
  });
}

/**
 * @param {unknown} failure
 * @returns {Result}
 */
function asRejection(failure) {
  if (![400, 413].includes(statusOf(failure))) throw failure;
  return { result: "rejected" };
}

/**
 * Reports of work, and the end of a shift, wait for a new link. Nothing else may take effect later, unasked.
 * @param {Model} model
 * @param {string} cause
 */
function refuse(model, cause) {
  model.refused = { link: linkTag, cause };
  dropDeeds(model, ({ link, stop, kind }) => link === linkTag && !stop && kind !== "end");
  // The phone may be in other hands.
  if (cause === "revoked" && model.link === linkTag) Object.assign(model, { worker: null, notices: [], recheck: [] });
}

/**
 * @param {Model} model
 * @param {(deed: Deed) => boolean} isStale
 */
function dropDeeds(model, isStale) {
  for (const { label, kind } of model.deeds.filter(isStale))
    if (kind !== "here") tell(model, { text: `“${label}” was not sent, since your link had stopped working.` });
  model.deeds = model.deeds.filter((deed) => !isStale(deed));
}
