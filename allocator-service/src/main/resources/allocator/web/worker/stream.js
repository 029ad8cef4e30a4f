// The stream, which says when to look. Without HTTP/2 a browser has six connections to a host, so only the page that was
// last in front holds one. The others look every few seconds.

import { workerId, zone } from "./identity.js";
import { newId } from "./model.js";
import { recall, remember } from "./store.js";

const HOLDER = JSON.stringify(["allocator", 1, "stream"]);
const page = newId();

/** @type {EventSource | null} */
let stream = null;

function close() {
  stream?.close();
  stream = null;
}

function claim() {
  if (!document.hidden) remember(HOLDER, page);
}

function giveUp() {
  close();
  if (recall(HOLDER) === page) remember(HOLDER, "");
}

/**
 * Call it after a look-up, which leaves the cookie that opens the stream.
 * @param {string} from
 * @param {() => unknown} onEvent
 */
export function followStream(from, onEvent) {
  if (!recall(HOLDER)) claim();
  const isOpen = stream !== null && stream.readyState !== EventSource.CLOSED;
  if (isOpen || document.hidden || recall(HOLDER) !== page) return;
  stream = new EventSource(`api/assignments/stream?${new URLSearchParams({ zone, worker: workerId, from })}`);
  stream.addEventListener("message", onEvent);
  // The next look-up opens it again, or says why it cannot.
  stream.addEventListener("error", close);
}

claim();
addEventListener("focus", claim);
addEventListener("pointerdown", claim);
addEventListener("pagehide", giveUp);
addEventListener("storage", ({ key }) => key === HOLDER && recall(HOLDER) !== page && close());
document.addEventListener("visibilitychange", () => (document.hidden ? giveUp() : claim()));
