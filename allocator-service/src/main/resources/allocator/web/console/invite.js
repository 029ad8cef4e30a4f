// The link that opens a worker's page or serves a tracker app, and who has one.

import { ask, inWords } from "../shared/api.js";
import { dialogOf, open } from "../shared/dialogs.js";
import { button, byId, clock, inputOf, onSubmit, redraw } from "../shared/dom.js";
import { onShift } from "./known.js";
import { state, subjectOf } from "./state.js";
import { revoke } from "./worker-actions.js";

/** @typedef {{ workerId: string, scope: string, expiresAt?: string, revoked: boolean }} Invited */

const QUIET_ZONE = 4;

/** An answer to an earlier wish must not appear under another name. */
let wish = 0;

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

/** @type {(label: string, text: string) => HTMLElement} */
const copyable = (label, text) => {
  const field = Object.assign(element("input", ""), { value: text, readOnly: true });
  const copy = button("Copy", async () => {
    field.select();
    // Only an https address has the clipboard's own interface.
    const copied = await (navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    ) ?? document.execCommand("copy"));
    copy.textContent = copied ? "Copied" : "Press Ctrl-C";
  });
  return element("div", "row copyable", element("label", "", label, field), copy);
};

function forget() {
  wish++;
  byId("invitation").replaceChildren();
}

/** @param {Invited} invited */
function lineOf({ workerId, scope, expiresAt, revoked }) {
  const standing = revoked ? "revoked" : expiresAt && `until ${clock(expiresAt)}`;
  const words = [
    scope === "position" && "tracker",
    onShift().some(({ id }) => id === workerId) && "on shift",
    standing,
  ];
  const end = async () => {
    await revoke(subjectOf("worker", workerId));
    forget();
    await listInvited();
  };
  const name = element("strong", "", workerId);
  return element(
    "li",
    "",
    name,
    element("span", "", words.filter(Boolean).join(", ")),
    revoked || !expiresAt ? "" : button("Revoke", end, "link"),
  );
}

async function listInvited() {
  /** @type {{ items: Invited[] | null }} */
  const { items } = await ask("invitations", { zone: state.zone ?? "" }).catch(() => ({ items: null }));
  redraw("invitations", [items, onShift().length], () => {
    if (items === null) return [element("p", "note", "The invited workers cannot be listed just now.")];
    return items.length === 0 ? [] : [element("h3", "", "Invited"), element("ul", "", ...items.map(lineOf))];
  });
}

/** @type {(workerId: string, made: { link: string, qr: string[], token?: string, expiresAt?: string }, scope: string) => (Node | string)[]} */
const invitationOf = (workerId, { link, qr, token, expiresAt }, scope) => {
  const isLocal = /^(localhost|127\.|\[::1])/.test(new URL(link).hostname);
  const reach = isLocal
    ? element("p", "trouble", "A phone cannot reach this address. Open the console by the service's public one.")
    : "";
  if (scope === "position")
    return [
      element("h3", "", `For the tracker app of ${workerId}`),
      copyable("The server's address", link),
      token ? copyable("The token", token) : "",
      token
        ? element(
            "p",
            "note",
            "In OwnTracks it is the password, with any user name. In Traccar Client it is the device identifier.",
          )
        : "",
      reach,
    ];
  return [
    element("h3", "", `For ${workerId}`),
    qr.length > 0 ? codeOf(qr) : "",
    copyable("The link", link),
    element(
      "p",
      "note",
      expiresAt ? `Whoever has it can act as ${workerId} until ${clock(expiresAt)}. ` : "",
      Object.assign(element("a", "", "Open it"), { href: link, target: "_blank" }),
    ),
    reach,
  ];
};

/** @param {string} workerId */
export function invite(workerId) {
  inputOf("invited").value = workerId;
  forget();
  redraw("invitations", null, () => []);
  open(dialogOf("invite-dialog"));
  if (workerId) /** @type {HTMLFormElement} */ (byId("invite-form")).requestSubmit();
  else void listInvited();
}

onSubmit("invite-form", async ({ workerId: typed, hours, scope }) => {
  const turn = ++wish;
  const workerId = onShift().some(({ id }) => id === typed) ? typed : typed.trim();
  const asked = { zone: state.zone, workerId, scope, expiresSeconds: 3600 * Number(hours), baseUrl: state.baseUrl };
  const parts = await ask("tokens", {}, "POST", asked).then(
    (made) => invitationOf(workerId, made, scope),
    (failure) => [element("p", "trouble", `No link: ${inWords(failure)}.`)],
  );
  if (turn === wish) byId("invitation").replaceChildren(...parts);
  await listInvited();
});
byId("invite-form").addEventListener("input", forget);
byId("invited-scope").addEventListener(
  "change",
  () => (inputOf("invited-hours").value = inputOf("invited-scope").value === "position" ? "720" : "12"),
);
byId("invite").addEventListener("click", () => invite(""));
