// Makes a double tap one action. After a tap, or when buttons have moved, the page takes no tap for a moment.

const AFTER_TAP_MILLIS = 700;
const AFTER_MOVE_MILLIS = 400;

/** Further taps count as part of the first, but not for ever. */
const LONGEST_BURST_MILLIS = 2000;

let tappedAt = -Infinity;
let until = 0;
let timer = 0;
let layout = "";

/** @param {number} millis */
function settle(millis) {
  until = Math.max(until, performance.now() + millis);
  document.body.classList.add("settling");
  clearTimeout(timer);
  timer = setTimeout(() => document.body.classList.remove("settling"), until - performance.now());
}

export function guardTaps() {
  addEventListener(
    "click",
    (event) => {
      // The style keeps a finger out, but not a key.
      if (document.body.classList.contains("settling")) {
        event.preventDefault();
        event.stopImmediatePropagation();
      } else if (event.target instanceof Element && event.target.closest("button")) {
        tappedAt = performance.now();
        settle(AFTER_TAP_MILLIS);
      }
    },
    true,
  );
  addEventListener("pointerup", () => {
    const inBurst = performance.now() < Math.min(until, tappedAt + LONGEST_BURST_MILLIS);
    if (inBurst) settle(AFTER_TAP_MILLIS);
  });
}

/**
 * Call it after drawing. A finger may already be on its way to what was there before.
 * @param {unknown} subject what the buttons act on
 */
export function noteLayout(subject) {
  const buttons = [...document.querySelectorAll("button")].map((each) => [each.textContent, each.offsetTop]);
  const next = JSON.stringify([subject, buttons]);
  if (layout !== "" && next !== layout) settle(AFTER_MOVE_MILLIS);
  layout = next;
}
