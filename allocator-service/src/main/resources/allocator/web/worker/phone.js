// What the browser can do for a worker: keep the page for a time with no signal, keep the screen awake, and notify.

import { drift } from "../shared/clock.js";
import { inputOf, minutes, say } from "../shared/dom.js";
import { keyOf, workerId } from "./identity.js";
import { isSaved, recall, remember } from "./store.js";

const NOTABLE_SKEW_MILLIS = 120_000;
const awake = inputOf("awake");
const notify = inputOf("notify");

/** @type {Promise<ServiceWorkerRegistration | null>} */
const registration = Promise.resolve(navigator.serviceWorker?.register("worker.js", { scope: "worker" }) ?? null).catch(
  () => null,
);

/** @type {Promise<WakeLockSentinel | void> | null} */
let lock = null;
let onShift = false;

/** @type {Set<string> | null} */
let announced = null;

export function notifies() {
  return notify.checked;
}

/** The browser lets go of the lock whenever the page is hidden. */
function keepLock() {
  const wanted = awake.checked && onShift && !document.hidden;
  if (wanted === (lock !== null)) return;
  void lock?.then((held) => held?.release());
  say("awake-note", "");
  const refused = () => say("awake-note", "The phone refused, perhaps to save its battery.", true);
  lock = wanted ? navigator.wakeLock.request("screen").catch(refused) : null;
}

async function chooseNotifications() {
  const refused = notify.checked && (await Notification.requestPermission()) !== "granted";
  notify.checked &&= !refused;
  remember(keyOf("notify"), String(notify.checked));
  explainNotifications(refused);
}

function explainNotifications(refused = false) {
  const limit = notify.checked ? "They come only while the phone keeps this page running in the background." : "";
  say("notify-note", refused ? "Allow this page's notifications in the browser's settings." : limit, refused);
}

/** @param {boolean} online */
export function showPhone(online) {
  onShift = online;
  keepLock();
  const { skew } = drift();
  const off = `This phone's clock is ${minutes(Math.abs(skew) / 1000)} ${skew > 0 ? "slow" : "fast"}. The times on this page are right.`;
  const notes = [
    Math.abs(skew) > NOTABLE_SKEW_MILLIS ? off : "",
    isSaved() ? "" : "This browser stores nothing for the page, so keep it open until all is sent.",
    isSecureContext ? "" : "This address is not https, so the page needs a signal to open.",
  ];
  say("phone-note", notes.filter(Boolean).join(" "));
}

/**
 * Draws attention to what is new since the last call. Returns whether anything is.
 * @param {[key: string, words: string][]} news
 */
export function announce(news) {
  const fresh = announced === null ? [] : news.filter(([key]) => !announced?.has(key));
  announced = new Set(news.map(([key]) => key));
  if (fresh.length === 0) return false;
  if (navigator.userActivation?.hasBeenActive && !document.hidden) navigator.vibrate?.(200);
  if (document.hidden && notify.checked) {
    // The tag makes one notification of those that several tabs would show.
    const options = { body: fresh.map(([, words]) => words).join("\n"), tag: fresh[0][0], data: location.href };
    registration.then((known) => known?.showNotification(workerId, options)).catch(() => {});
  }
  return true;
}

awake.disabled = !("wakeLock" in navigator);
awake.checked = !awake.disabled && recall(keyOf("awake")) === "true";
notify.disabled = !("Notification" in window && "serviceWorker" in navigator);
notify.checked = !notify.disabled && Notification.permission === "granted" && recall(keyOf("notify")) === "true";
explainNotifications();
if (awake.disabled) say("awake-note", "This browser cannot do that here.");
if (notify.disabled) say("notify-note", "This browser cannot do that here.");
awake.addEventListener("change", () => {
  remember(keyOf("awake"), String(awake.checked));
  keepLock();
});
notify.addEventListener("change", chooseNotifications);
document.addEventListener("visibilitychange", keepLock);
