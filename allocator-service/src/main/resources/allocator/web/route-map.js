// The map of a plan's routes. It needs no tiles, so it opens offline.

/**
 * @typedef {[east: number, north: number, label: string, sequence?: number]} MapPoint
 * @typedef {{ name?: string, data: object[], [option: string]: unknown }} MapSeries
 * @typedef {{ worker: string, path: MapPoint[], start: MapPoint[], end: MapPoint[], stops: MapPoint[] }} MapRoute
 * @typedef {{ kind: "routes", routes: MapRoute[], left: MapPoint[], streets?: MapPoint[][],
 *   mainStreets?: MapPoint[][], reachKm: number }} RouteMap
 */

const MAP_MARGINS = { left: 56, right: 12, top: 36, bottom: 44 };
const MOST_NUMBERED_STOPS = 150;
const MOST_ARROWS = 400;
const MOST_KEYS = 60;

/** @type {(map: RouteMap) => MapPoint[]} */
const markedPoints = (map) => [
  ...map.left,
  ...map.routes.flatMap((route) => [...route.start, ...route.end, ...route.stops]),
];

/** @type {(point: MapPoint) => number} */
const kmOut = ([east, north]) => Math.hypot(east, north);

/** Neighbours in the list of workers differ in colour, and the same colour comes back with other dashes. */
const lookOfRoute = (/** @type {number} */ index) => ({
  color: COLOURS[index % COLOURS.length],
  type: DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
});

/**
 * @param {HTMLElement} node
 * @param {RouteMap} map
 * @param {string} label what a screen reader says
 */
function drawRouteMap(node, map, label) {
  node.style.height = `${Math.min(560, Math.max(320, node.clientWidth))}px`;
  node.setAttribute("role", "img");
  const instance = echarts.init(node);
  const zoom = { type: "inside", filterMode: "none" };
  const series = mapSeries(map, -1);
  let reachKm = map.reachKm;
  instance.setOption(
    {
      animation: false,
      aria: { enabled: true, label: { description: label } },
      grid: MAP_MARGINS,
      legend: {
        data: ["Start", "End", "Task", "Left out"].filter((name) =>
          series.some((one) => one.name === name && one.data.length > 0),
        ),
        itemWidth: 12,
        itemHeight: 12,
      },
      tooltip: tooltip((item) => item.name),
      dataZoom: [
        { ...zoom, xAxisIndex: 0 },
        { ...zoom, yAxisIndex: 0 },
      ],
      ...mapAxes(node, map, reachKm),
      series,
    },
    true,
  );
  new ResizeObserver(() => {
    instance.resize();
    instance.setOption(mapAxes(node, map, reachKm), false);
  }).observe(node);
  const showAll = (/** @type {boolean} */ all) => {
    reachKm = all ? Infinity : map.reachKm;
    instance.setOption(mapAxes(node, map, reachKm), false);
  };
  node.after(
    keyOfRoutes(map, (chosen) => instance.setOption({ series: mapSeries(map, chosen) }, false)),
    noteOfStrays(map, showAll),
  );
}

/**
 * Says which colour is whose. Choosing a worker fades the others.
 * @param {RouteMap} map
 * @param {(index: number) => void} choose gets -1 for all
 */
function keyOfRoutes(map, choose) {
  const used = map.routes.flatMap((route, index) => (route.path.length > 0 ? [{ worker: route.worker, index }] : []));
  used.sort((one, other) => one.worker.localeCompare(other.worker, "en", { numeric: true }));
  const keys = used.slice(0, MOST_KEYS).map(({ worker, index }) => {
    const { color, type } = lookOfRoute(index);
    const stroke = element("i", "");
    stroke.style.borderTop = `3px ${type} ${color}`;
    const key = element("button", "", stroke, worker);
    key.setAttribute("aria-pressed", "false");
    key.addEventListener("click", () => {
      const wasChosen = key.getAttribute("aria-pressed") === "true";
      for (const each of key.parentElement?.querySelectorAll("button") ?? [])
        each.setAttribute("aria-pressed", String(each === key && !wasChosen));
      choose(wasChosen ? -1 : index);
    });
    return key;
  });
  const rest =
    used.length > MOST_KEYS ? `and ${used.length - MOST_KEYS} more. Point at a route to see whose it is.` : "";
  return element("div", "route-key", ...keys, rest);
}

