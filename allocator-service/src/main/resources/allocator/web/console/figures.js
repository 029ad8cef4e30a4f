// The solver's view: a zone's timeline, and the charts of its rounds.

/** @import { Board, RoundSummary } from "../shared/types.js" */
import { byId, hasChanged, redraw, say } from "../shared/dom.js";
import { choose } from "./state.js";

/**
 * @param {string} id
 * @param {Chart} chart
 * @param {string} label
 */
function update(id, chart, label) {
  if (hasChanged(id, [chart, chartTheme()])) draw(byId(id), chart, label);
}

/** @param {Board | null} board */
export function showFigures(board) {
  byId("charts").hidden = byId("solver-tiles").hidden = board === null;
  byId("no-rounds").hidden = board !== null;
  if (board === null) return;
  const extensions = board.timeline.tasks.filter((task) => task[4]).length;
  /** @type {[string, string | number][]} */
  const tiles = [
    ["Mode", board.mode],
    ["Round", board.round],
    ["Extensions", extensions],
  ];
  redraw("solver-tiles", tiles, () => tilesOf(tiles));
  byId("timeline-note").hidden = board.shownWorkers === board.onlineWorkers && board.shownTasks === board.assignedTasks;
  say(
    "timeline-note",
    `Drawn: ${board.shownWorkers} workers and ${board.shownTasks} tasks. The search finds any other.`,
  );
  update(
    "timeline",
    {
      kind: "timeline",
      dated: true,
      now: board.now,
      ...board.timeline,
      onPick: (worker, task) => choose(task ? { kind: "task", id: task } : { kind: "worker", id: worker }),
    },
    `Timeline of ${board.shownWorkers} workers, ${board.shownTasks - extensions} initial tasks and ${extensions} extensions`,
  );
  showRounds(board);
}

/** @param {Board} board */
function showRounds(board) {
  // A zone that was empty counts its rounds from 1 again.
  const rounds = board.recentRounds.slice(
    Math.max(
      0,
      board.recentRounds.findLastIndex((one) => one.round === 1),
    ),
  );
  /** @type {(id: string, title: string, yLabel: string, fields: Record<string, keyof RoundSummary>) => void} */
  const byRound = (id, title, yLabel, fields) => {
    say(`${id}-title`, title);
    const series = Object.entries(fields).map(([name, field]) => ({
      name,
      points: rounds.map((one) => /** @type {Point} */ ([one.round, one[field] ?? 0])),
    }));
    update(id, { kind: "lines", xLabel: "Round", yLabel, series }, title);
  };
  if (board.mode === "routes") {
    byRound("efficiency", "Value and its bound, by round", "Value", {
      Plan: "totalValue",
      "Upper bound": "valueBound",
    });
    byRound("cost", "Share of tasks with a place, by round", "Share", { Plan: "shareServed" });
  } else {
    byRound("efficiency", "Efficiency and its bound, by round", "Total efficiency", {
      Plan: "totalEfficiency",
      "Upper bound": "upperBound",
    });
    byRound("cost", "Cost, by round", "Cost", { Plan: "totalCost", "Without its extensions": "initialCost" });
  }
}
