// Pieces that several parts of the page are made of.

import { MOST_RESULT_BYTES } from "./actions.js";
import { draftOf, keepDraft } from "./model.js";
import { change, read } from "./store.js";

/** @type {(title: string, words: string, ...buttons: Node[]) => HTMLElement} */
export const panel = (title, words, ...buttons) =>
  element("section", "", element("h2", "", title), element("p", "", words), row(...buttons));

/** @param {(Node | "")[]} buttons */
export function row(...buttons) {
  return buttons.some(Boolean) ? element("div", "row", ...buttons) : "";
}

/**
 * What is typed is kept at once, so that it outlasts a reload and an Undo.
 * @param {string} taskId
 */
export function resultField(taskId) {
  const field = element("textarea", "");
  const excess = element("span", "trouble");
  const measure = () =>
    (excess.textContent = new Blob([field.value]).size > MOST_RESULT_BYTES ? "It is too long." : "");
  field.rows = 2;
  field.value = draftOf(read(), taskId);
  field.dataset.taskId = taskId;
  field.addEventListener("input", () => {
    measure();
    change((model) => keepDraft(model, taskId, field.value));
  });
  measure();
  return element("label", "", "Result, if any", field, excess);
}
