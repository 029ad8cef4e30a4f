// What has ended since midnight, and what came back.

/** @import { Ended, Ending } from "../shared/types.js" */
import { ask, fetchFile, inWords, statusOf } from "../shared/api.js";
import { iso, now } from "../shared/clock.js";
import { button, byId, clock, minutes, redraw } from "../shared/dom.js";
import { report } from "./messages.js";
import { linkTo } from "./parts.js";
import { onChange, state, subjectOf } from "./state.js";
import { whyLost } from "./words.js";

/** @type {Record<Ending, string>} */
const KINDS = { done: "Done", late: "Late", expired: "Expired", cancelled: "Cancelled" };
const PAGE = 30;
const MOST_LISTED = 500;

/** @type {Ending} */
let kind = "done";
let limit = PAGE;
let asked = 0;

function midnight() {
  return new Date(now()).setHours(0, 0, 0, 0);
}

/** @param {Ended} ended */
function itemOf({ taskId, kind, time, deadline, reason, readings, lateResults = [] }) {
  const lateBy =
    kind === "late" && deadline ? `, ${minutes((Date.parse(time) - Date.parse(deadline)) / 1000)} late` : "";
  const who = kind === "expired" ? whyLost(reason) : readings.map(({ workerId }) => workerId).join(", ");
  const results = [...readings, ...lateResults].flatMap(({ result }) => result ?? []);
  return element(
    "li",
    "ended",
    element(
      "div",
      "row spread",
      linkTo({ kind: "task", id: taskId }),
      element("span", "", [who, clock(time) + lateBy].filter(Boolean).join(" · ")),
    ),
    ...results.map((result) => element("p", "measured", result)),
  );
}

/** @param {Record<Ending, number> | null} counts */
function showCounts(counts) {
  redraw("today-counts", [counts, kind], () =>
    /** @type {Ending[]} */ (Object.keys(KINDS)).map((each) => {
      const tab = button(
        "",
        () => turnTo(each, PAGE),
        each !== "done" && each !== "cancelled" && counts?.[each] ? "lost" : "",
      );
      tab.append(element("strong", "", counts?.[each].toLocaleString() ?? "–"), ` ${KINDS[each]}`);
      tab.dataset.key = each;
      tab.setAttribute("aria-pressed", String(each === kind));
      return tab;
    }),
  );
}

/** @type {(next: Ending, length: number) => void} */
const turnTo = (next, length) => {
  [kind, limit] = [next, length];
  void refreshToday();
};

export async function refreshToday() {
  const turn = ++asked;
  try {
    /** @type {{ counts: Record<Ending, number>, items: Ended[], partial?: boolean }} */
    const { counts, items, partial } = await ask("ended", {
      zone: state.zone ?? "",
      since: iso(midnight()),
      kind,
      limit: String(limit),
    });
    if (turn !== asked) return;
    showCounts(counts);
    const hasMore = items.length < counts[kind];
    redraw("today", [kind, items, hasMore, partial], () => [
      partial ? element("p", "note", "These counts are not complete. The download has everything.") : "",
      items.length === 0
        ? element("p", "note", `None ${kind} since midnight.`)
        : element("ul", "", ...items.map(itemOf)),
      hasMore && limit < MOST_LISTED
        ? button("Show more", () => turnTo(kind, Math.min(MOST_LISTED, 4 * limit)), "link")
        : "",
      hasMore && limit >= MOST_LISTED ? element("p", "note", "The download has the rest.") : "",
    ]);
  } catch (failure) {
    // The header tells of a service that is away.
    if (turn === asked && statusOf(failure) === 404)
      redraw("today", "none", () => [element("p", "note", `Not known: ${inWords(failure)}.`)]);
  }
}

async function download() {
  const subject = subjectOf("worker", "");
  const day = new Date(now()).toLocaleDateString("sv");
  report(subject, { text: "Making the file…", tone: "sending" });
  try {
    const file = await fetchFile("outcomes", { zone: subject.zone, since: iso(midnight()), format: "csv" });
    const link = Object.assign(element("a", ""), {
      href: URL.createObjectURL(file),
      download: `${subject.zone}-${day}.csv`,
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    report(subject, null);
  } catch (failure) {
    report(subject, { text: `No file was made: ${inWords(failure)}.`, tone: "bad" });
  }
}

showCounts(null);
byId("download").addEventListener("click", download);
onChange("zone", () => {
  asked++;
  showCounts(null);
  redraw("today", null, () => []);
});
