// Pieces that the lists and the detail are made of.

/** @import { Choice } from "../shared/types.js" */
import { button, clock } from "../shared/dom.js";
import { choose } from "./state.js";

/**
 * A button that opens a detail.
 * @param {Choice} choice
 */
export function linkTo(choice) {
  return Object.assign(
    button(choice.id, () => choose(choice), "link id"),
    { title: choice.id.length > 20 ? choice.id : "" },
  );
}

/** @type {(choice: Choice, words: string, trouble?: boolean) => HTMLElement} */
export const lineOf = (choice, words, trouble = false) =>
  element("li", "", linkTo(choice), element("span", trouble ? "trouble" : "", words));

/** @type {(time: string, words: string) => HTMLElement} */
export const timed = (time, words) =>
  element("li", "timed", element("time", "", clock(time)), element("span", "", words));

/** @type {(title: string, lines: Node[]) => Node[]} */
export const titled = (title, lines) =>
  lines.length === 0 ? [] : [element("h3", "", title), element("ol", "", ...lines)];

/** @param {Record<string, Node | string | number | false | undefined>} fields */
export function factsOf(fields) {
  const known = Object.entries(fields).filter(([, value]) => value);
  const cell = (/** @type {unknown} */ value) => element("dd", "", value instanceof Node ? value : String(value));
  return element("dl", "", ...known.flatMap(([name, value]) => [element("dt", "", name), cell(value)]));
}
