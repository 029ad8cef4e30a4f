// Finds a task, a site or a worker in any zone, or goes to a pasted place.

import { ask, inWords } from "../shared/api.js";
import { button, byId, inputOf, onSubmit, redraw } from "../shared/dom.js";
import { isLink, placeIn } from "./coordinates.js";
import { closeIn, showPlace } from "./map.js";
import { go, state } from "./state.js";

/** @typedef {{ zone: string, kind: "task" | "site" | "worker" | "zone", id: string, state?: string }} Match */

const PAUSE_MILLIS = 250;

/** @type {Record<string, string>} */
const STATES = { COMPLETED: "done", ONLINE: "on shift", OFFLINE: "off shift", WAITING: "" };

const field = inputOf("wanted");
let asked = 0;
let timer = 0;

/** @param {(Node | string)[]} lines */
function list(...lines) {
  redraw("found", [++asked], () => lines);
}

/** @param {Match} match */
function pick({ zone, kind, id }) {
  list();
  field.focus();
  closeIn();
  go({ zone, view: "dispatch", choice: kind === "zone" ? null : { kind: kind === "worker" ? kind : "task", id } });
  byId("map-box").scrollIntoView({ block: "nearest" });
}

/** @param {Match} match */
function lineOf(match) {
  const { zone, kind, id, state: standing = "" } = match;
  const words = [kind, STATES[standing] ?? standing.toLowerCase(), kind !== "zone" && `in ${zone}`]
    .filter(Boolean)
    .join(", ");
  const node = button("", () => pick(match));
  node.append(element("strong", "", id), element("span", "note", ` ${words}`));
  return node;
}

/** @param {boolean} isFinal whether the user has pressed Enter */
async function search(isFinal) {
  clearTimeout(timer);
  const text = field.value.trim();
  const place = placeIn(text);
  if (text === "") return list();
  if (!place && isLink(text))
    return list(
      element("p", "note", "This link holds no coordinates. Open it, and copy the long address from the browser."),
    );
  const visit = () => {
    list();
    go({ zone: state.zone ?? "default", view: "dispatch", choice: null });
    if (place) showPlace(place);
  };
  const turn = ++asked;
  try {
    /** @type {{ matches: Match[], more: boolean, partial?: boolean }} */
    const { matches, more, partial } = isLink(text)
      ? { matches: [], more: false }
      : await ask("find", { text: text.slice(0, 256) });
    if (turn !== asked) return;
    const exact = matches.filter(({ id }) => id.toLowerCase() === text.toLowerCase());
    const only = [exact, matches].find((some) => some.length === 1 && exact.length <= 1)?.[0];
    if (isFinal && place && exact.length === 0) return visit();
    if (isFinal && only) return pick(only);
    const note =
      more || partial
        ? "There may be more. Type more of the id."
        : matches.length === 0 && !place
          ? `Nothing has “${text}” in its id.`
          : "";
    list(
      place ? button(`Go to ${place.lat}, ${place.lon}`, visit) : "",
      ...matches.map(lineOf),
      note && element("p", "note", note),
    );
  } catch (failure) {
    if (turn === asked) list(element("p", "trouble", `No search: ${inWords(failure)}.`));
  }
}

field.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(search, PAUSE_MILLIS, false);
});
onSubmit("search", () => search(true));
byId("search").addEventListener("keydown", (event) => {
  const stops = [field, ...byId("found").querySelectorAll("button")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const closes = event.key === "Escape" && byId("found").textContent !== "";
  if (step || closes) event.preventDefault();
  if (step) stops.at((stops.findIndex((each) => each === document.activeElement) + step) % stops.length)?.focus();
  if (!closes) return;
  field.focus();
  list();
});
addEventListener("click", (event) => event.composedPath().includes(byId("search")) || list());
