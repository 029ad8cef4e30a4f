// Keeps the console up to date.

/** @import { Board, Setup, Totals } from "../shared/types.js" */
import { ask, inWords, statusOf, useToken } from "../shared/api.js";
import { byId, onSubmit, say } from "../shared/dom.js";
import { refreshDetail } from "./detail.js";
import { showFigures } from "./figures.js";
import { showLists } from "./lists.js";
import { setUpMap, showMap } from "./map.js";
import { showRejected, showZones } from "./overview.js";
import { chooseZone, onChange, state } from "./state.js";

const REFRESH_MILLIS = 1000;

let isSetUp = false;

async function refresh() {
  /** @type {[{ zones: Totals[] }, any]} */
  const [{ zones }, { rejected }] = await Promise.all([ask("zones"), ask("rejected")]);
  if (!isSetUp) {
    /** @type {Setup} */
    const setup = await ask("console");
    state.mayWrite = setup.mayWrite;
    state.baseUrl = setup.publicUrl ?? state.baseUrl;
    byId("notice").hidden = !setup.notice;
    say("notice", setup.notice ?? "");
    if (state.zone === null && zones.length < 2) chooseZone(zones[0]?.zone ?? "default");
    setUpMap(setup);
    isSetUp = true;
  }
  const zone = state.zone;
  /** @type {Board | null} */
  const board = zone !== null && zones.some((each) => each.zone === zone) ? await ask("board", { zone }) : null;
  if (zone !== state.zone) return;
  byId("sign-in").hidden = true;
  byId("overview").hidden = false;
  byId("board").hidden = byId("search").hidden = zone === null;
  byId("actions").hidden = zone === null || !state.mayWrite;
  byId("empty").hidden = board !== null;
  byId("board").classList.remove("stale");
  showZones(zones);
  showRejected(rejected);
  if (zone !== null) {
    showMap(board);
    showLists(board);
    showFigures(board);
    await refreshDetail();
  }
  const unknown = zone !== null && board === null;
  say("status", unknown ? "○ No such zone yet" : "● Live", unknown);
}

/** @param {unknown} failure */
function showFailure(failure) {
  const status = statusOf(failure);
  const refused = status === 401 || status === 403;
  byId("sign-in").hidden = !refused;
  byId("board").classList.add("stale");
  const signIn = sessionStorage.getItem("token") ? "The token is not accepted" : "Not signed in";
  say("status", `▲ ${refused ? signIn : status ? `Waiting: ${inWords(failure)}` : "Disconnected; trying again"}`, true);
}

async function keepRefreshing() {
  if (!document.hidden) await refresh().catch(showFailure);
  setTimeout(keepRefreshing, REFRESH_MILLIS);
}

onSubmit("token-form", ({ token }) => {
  sessionStorage.setItem("token", token);
  location.reload();
});
onChange("zone", () => isSetUp && refresh().catch(showFailure));
for (const close of document.querySelectorAll("[data-close]")) {
  close.addEventListener("click", () => close.closest("dialog")?.close());
}
useToken(sessionStorage.getItem("token") ?? "");
void keepRefreshing();
