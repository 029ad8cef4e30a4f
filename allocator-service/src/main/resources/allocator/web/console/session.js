// Who is signed in. The token lasts as long as the tab.

/** @import { Setup } from "../shared/types.js" */
import { Refusal, useToken } from "../shared/api.js";
import { byId, onSubmit, say } from "../shared/dom.js";

const token = sessionStorage.getItem("token") ?? "";

/** @param {Setup} setup */
export function showSession({ name, mayWrite }) {
  const words = [name, !mayWrite && "Read-only"].filter(Boolean).join(" · ");
  say("who", words);
  byId("who").hidden = words === "";
  byId("sign-out").hidden = token === "";
}

/** @param {unknown} failure */
export function whyRefused(failure) {
  const cause = failure instanceof Refusal ? failure.cause : "";
  if (cause === "expired" || cause === "revoked")
    return `This token ${cause === "expired" ? "has expired" : "was revoked"}`;
  return token ? "The token is not accepted here" : "Not signed in";
}

useToken(token);
onSubmit("token-form", (fields) => {
  // A token holds no space, so any came with the paste. A header could hold no other letters.
  sessionStorage.setItem("token", fields.token.replace(/^\s*Bearer\s/i, "").replace(/[^!-~]/g, ""));
  location.reload();
});
byId("sign-out").addEventListener("click", () => {
  sessionStorage.removeItem("token");
  location.reload();
});
