// How streets, routes, tasks and workers look on the map. Shapes say again what colours do.

/** @import { Board, Choice, MapSite, MapWorker, StopKind } from "../shared/types.js" */
/** @import { Projection } from "./canvas-layer.js" */

/** @import { Place } from "../shared/places.js" */
import { STOP_NAMES } from "../shared/stops.js";

const CROWD = 600;
const AGEINGS = ["unread", "fresh", "ageing", "overdue"];

/** A site is due soon once this share of its period has passed. */
const AGEING_SHARE = 0.75;
const MOST_NAMES = 40;
const REACH_PIXELS = 12;
// prettier-ignore
const HOUSE = [[0, -1.8], [1.6, -0.3], [1.6, 1.4], [-1.6, 1.4], [-1.6, -0.3]];

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Projection} project
 * @param {number[][]} lines each a latitude and a longitude for each point
 * @param {string} colour
 * @param {number} width
 * @param {number[]} [dashes]
 */
function stroke(pen, project, lines, colour, width, dashes = []) {
  pen.strokeStyle = themeColour(colour);
  pen.lineWidth = width;
  pen.lineJoin = "bevel";
  pen.setLineDash(dashes);
  for (const line of lines) {
    pen.beginPath();
    for (let i = 0; i < line.length; i += 2) pen.lineTo(...project(line[i], line[i + 1]));
    pen.stroke();
  }
  pen.setLineDash([]);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Projection} project
 * @param {{ main: number[][], other: number[][] }} streets
 */
export function paintStreets(pen, project, streets) {
  stroke(pen, project, streets.other, "street", 1.5);
  stroke(pen, project, streets.main, "main-street", 3);
}

/** @param {MapSite} site */
export function ageingOf({ ageSeconds, periodSeconds, fresh }) {
  if (ageSeconds === undefined) return "unread";
  return !fresh ? "overdue" : ageSeconds > AGEING_SHARE * periodSeconds ? "ageing" : "fresh";
}

/**
 * Draws one mark, once, since copying it is far quicker than drawing it thousands of times.
 * @param {string} kind the name of its colour, which also gives its shape
 * @param {number} radius
 */
function stampOf(kind, radius) {
  const stamp = element("canvas", "");
  stamp.width = stamp.height = 8 * radius;
  const pen = /** @type {CanvasRenderingContext2D} */ (stamp.getContext("2d"));
  pen.setTransform(2 * radius, 0, 0, 2 * radius, 4 * radius, 4 * radius);
  const corners = AGEINGS.includes(kind) ? 6 : { ink: 3, troubled: 3, urgent: 4 }[kind];
  const reach = corners === 6 ? 1.4 : 1.7;
  const isHollow = kind === "planned" || kind === "unread";
  if (corners) {
    for (let i = 0; i < corners; i++)
      pen.lineTo(reach * Math.sin((2 * Math.PI * i) / corners), -reach * Math.cos((2 * Math.PI * i) / corners));
  } else if (kind === "base") HOUSE.forEach(([x, y]) => pen.lineTo(x, y));
  else if (kind === "waiting") pen.rect(-1, -1, 2, 2);
  else pen.arc(0, 0, kind === "planned" ? 0.85 : 1.1, 0, 2 * Math.PI);
  pen.closePath();
  pen.fillStyle = themeColour(isHollow ? "card" : kind);
  pen.strokeStyle = themeColour(isHollow ? kind : "card");
  pen.lineWidth = isHollow ? 0.4 : 0.22;
  pen.fill();
  pen.stroke();
  if (kind === "overdue") {
    pen.fillStyle = themeColour("card");
    pen.fillRect(-0.7, -0.2, 1.4, 0.4);
  }
  return stamp;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Projection} project
 * @param {Board["map"]} fleet
 * @param {Choice | null} choice
 * @param {Place | null} spot where the choice lies
 */
