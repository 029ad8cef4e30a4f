// Questions that come before an action.

import { button, byId, noteFocus } from "./dom.js";

/** @param {string} id */
export function dialogOf(id) {
  return /** @type {HTMLDialogElement} */ (byId(id));
}

/**
 * Opens it. The button that did so may be drawn anew meanwhile, and still gets the focus back.
 * @param {HTMLDialogElement} dialog
 */
export function open(dialog) {
  const giveBack = noteFocus();
  dialog.addEventListener(
    "close",
    () => (document.activeElement === document.body || dialog.contains(document.activeElement)) && giveBack(),
    { once: true },
  );
  dialog.showModal();
}

/**
 * @param {string} title
 * @param {string} words
 * @param {string} yes the label of the button that goes on
 * @returns {Promise<boolean>}
 */
export function confirm(title, words, yes, no = "Back") {
  return new Promise((resolve) => {
    // The dialog's own "close" comes only with the next frame, and a quick key would come before it.
    const answer = (/** @type {boolean} */ goesOn) => {
      dialog.close();
      resolve(goesOn);
    };
    /** @type {HTMLDialogElement} */
    const dialog = element(
      "dialog",
      "question",
      element("h2", "", title),
      element("p", "", words),
      element(
        "div",
        "row",
        button(no, () => answer(false)),
        button(yes, () => answer(true), "primary"),
      ),
    );
    dialog.setAttribute("aria-label", title);
    document.body.append(dialog);
    open(dialog);
    dialog.addEventListener("cancel", () => resolve(false));
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(false);
    });
  });
}

for (const closer of document.querySelectorAll("[data-closes]"))
  closer.addEventListener("click", () => closer.closest("dialog")?.close());
