// Keeps the console up to date.

/** @import { Board, Setup, Totals } from "../shared/types.js" */
import { ask, inWords, statusOf } from "../shared/api.js";
import { byId, say } from "../shared/dom.js";
import { guardRepeats } from "../shared/taps.js";
import { showAttention } from "./attention.js";
import "./campaign.js";
import { followChoice, refreshDetail } from "./detail.js";
import { showFigures } from "./figures.js";
import { offerWorkers } from "./known.js";
import { showLists } from "./lists.js";
import { setUpMap, showMap } from "./map.js";
import { showRejected, showZones } from "./overview.js";
import "./search.js";
import { showSession, whyRefused } from "./session.js";
import { go, onChange, state } from "./state.js";
import { refreshToday } from "./today.js";

const REFRESH_MILLIS = 1000;

let isSetUp = false;

/** @param {Totals[]} zones */
async function setUp(zones) {
  /** @type {Setup} */
  const setup = await ask("console");
  Object.assign(state, { mayWrite: setup.mayWrite, baseUrl: setup.publicUrl ?? state.baseUrl });
  byId("notice").hidden = !setup.notice;
  say("notice", setup.notice ?? "");
  showSession(setup);
  setUpMap(setup);
  if (state.zone === null && location.search !== "?all" && zones.length < 2)
    go({ zone: zones[0]?.zone ?? "default" }, true);
  followChoice();
  isSetUp = true;
}

function showZone() {
  const { zone, view, board } = state;
  byId("board").hidden = byId("views").hidden = zone === null;
  byId("actions").hidden = !state.mayWrite;
  for (const tab of byId("views").querySelectorAll("button")) {
    tab.setAttribute("aria-pressed", String(tab.value === view));
    byId(tab.value).hidden = tab.value !== view;
  }
  if (zone === null) {
    document.title = "allocator";
    return;
  }
  showAttention(board);
  offerWorkers();
  if (view === "solver") return showFigures(board);
  showLists(board);
  showMap(board);
}

async function refresh() {
  /** @type {[{ zones: Totals[] }, any]} */
  const [{ zones }, { rejected }] = await Promise.all([ask("zones", { attention: "true" }), ask("rejected")]);
  if (!isSetUp) await setUp(zones);
  const zone = state.zone;
  /** @type {Board | null} */
  const board = zone !== null && zones.some((each) => each.zone === zone) ? await ask("board", { zone }) : null;
  if (zone !== state.zone) return;
  if (!(board && state.board && board.now < state.board.now && state.board.now - board.now < 60_000))
    state.board = board;
  byId("sign-in").hidden = true;
  byId("overview").hidden = byId("search").hidden = byId("zone").hidden = false;
  byId("board").classList.remove("stale");
  showZones(zones);
  showRejected(rejected);
  showZone();
  if (zone !== null) await Promise.all([refreshDetail(), state.view === "dispatch" && refreshToday()]);
  const isEmpty = zone !== null && board === null;
  say("status", isEmpty ? "○ An empty zone" : "● Live");
}

/** @param {unknown} failure */
function showFailure(failure) {
  const status = statusOf(failure);
  const refused = status === 401 || status === 403;
  byId("sign-in").hidden = !refused;
  byId("board").classList.add("stale");
  if (refused)
    for (const id of ["board", "overview", "detail-box", "campaign-box", "search", "views"]) byId(id).hidden = true;
  const trouble = status ? `Waiting: ${inWords(failure)}` : "Disconnected; trying again";
  say("status", `▲ ${refused ? whyRefused(failure) : trouble}`, true);
}

async function keepRefreshing() {
  if (!document.hidden) await refresh().catch(showFailure);
  setTimeout(keepRefreshing, REFRESH_MILLIS);
}

guardRepeats();
onChange("view", showZone);
onChange("acted", () => refreshDetail().catch(() => {}));
onChange("zone", () => {
  if (!isSetUp) return;
  showZone();
  refresh().catch(showFailure);
});
for (const tab of byId("views").querySelectorAll("button"))
  tab.addEventListener("click", () => go({ view: tab.value }));
void keepRefreshing();
