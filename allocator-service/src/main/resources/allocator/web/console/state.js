// What the console is looking at. Its parts meet here, and know nothing of each other.

/** @import { Choice } from "../shared/types.js" */

export const state = {
  /** @type {string | null} null for the overview */
  zone: new URLSearchParams(location.search).get("zone"),
  /** @type {Choice | null} */
  choice: null,
  mayWrite: false,
  /** Where workers reach the service. */
  baseUrl: new URL(".", location.href).href,
};

const changes = new EventTarget();

/**
 * @param {"zone" | "choice"} what
 * @param {() => unknown} listener
 */
export function onChange(what, listener) {
  changes.addEventListener(what, listener);
}

/** @param {Choice | null} choice */
export function choose(choice) {
  state.choice = choice;
  changes.dispatchEvent(new Event("choice"));
}

/** @param {string | null} zone */
export function chooseZone(zone) {
  state.zone = zone;
  history.replaceState(null, "", zone === null ? location.pathname : `?${new URLSearchParams({ zone })}`);
  choose(null);
  changes.dispatchEvent(new Event("zone"));
}
