// The totals, and the tasks, workers and sites as lists. They are the keyboard's way to all that the map shows.

/** @import { Board, Choice, MapSite, MapTask, MapWorker } from "../shared/types.js" */
import { button, byId, clock, minutes, plain, redraw } from "../shared/dom.js";
import { chargeInWords, STOP_NAMES } from "../shared/stops.js";
import { lineOf } from "./parts.js";

const PAGE = 8;

/** @type {Record<string, string>} */
const WORKER_STATES = { busy: "working", paused: "not free yet" };

const AT_STOPS = { BREAK: "on a break", RECHARGE: "recharging", RETURN: "returning" };

/** How many lines of each list the reader has asked for. */
const lengths = new Map();

/**
 * @template {{ id: string }} Item
 * @param {string} id
 * @param {Choice["kind"]} kind
 * @param {Item[]} items
 * @param {number} total with those that the board leaves out
 * @param {(item: Item) => [words: string, trouble: boolean]} describe
 */
function showList(id, kind, items, total, describe) {
  const shown = items
    .slice(0, lengths.get(id) ?? PAGE)
    .map((item) => /** @type {const} */ ([item.id, ...describe(item)]));
  const more = () => {
    lengths.set(id, 4 * shown.length);
    showList(id, kind, items, total, describe);
  };
  redraw(id, [shown, total], () => [
    total === 0 ? element("p", "note", "None") : "",
    element("ul", "", ...shown.map(([name, words, trouble]) => lineOf({ kind, id: name }, words, trouble))),
    shown.length < items.length ? button(`Show more of the ${total.toLocaleString()}`, more, "link") : "",
    shown.length === items.length && total > shown.length ? element("p", "note", "The search finds the rest.") : "",
  ]);
}

/** @type {(task: MapTask, words?: string) => string} */
const withTerms = ({ urgent, deadline }, words) =>
  [urgent && "urgent", words, deadline && `due ${clock(deadline)}`].filter(Boolean).join(", ");

/** @param {MapWorker} worker */
function aboutWorker({ state, stop, leftSeconds, nextStop, leaveAt }) {
  return [
    stop && state === "busy" ? AT_STOPS[stop] : (WORKER_STATES[state] ?? state),
    leftSeconds !== undefined && `battery ${chargeInWords(leftSeconds)}`,
    nextStop && `${STOP_NAMES[nextStop.stop]} ${clock(nextStop.start)}`,
    leaveAt && `must leave ${clock(leaveAt)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** @param {MapSite} site */
export function ageOf({ ageSeconds, result }) {
  if (ageSeconds === undefined) return "not read yet";
  return `${result ? `${result}, ` : ""}${ageSeconds < 60 ? "just now" : `${minutes(ageSeconds)} ago`}`;
}

/** @param {Board | null} board */
export function showLists(board) {
  const { tasks, workers, sites = [] } = board?.map ?? { tasks: [], workers: [] };
  const inState = (/** @type {string} */ state) => tasks.filter((task) => task.state === state && !task.seriesId);
  const [waiting, assigned, planned] = ["waiting", "assigned", "planned"].map(inState);
  const counts = board?.counts ?? { waiting: waiting.length, assigned: assigned.length, planned: planned.length };
  const stranded = new Set(board?.attention?.items.flatMap(({ kind, id }) => (kind === "BATTERY" ? id : [])));
  const troubled = (/** @type {MapWorker} */ worker) => /late|silent/.test(worker.state) || stranded.has(worker.id);
  const dueFirst = (/** @type {MapTask} */ one, /** @type {MapTask} */ other) =>
    (one.deadline ?? 9e15) - (other.deadline ?? 9e15);
  /** @type {[string, string | number][]} */
  const tiles = [
    ["Workers", board?.onlineWorkers ?? 0],
    ["Assigned", counts.assigned],
    ["Planned", counts.planned],
    ["Waiting", counts.waiting],
  ];
  if (board?.sites) tiles.push(["Sites fresh", `${board.freshSites}/${board.sites}`]);
  redraw("tiles", [tiles, board?.mode], () =>
    tilesOf(tiles.filter(([name]) => board?.mode !== "fill" || name !== "Planned")),
  );
  showList("waiting", "task", waiting, counts.waiting, (task) => [
    withTerms(task, task.why ?? plain(task.reason ?? "")),
    false,
  ]);
  showList(
    "tasks",
    "task",
    [...assigned.sort(dueFirst), ...planned.sort(dueFirst)],
    counts.assigned + counts.planned,
    (task) => [
      withTerms(task, `${task.state === "assigned" ? "with" : "planned for"} ${task.workerId ?? "several"}`),
      false,
    ],
  );
  const lateFirst = workers.toSorted((one, other) => Number(troubled(other)) - Number(troubled(one)));
  showList("workers", "worker", lateFirst, board?.onlineWorkers ?? 0, (worker) => [
    aboutWorker(worker),
    troubled(worker),
  ]);
  byId("sites-box").hidden = sites.length === 0;
  showList("sites", "task", sites, board?.sites ?? 0, (site) => [
    ageOf(site),
    !site.fresh && site.ageSeconds !== undefined,
  ]);
}
