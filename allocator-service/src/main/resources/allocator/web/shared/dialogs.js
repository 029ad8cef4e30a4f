// Questions that come before an action.

import { button, byId } from "./dom.js";

/** @param {string} id */
export function dialogOf(id) {
  return /** @type {HTMLDialogElement} */ (byId(id));
}

/**
 * @param {string} title
 * @param {string} words
 * @param {string} yes the label of the button that goes on
 * @returns {Promise<boolean>}
 */
export function confirm(title, words, yes, no = "Back") {
  /** @type {HTMLDialogElement} */
  const dialog = element(
    "dialog",
    "question",
    element("h2", "", title),
    element("p", "", words),
    element(
      "div",
      "row",
      button(no, () => dialog.close()),
      button(yes, () => dialog.close("yes"), "primary"),
    ),
  );
  dialog.setAttribute("aria-label", title);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    }),
  );
}

for (const closer of document.querySelectorAll("[data-closes]"))
  closer.addEventListener("click", () => closer.closest("dialog")?.close());
