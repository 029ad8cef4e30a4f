// What the console is looking at. Its parts meet here. The address holds it too, so that Back and a reload work.

/** @import { Place } from "../shared/places.js" */
/** @import { Board, Choice } from "../shared/types.js" */

export const state = {
  ...fromAddress(),
  /** @type {Board | null} the zone's latest */
  board: null,
  /** @type {Place | null} where the choice lies, once that is known */
  spot: null,
  mayWrite: false,
  /** Where workers reach the service. */
  baseUrl: new URL(".", location.href).href,
};

const changes = new EventTarget();

function fromAddress() {
  const query = new URLSearchParams(location.search);
  const kind = /** @type {const} */ (["task", "worker"]).find((each) => query.has(each));
  const zone = query.get("zone");
  return {
    /** Null for the overview. */
    zone,
    /** @type {Choice | null} */
    choice: kind && zone !== null ? { kind, id: query.get(kind) ?? "" } : null,
    view: query.get("view") === "solver" ? "solver" : "dispatch",
  };
}

/** @typedef {ReturnType<typeof fromAddress>} Sight */

/** @param {Sight} sight */
function addressOf({ zone, choice, view }) {
  if (zone === null) return "?all";
  return `?${new URLSearchParams({ zone, ...(choice && { [choice.kind]: choice.id }), ...(view !== "dispatch" && { view }) })}`;
}

/**
 * "spot" says that the choice's place has become known, and "acted" that the service has been changed.
 * @typedef {"zone" | "choice" | "view" | "spot" | "acted"} Topic
 * @param {Topic} topic
 * @param {() => unknown} listener
 */
export function onChange(topic, listener) {
  changes.addEventListener(topic, listener);
}

/** @param {Topic} topic */
export function announce(topic) {
  changes.dispatchEvent(new Event(topic));
}

/** @param {Sight} sight */
function look(sight) {
  const before = { ...state };
  Object.assign(state, sight, { spot: null, board: sight.zone === state.zone ? state.board : null });
  if (state.zone !== before.zone) announce("zone");
  if (state.view !== before.view) announce("view");
  announce("choice");
}

/** @param {Partial<Sight>} parts */
export function go(parts, replace = false) {
  const sight = { zone: state.zone, choice: state.choice, view: state.view, ...parts };
  const address = addressOf(sight);
  history[replace || address === location.search ? "replaceState" : "pushState"](null, "", address);
  look(sight);
}

/** @param {Choice | null} choice */
export function choose(choice) {
  go({ choice });
}

/**
 * Names a task or a worker for good, since the console may turn to another zone before an answer comes.
 * @param {Choice["kind"]} kind
 * @param {string} id
 */
export function subjectOf(kind, id) {
  return { zone: state.zone ?? "", kind, id };
}

addEventListener("popstate", () => look(fromAddress()));
