// Makes a double tap one action. After a tap, or when buttons have moved, the page takes no tap for a moment.

const AFTER_TAP_MILLIS = 700;
const AFTER_MOVE_MILLIS = 400;
const SPOT_PIXELS = 12;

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

/** For a page that is worked with a mouse: only a further click on the same spot is part of the first. */
export function guardRepeats() {
  let last = { x: 0, y: 0, at: -Infinity };
  addEventListener(
    "click",
    (event) => {
      const here = { x: event.clientX, y: event.clientY, at: event.timeStamp };
      // A key, or a label that passes its click on, has no spot.
      if (event.detail === 0) return;
      const repeats =
        here.at - last.at < AFTER_TAP_MILLIS && Math.hypot(here.x - last.x, here.y - last.y) < SPOT_PIXELS;
      if (repeats) {
        event.preventDefault();
        event.stopImmediatePropagation();
        last.at = here.at;
      } else if (event.target instanceof Element && event.target.closest("button:not([data-repeats])")) last = here;
    },
    true,
  );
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
