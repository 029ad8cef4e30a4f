// The link, and its QR code, that open a worker's page.

import { ask, inWords } from "../shared/api.js";
import { byId, clock, inputOf, onSubmit } from "../shared/dom.js";
import { state } from "./state.js";

const QUIET_ZONE = 4;

/** @param {string[]} rows */
function codeOf(rows) {
  const canvas = element("canvas", "");
  canvas.width = canvas.height = rows.length + 2 * QUIET_ZONE;
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", "The link as a QR code");
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = "black";
  rows.forEach((row, y) =>
    row.split("").forEach((dot, x) => dot === "1" && pen.fillRect(x + QUIET_ZONE, y + QUIET_ZONE, 1, 1)),
  );
  return canvas;
}

/** @param {string} workerId */
export function invite(workerId) {
  inputOf("invited").value = workerId;
  byId("invitation").replaceChildren();
  /** @type {HTMLDialogElement} */ (byId("invite-dialog")).showModal();
  if (workerId) /** @type {HTMLFormElement} */ (byId("invite-form")).requestSubmit();
}

onSubmit("invite-form", async ({ workerId, hours, scope }) => {
  try {
    const wish = {
      zone: state.zone,
      workerId,
      scope,
      expiresSeconds: 3600 * Number(hours),
      baseUrl: state.baseUrl,
    };
    const { link, qr, token, expiresAt } = await ask("tokens", {}, "POST", wish);
    if (scope === "position") {
      const where =
        "In OwnTracks, enter this as the password, with any user name. In Traccar Client, enter it as the device identifier.";
      byId("invitation").replaceChildren(
        element("p", "", `Give the app this address: ${link}`),
        ...(token ? [element("p", "", where), element("div", "payload", token)] : []),
      );
      return;
    }
    const anchor = element("a", "", `Open the page of ${workerId}`);
    anchor.href = link;
    anchor.target = "_blank";
    const local = /^(localhost|127\.|\[::1])/.test(new URL(link).hostname);
    byId("invitation").replaceChildren(
      qr.length > 0 ? codeOf(qr) : "",
      anchor,
      element("p", "note", expiresAt ? `Whoever has it can act as this worker until ${clock(expiresAt)}.` : ""),
      element(
        "p",
        "note",
        local ? "A phone cannot reach this address. For phones, open the console by the service's network name." : "",
      ),
    );
  } catch (failure) {
    byId("invitation").replaceChildren(element("p", "trouble", `No link: ${inWords(failure)}.`));
  }
});
byId("invite").addEventListener("click", () => invite(""));
