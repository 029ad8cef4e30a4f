// The phone's position. One that cannot be sent is dropped, since the next is better.

/** @import { Place } from "../shared/places.js" */
import { ask } from "../shared/api.js";
import { iso, now } from "../shared/clock.js";
import { clock, inputOf, say } from "../shared/dom.js";
import { keyOf, workerId, zone } from "./identity.js";
import { recall, remember } from "./store.js";

const EVERY_MILLIS = 5000;
const RECENT_MILLIS = 120_000;
const DAY_MILLIS = 86_400_000;
const box = inputOf("share");

/** @type {{ place: Place, takenAt: number, sent?: boolean } | null} the latest, with its time on the phone's clock */
let fix = null;

/** @type {number | null} */
let watch = null;
let onShift = false;
let hiddenAt = 0;

export function isSharing() {
  return box.checked;
}

/** For the page's own map. */
export function lastPlace() {
  return watch === null ? null : (fix?.place ?? null);
}

/** Returns where the worker is now, if it shares that. */
export function recentPlace() {
  return box.checked && fix && Date.now() - fix.takenAt < RECENT_MILLIS ? fix.place : null;
}

/** @param {GeolocationPosition} position */
function take({ coords, timestamp }) {
  // Some browsers count a fix's time from another epoch.
  const takenAt = Math.abs(Date.now() - timestamp) < DAY_MILLIS ? Math.min(timestamp, Date.now()) : Date.now();
  if (takenAt !== fix?.takenAt) fix = { place: { lat: coords.latitude, lon: coords.longitude }, takenAt };
  return fix.place;
}

/** @param {GeolocationPositionError} [failure] */
function troubleOf(failure) {
  if (!isSecureContext) return "A browser gives its position only to an https address.";
  return failure && failure.code === failure.PERMISSION_DENIED
    ? "This page may not use your position. Allow it in the browser's settings."
    : "Your position is not known just now.";
}

/**
 * Asks for one position. The browser's own time-out would not count the wait for a permission.
 * @param {number} millis
 * @returns {Promise<{ place: Place | null, trouble?: string }>}
 */
export function locate(millis) {
  return new Promise((resolve) => {
    const fail = (/** @type {GeolocationPositionError=} */ failure) =>
      resolve({ place: null, trouble: troubleOf(failure) });
    setTimeout(fail, millis);
    navigator.geolocation.getCurrentPosition((position) => resolve({ place: take(position) }), fail, {
      enableHighAccuracy: true,
      maximumAge: 10_000,
    });
  });
}

function keepWatch() {
  const wanted = onShift && box.checked && !document.hidden;
  if (wanted === (watch !== null)) return;
  if (watch !== null) navigator.geolocation.clearWatch(watch);
  const gap =
    hiddenAt && now() - hiddenAt > 60_000
      ? ` None was sent from ${clock(hiddenAt)} to ${clock(now())}, while this page was hidden.`
      : "";
  hiddenAt = onShift && box.checked && document.hidden ? now() : 0;
  say("share-note", "");
  watch = wanted
    ? navigator.geolocation.watchPosition(
        (position) => {
          take(position);
          say("share-note", `Your position is being shared.${gap}`);
        },
        (failure) => say("share-note", troubleOf(failure), true),
        { enableHighAccuracy: true },
      )
    : null;
}

/** @param {boolean} online */
export function watchDuring(online) {
  onShift = online;
  keepWatch();
}

/** @param {() => boolean} maySend */
export function sharePositions(maySend) {
  box.checked = recall(keyOf("share")) !== "false";
  box.addEventListener("change", () => {
    remember(keyOf("share"), String(box.checked));
    keepWatch();
  });
  document.addEventListener("visibilitychange", keepWatch);
  setInterval(() => {
    const sending = fix;
    if (watch === null || sending === null || sending.sent || !maySend()) return;
    const time = iso(now() - Math.max(0, Date.now() - sending.takenAt));
    ask("events", {}, "POST", { type: "WorkerStatus", zone, workerId, time, ...sending.place }).then(
      () => (sending.sent = true),
      () => {},
    );
  }, EVERY_MILLIS);
}