export function paintFleet(pen, project, { workers, tasks: all, sites = [] }, choice, spot) {
  // A site stands for its visit.
  const tasks = all.filter(({ seriesId }) => !seriesId);
  const crowded = workers.length + tasks.length + sites.length > CROWD;
  const radius = crowded ? 2.5 : 5;
  /** @type {(some: MapWorker[], width: number) => void} */
  const routes = (some, width) => {
    stroke(
      pen,
      project,
      some.map((each) => each.tentative),
      "planned",
      0.7 * width,
      [5, 4],
    );
    stroke(
      pen,
      project,
      some.map((each) => each.published),
      "assigned",
      width,
    );
  };
  /** @type {(kind: string, some: { at?: number[] }[], size?: number) => void} */
  const marks = (kind, some, size = radius) => {
    const stamp = stampOf(kind, size);
    for (const { at } of some) {
      const [x, y] = at ? project(at[0], at[1]) : [-99, -99];
      pen.drawImage(stamp, Math.round(x - 2 * size), Math.round(y - 2 * size), 4 * size, 4 * size);
    }
  };
  // It is a band under the route, since the way out is often the same line.
  stroke(
    pen,
    project,
    workers.flatMap(({ toBase }) => toBase ?? []),
    "to-base",
    crowded ? 3 : 9,
  );
  routes(workers, crowded ? 0.9 : 2.5);
  routes(
    workers.filter((each) => choice?.kind === "worker" && each.id === choice.id),
    4.5,
  );
  // A base is large enough to show round a worker that is there.
  marks(
    "base",
    workers.flatMap(({ base }) => (base ? { at: base } : [])),
    1.6 * radius,
  );
  for (const kind of AGEINGS)
    marks(
      kind,
      sites.filter((site) => ageingOf(site) === kind),
    );
  for (const kind of ["planned", "assigned", "waiting", "urgent"]) {
    marks(
      kind,
      tasks.filter((task) => (task.urgent ? "urgent" : task.state) === kind),
    );
  }
  marks(
    "ink",
    workers.filter((each) => !/late|silent/.test(each.state)),
  );
  marks(
    "troubled",
    workers.filter((each) => /late|silent/.test(each.state)),
  );
  const moving = workers.find(({ id }) => choice?.kind === "worker" && id === choice.id)?.at;
  const chosen = choice && spot ? { id: choice.id, at: moving ?? [spot.lat, spot.lon] } : null;
  const results = sites.filter(({ at, result }) => result && at && isInView(pen, project(at[0], at[1])));
  label(pen, project, [
    ...(results.length <= MOST_NAMES ? results.map(({ at, result = "" }) => ({ id: result, at, isResult: true })) : []),
    ...(workers.length <= MOST_NAMES ? workers : []),
    ...(chosen ? [chosen] : []),
  ]);
  if (chosen) {
    pen.strokeStyle = themeColour("ink");
    pen.lineWidth = 2;
    pen.beginPath();
    pen.arc(...project(chosen.at[0], chosen.at[1]), REACH_PIXELS, 0, 2 * Math.PI);
    pen.stroke();
  }
}

/** @type {(pen: CanvasRenderingContext2D, point: number[]) => boolean} */
const isInView = ({ canvas }, [x, y]) => x >= 0 && y >= 0 && x <= canvas.clientWidth && y <= canvas.clientHeight;

/**
 * Names what there is room for, the last first.
 * @param {CanvasRenderingContext2D} pen
 * @param {Projection} project
 * @param {{ id: string, at?: number[], isResult?: boolean, stop?: StopKind }[]} items
 */
function label(pen, project, items) {
  Object.assign(pen, {
    textAlign: "center",
    lineWidth: 3,
    fillStyle: themeColour("ink"),
    strokeStyle: themeColour("map"),
  });
  /** @type {number[][]} */
  const taken = [];
  for (const { id, at, isResult, stop } of items.toReversed()) {
    if (!at) continue;
    pen.font = `${isResult ? "11px" : "600 12px"} system-ui, sans-serif`;
    const name = (id.length > 18 ? `${id.slice(0, 17)}…` : id) + (stop ? ` (${STOP_NAMES[stop]})` : "");
    const [x, middle] = project(at[0], at[1]);
    const y = middle + (isResult ? 19 : -16);
    const half = pen.measureText(name).width / 2;
    if (taken.some((other) => Math.abs(other[0] - x) < other[2] + half && Math.abs(other[1] - y) < 13)) continue;
    taken.push([x, y, half]);
    pen.strokeText(name, x, y);
    pen.fillText(name, x, y);
  }
}

/**
 * @param {{ x: number, y: number }} point
 * @param {Projection} project
 * @param {Board["map"]} fleet
 * @returns {Choice | null} the nearest thing under the pointer
 */
export function pickAt(point, project, fleet) {
  /** @type {Choice | null} */
  let choice = null;
  let least = REACH_PIXELS;
  for (const kind of /** @type {const} */ (["task", "worker"])) {
    for (const { id, at } of kind === "task" ? [...fleet.tasks, ...(fleet.sites ?? [])] : fleet.workers) {
      const [x, y] = at ? project(at[0], at[1]) : [Infinity, Infinity];
      const distance = Math.hypot(x - point.x, y - point.y);
      if (distance <= least) [least, choice] = [distance, { kind, id }];
    }
  }
  return choice;
}
