// Small helpers for both pages. Users' text reaches a page only as text nodes.

/** What each part of the page last drew. Drawing it again would take the reader's focus and scroll. */
const drawn = new Map();

/** @type {Node | null} */
let pressed = null;
addEventListener("pointerdown", ({ target }) => (pressed = target instanceof Node ? target : null), true);
for (const end of ["click", "pointercancel", "contextmenu", "blur"])
  addEventListener(end, () => (pressed = null), end !== "blur");
addEventListener("pointerup", () => setTimeout(() => (pressed = null), 100));

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function inputOf(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @param {string} key
 * @param {unknown} data
 */
export function hasChanged(key, data) {
  const text = JSON.stringify(data);
  const changed = drawn.get(key) !== text;
  drawn.set(key, text);
  return changed;
}

/**
 * Draws a part anew if its data has changed, and keeps the focus on the button that had it.
 * @param {string} id
 * @param {unknown} data
 * @param {() => (Node | string)[]} children
 */
export function redraw(id, data, children) {
  const part = byId(id);
  // A button that is replaced between its press and its release gets no click.
  if ((pressed && part.contains(pressed)) || !hasChanged(id, data)) return;
  const giveBack = part.contains(document.activeElement) ? noteFocus() : null;
  part.replaceChildren(...children());
  giveBack?.();
}

/** Returns a function that gives the focus back to what has it now, or to the button that is drawn in its place. */
export function noteFocus() {
  const node = /** @type {HTMLElement | null} */ (document.activeElement);
  const parts = [...drawn.keys()].flatMap((id) => (document.getElementById(id)?.contains(node) ? [byId(id)] : []));
  const keyOf = (/** @type {HTMLElement | null} */ each) => each?.dataset.key ?? each?.textContent;
  const buttons = () => parts.flatMap((part) => [...part.querySelectorAll("button")]);
  const position = buttons().findIndex((each) => each === node);
  return () => {
    const twin = node?.isConnected ? node : buttons().find((each) => keyOf(each) === keyOf(node));
    // If it is gone, the nearest link serves. Any other button might act on a further key.
    const near = buttons().findLast((each, index) => index <= position && each.matches(".link"));
    const box = /** @type {HTMLElement | undefined} */ (parts[0]?.closest("[tabindex]"));
    (twin ?? near ?? box)?.focus({ preventScroll: true });
  };
}

/**
 * @param {string} id
 * @param {string} words
 */
export function say(id, words, trouble = false) {
  if (byId(id).textContent !== words) byId(id).textContent = words;
  byId(id).classList.toggle("trouble", trouble);
}

/**
 * @param {string} label
 * @param {() => unknown} act
 */
export function button(label, act, className = "") {
  const node = element("button", className, label);
  node.type = "button";
  node.addEventListener("click", act);
  return node;
}

/**
 * @param {string} id
 * @param {(fields: Record<string, string>) => unknown} handle
 */
export function onSubmit(id, handle) {
  const form = /** @type {HTMLFormElement} */ (byId(id));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    handle(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value)])));
  });
}

/** @param {string} text names with commas between */
export function namesIn(text) {
  return text
    .split(/[,|]/)
    .map((name) => name.trim())
    .filter(Boolean);
}

/**
 * The reader's local time, with the date unless it is today.
 * @param {string | number} time
 */
export function clock(time) {
  const date = new Date(time);
  const today = date.toDateString() === new Date().toDateString();
  return date.toLocaleString([], {
    ...(!today && { month: "short", day: "numeric" }),
    hour: "numeric",
    minute: "2-digit",
  });
}

/** @param {number} seconds */
export function minutes(seconds) {
  const whole = Math.round(seconds / 60);
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  if (whole >= 48 * 60) return `${Math.round(whole / (24 * 60))} days`;
  return whole < 60 ? `${whole} min` : `${Math.floor(whole / 60)} h${whole % 60 ? ` ${whole % 60} min` : ""}`;
}

/**
 * Such as "10:45 (in 25 min)".
 * @param {string | number} time
 * @param {number} now
 */
export function clockAndSpan(time, now) {
  const seconds = (new Date(time).getTime() - now) / 1000;
  const span = Math.abs(seconds) < 60 ? "under a minute" : minutes(Math.abs(seconds));
  return `${clock(time)} (${seconds < 0 ? `${span} ago` : `in ${span}`})`;
}

/** Turns NO_WORKER into "no worker". */
export function plain(/** @type {string} */ constant) {
  return constant.toLowerCase().replaceAll("_", " ");
}