/**
 * @param {RouteMap} map
 * @param {(all: boolean) => void} showAll
 */
function noteOfStrays(map, showAll) {
  const strays = markedPoints(map).filter((point) => kmOut(point) > map.reachKm);
  if (strays.length === 0) return "";
  const names = strays.slice(0, 3).map((point) => `${point[2]} (${Math.round(kmOut(point))} km away)`);
  const box = Object.assign(element("input", ""), { type: "checkbox" });
  box.addEventListener("change", () => showAll(box.checked));
  const more = strays.length > 3 ? `, and ${strays.length - 3} more` : "";
  return element(
    "p",
    "note",
    `Outside this view: ${names.join("; ")}${more}. `,
    element("label", "", box, " Show all"),
  );
}

/**
 * Gives a kilometre the same length on both axes.
 * @param {HTMLElement} node
 * @param {RouteMap} map
 * @param {number} reachKm what lies further from the middle is left out of the view
 */
function mapAxes(node, map, reachKm) {
  const points = [...markedPoints(map), ...map.routes.flatMap((route) => route.path)].filter(
    (point) => kmOut(point) <= reachKm,
  );
  const pixels = [
    node.clientWidth - MAP_MARGINS.left - MAP_MARGINS.right,
    node.clientHeight - MAP_MARGINS.top - MAP_MARGINS.bottom,
  ];
  const spans = [0, 1].map((axis) => {
    const values = points.map((point) => Number(point[axis]));
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
  const kmPerPixel = 1.14 * Math.max(...spans.map(([low, high], axis) => Math.max(0.01, high - low) / pixels[axis]));
  const [xAxis, yAxis] = spans.map(([low, high], axis) => ({
    type: "value",
    min: (low + high - kmPerPixel * pixels[axis]) / 2,
    max: (low + high + kmPerPixel * pixels[axis]) / 2,
    name: ["Kilometres east", "Kilometres north"][axis],
    nameLocation: "middle",
    nameGap: [26, 42][axis],
    axisLine: { show: false, onZero: false },
    axisTick: { show: false },
    splitLine: { show: !map.streets && !map.mainStreets },
    axisLabel: { hideOverlap: true, showMinLabel: false, showMaxLabel: false },
  }));
  return { xAxis, yAxis };
}

/**
 * Returns an arrow's place and turn halfway along each leg. On roads it takes the longest piece of the leg.
 * @param {MapRoute} route
 */
function arrowsOf({ path, stops }) {
  const stopsAt = new Set(stops.map(([east, north]) => `${east} ${north}`));
  /** @type {{ value: number[], symbolRotate: number, km: number }[]} */
  const arrows = [];
  let leg = 0;
  path.slice(1).forEach(([east, north], index) => {
    const [fromEast, fromNorth] = path[index];
    const km = Math.hypot(east - fromEast, north - fromNorth);
    const symbolRotate = (Math.atan2(fromEast - east, north - fromNorth) * 180) / Math.PI;
    if (km > (arrows[leg]?.km ?? 0))
      arrows[leg] = { value: [(east + fromEast) / 2, (north + fromNorth) / 2], symbolRotate, km };
    if (stopsAt.has(`${east} ${north}`)) leg++;
  });
  return arrows.filter(Boolean);
}

/**
 * @param {RouteMap} map
 * @param {number} chosen the index of the one route that is not faded, or -1
 * @returns {MapSeries[]}
 */
function mapSeries(map, chosen) {
  const stopCount = map.routes.reduce((count, route) => count + route.stops.length, 0);
  const crowded = stopCount + map.left.length > 1000;
  const isShown = (/** @type {number} */ i) => chosen < 0 || chosen === i;
  const isNumbered = (/** @type {number} */ i) =>
    isShown(i) && (chosen < 0 ? stopCount : map.routes[i].stops.length) <= MOST_NUMBERED_STOPS;
  const paintOf = (/** @type {number} */ i) => ({ color: lookOfRoute(i).color, opacity: isShown(i) ? 1 : 0.12 });
  /** @type {(point: MapPoint, itemStyle: object) => object} */
  const item = ([east, north, name], itemStyle) => ({ name, value: [east, north], itemStyle });
  const stops = map.routes.flatMap((route, i) =>
    route.stops.map((point) => ({
      ...item(point, paintOf(i)),
      symbolSize: isNumbered(i) ? 17 : crowded ? 4 : 8,
      label: { show: isNumbered(i), formatter: String(point[3]), color: "white", fontSize: 10, fontWeight: "bold" },
    })),
  );
  const arrows = map.routes.flatMap((route, i) =>
    isShown(i) && (chosen >= 0 || stopCount <= MOST_ARROWS)
      ? arrowsOf(route).map((arrow) => ({ ...arrow, itemStyle: paintOf(i) }))
      : [],
  );
  // A shared depot is one mark, in no one's colour.
  const bases = (/** @type {"start" | "end"} */ part) => {
    /** @type {Map<string, { point: MapPoint, owners: number[] }>} */
    const byPlace = new Map();
    map.routes.forEach((route, i) =>
      route[part].forEach((point) => {
        const key = `${point[0].toFixed(2)} ${point[1].toFixed(2)}`;
        byPlace.set(key, { point, owners: [...(byPlace.get(key)?.owners ?? []), i] });
      }),
    );
    return [...byPlace.values()].map(({ point: [east, north, name], owners }) =>
      owners.length === 1
        ? item([east, north, name], paintOf(owners[0]))
        : item([east, north, `${owners.length} workers`], {}),
    );
  };
  /** @type {(name: string, symbol: string, size: number, data: object[]) => MapSeries} */
  const marks = (name, symbol, size, data) => ({
    name,
    type: "scatter",
    symbol,
    symbolSize: crowded ? size / 2 : size,
    data,
    z: 3,
    itemStyle: { color: "#1b2430", opacity: 1 },
  });
  const names = {
    show: bases("start").length <= 12,
    position: "top",
    formatter: "{b}",
    width: 90,
    overflow: "truncate",
    textBorderColor: "white",
    textBorderWidth: 3,
  };
  /** @type {(lines: MapPoint[][] | undefined, color: string, width: number) => MapSeries} */
  const streets = (lines, color, width) => ({
    type: "lines",
    coordinateSystem: "cartesian2d",
    polyline: true,
    clip: true,
    silent: true,
    progressive: 0,
    z: 0,
    lineStyle: { color, width, opacity: 1 },
    data: (lines ?? []).map((line) => ({ coords: line.map(([east, north]) => [east, north]) })),
  });
  return [
    streets(map.streets, "#d9dee5", 1),
    streets(map.mainStreets, "#c3cad4", 2),
    {
      ...marks(
        "Left out",
        "emptyCircle",
        5,
        map.left.map((point) => item(point, { color: "#8c96a3" })),
      ),
      z: 1,
      itemStyle: { color: "#8c96a3" },
    },
    {
      type: "lines",
      coordinateSystem: "cartesian2d",
      polyline: true,
      clip: true,
      emphasis: { focus: "self", lineStyle: { width: 3 } },
      data: map.routes.flatMap((route, i) =>
        route.path.length < 2
          ? []
          : [
              {
                name: `The route of ${route.worker}`,
                coords: route.path.map(([east, north]) => [east, north]),
                lineStyle: {
                  ...lookOfRoute(i),
                  width: crowded ? 0.8 : 1.8,
                  opacity: isShown(i) ? 0.9 : 0.1,
                },
              },
            ],
      ),
    },
    { ...marks("Direction", "path://M5 0L10 10L5 7L0 10Z", 10, arrows), silent: true },
    marks("Task", "circle", 8, stops),
    marks("End", "emptyRect", 14, bases("end")),
    { ...marks("Start", "triangle", 12, bases("start")), label: names, labelLayout: { hideOverlap: true } },
  ];
}
