// What became of each action. It is shown in its subject's detail, or at the foot of the page if that is not open.

/** @import { Subject } from "../shared/types.js" */
import { button, redraw } from "../shared/dom.js";
import { onChange, state } from "./state.js";

/**
 * @typedef {object} Message
 * @property {string} text it names its subject
 * @property {"sending" | "good" | "bad"} tone
 * @property {[label: string, act: () => unknown]} [offer]
 */

const GOOD_MILLIS = 10_000;
const OFFER_MILLIS = 60_000;

/** @type {Map<string, Message & { at: number, seen?: boolean }>} */
const messages = new Map();

/** @param {Subject} subject */
export function keyOf({ zone, kind, id }) {
  return JSON.stringify([zone, kind, id]);
}

/**
 * @param {Subject} subject
 * @param {Message | null} message
 */
export function report(subject, message) {
  messages.delete(keyOf(subject));
  if (message) messages.set(keyOf(subject), { ...message, at: Date.now() });
  showMessages();
}

/** @type {(message: Message, ...more: Node[]) => HTMLElement} */
const lineOf = ({ text, tone, offer }, ...more) =>
  element("div", `message ${tone}`, element("p", "", text), offer ? button(...offer) : "", ...more);

function showMessages() {
  const open = state.choice && state.zone !== null ? keyOf({ zone: state.zone, ...state.choice }) : "";
  for (const [key, { tone, offer, at, seen }] of messages) {
    const isOld = tone === "good" && Date.now() - at > (offer ? OFFER_MILLIS : GOOD_MILLIS);
    if (key !== open && (isOld || (seen && tone === "good" && !offer))) messages.delete(key);
  }
  const own = messages.get(open);
  if (own) own.seen = true;
  redraw("result", [open, own?.text, own?.at], () => (own ? [lineOf(own)] : []));
  const others = [...messages].filter(([key]) => key !== open);
  const dismiss = (/** @type {string} */ key) => {
    messages.delete(key);
    showMessages();
  };
  redraw("messages", others, () =>
    others.map(([key, message]) =>
      lineOf(
        message,
        button("Dismiss", () => dismiss(key), "link"),
      ),
    ),
  );
}

onChange("choice", showMessages);
setInterval(showMessages, 1000);
