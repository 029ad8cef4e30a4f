// The charts that the reports and the console share. Users' text is drawn on a canvas, never as markup.

/**
 * @typedef {[x: number | string, y: number | null, margin?: number]} Point a null leaves a gap
 * @typedef {{ name: string, offsetSeconds?: number }} TimeZone
 * @typedef {{ zone?: TimeZone, nameWidth?: number }} ForReports the clock, and the pixels after which a name wraps
 * @typedef {{ kind: "lines" | "bars", xLabel: string, yLabel: string, sideways?: boolean,
 *   overTime?: boolean, stacked?: boolean, fromZero?: boolean, meanings?: Record<string, string>,
 *   series: { name: string, points: Point[] }[] } & ForReports} SeriesChart
 * @typedef {{ kind: "timeline", dated: boolean, now?: number, workers: string[],
 *   shifts: [row: number, start: number, end: number][], travel?: number[][], waiting?: number[][],
 *   tentative?: (string | number)[][], onPick?: (worker: string, task?: string) => void,
 *   takenBack?: (string | number)[][], breaks?: (string | number)[][], recharges?: (string | number)[][],
 *   returns?: (string | number)[][],
 *   tasks: [row: number, start: number, end: number, id: string, extension: number][] } & ForReports} TimelineChart
 * @typedef {SeriesChart | TimelineChart} Chart
 */

// Colours that stay apart for colour-blind readers. Shapes, dashes and patterns say the same again.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#6b6b6b", "#e69f00", "#56b4e9"];
// A task, travel and an extension have theirs from the timeline, and no other series takes those.
/** @type {Record<string, string>} */
const MEANINGS = {
  Extensions: COLOURS[5],
  "with extensions": COLOURS[5],
  "without extensions": COLOURS[0],
  "Tasks served": COLOURS[0],
  "Mean travel, minutes": COLOURS[2],
  NO_CAPACITY: "#d55e00",
  DEADLINE: "#a32a2a",
  NO_WORKER: "#f0a078",
  MISSING_SENSOR: "#8a4b12",
  OUT_OF_REACH: "#e8556d",
  TOO_LONG: "#c9a27e",
  DECLINED: "#5e1f1f",
  PREDECESSOR_ENDED: "#9c5a7a",
  STALE: "#a32a2a",
  OFTEN_STALE: "#e69f00",
  FINE: "#8fb4cf",
};
const PLAIN_COLOURS = ["#76839a", "#aa4499", "#999933", "#7a6fd0", "#cc79a7", "#4d6b6b", "#b0b0b0"];
/** @type {string[]} the series that have been drawn beside others on this page */
const seriesSeen = [];
const SYMBOLS = ["circle", "triangle", "rect", "diamond", "emptyCircle", "emptyTriangle", "emptyRect"];
const DASHES = ["solid", "dashed", "dotted"];
const MOST_ROWS_SHOWN = 40;
const TIME_LABELS = { hideOverlap: true, formatter: { day: "{MMM} {d}", second: "{HH}:{mm}:{ss}" } };

/**
 * Draws the chart in the node, or updates the one that is there.
 * @param {HTMLElement} node
 * @param {Chart} chart
 * @param {string} label what a screen reader says
 */
function draw(node, chart, label) {
  const empty =
    chart.kind === "timeline" ? chart.workers.length === 0 : chart.series.every((one) => one.points.length === 0);
  node.style.height = `${empty ? 48 : heightOf(chart)}px`;
  node.setAttribute("role", "img");
  let instance = echarts.getInstanceByDom(node);
  if (!instance) new ResizeObserver(() => echarts.getInstanceByDom(node)?.resize()).observe(node);
  if (!instance || node.dataset.theme !== chartTheme()) {
    instance?.dispose();
    instance = echarts.init(node, chartTheme());
    node.dataset.theme = chartTheme();
    node.dataset.shape = "";
  }
  instance.off("click");
  if (chart.kind === "timeline" && chart.onPick) {
    instance.on("click", ({ value }) =>
      Array.isArray(value) ? chart.onPick?.(chart.workers[value[0]], value[3]) : chart.onPick?.(value),
    );
  }
  const common = {
    animation: false,
    backgroundColor: "transparent",
    // A live chart is for someone in the same place and time.
    useUTC: !("now" in chart),
    color: COLOURS,
    aria: {
      enabled: true,
      label: { description: empty ? `${label}: none` : label },
      decal: { show: chart.kind === "bars" && chart.series.length > 1 && !chart.stacked },
    },
  };
  // An update that keeps the shape is merged, which keeps the reader's zoom.
  const shape = `${empty} ${chart.kind === "timeline" ? chart.workers.length > MOST_ROWS_SHOWN : chart.series.map((one) => one.name)}`;
  const isNew = node.dataset.shape !== shape;
  const option = empty
    ? {
        title: {
          text: "None",
          top: 10,
          textStyle: { color: themeColour("muted"), fontSize: 14, fontWeight: "normal" },
        },
      }
    : chart.kind === "timeline"
      ? timelineOption(chart, isNew)
      : seriesOption(chart);

  instance.setOption({ ...common, ...option }, isNew);
  node.dataset.shape = shape;
}

/**
 * A name has one colour throughout a page.
 * @param {string} name
 * @param {SeriesChart} chart
 */
function colourOf(name, chart) {
  const code = chart.meanings?.[name] ?? name;
  if (Object.hasOwn(MEANINGS, code)) return MEANINGS[code];
  if (chart.series.length === 1 || chart.stacked) return PLAIN_COLOURS[0];
  if (!seriesSeen.includes(name)) seriesSeen.push(name);
  return PLAIN_COLOURS[seriesSeen.indexOf(name) % PLAIN_COLOURS.length];
}

/** @param {SeriesChart} chart */
function labelsOf(chart) {
  return [...new Set(chart.series.flatMap((one) => one.points.map((point) => point[0])))];
}

/** @param {Chart} chart */
function heightOf(chart) {
  if (chart.kind === "timeline") {
    const row = Math.max(22, nameHeight(chart, chart.workers));
    return 130 + Math.min(row > 22 ? row * MOST_ROWS_SHOWN : 600, row * chart.workers.length);
  }
  if (chart.kind === "bars" && chart.sideways) {
    const labels = labelsOf(chart);
    const row = Math.max(16 + 14 * (chart.stacked ? 1 : chart.series.length), nameHeight(chart, labels));
    return (chart.stacked ? 110 : 80) + labels.length * row;
  }
  return 300;
}

/**
 * Returns the pixels that the longest name needs once it is wrapped.
 * @param {Chart} chart
 * @param {(string | number)[]} names
 */
function nameHeight(chart, names) {
  const letters = names.reduce((/** @type {number} */ most, name) => Math.max(most, String(name).length), 0);
  return chart.nameWidth ? 6 + 13 * Math.ceil((7 * letters) / chart.nameWidth) : 0;
}

/**
 * @param {Chart} chart
 * @param {number} width at which the console cuts a name short
 */
function nameLabels(chart, width) {
  return chart.nameWidth ? { width: chart.nameWidth, overflow: "break" } : { width, overflow: "truncate" };
}

/**
 * Returns what writes a time as the clocks of a zone showed it.
 * @param {TimeZone} zone
 * @param {Intl.DateTimeFormatOptions} more
 */
function clockIn(zone, more = {}) {
  const timeZone = zone.offsetSeconds === undefined ? zone.name : "UTC";
  const format = new Intl.DateTimeFormat("en-GB", {
    day: "numeric",
    month: "short",
    hour: "2-digit",
    minute: "2-digit",
    timeZone,
    ...more,
  });
  return (/** @type {number} */ time) => format.format(time + 1000 * (zone.offsetSeconds ?? 0));
}

/** @param {Chart} chart */
function timeLabels(chart) {
  if (!chart.zone) return TIME_LABELS;
  const clock = clockIn(chart.zone);
  return {
    hideOverlap: true,
    lineHeight: 14,
    formatter: (/** @type {number} */ time) => clock(time).replace(", ", "\n"),
  };
}

/** @param {(item: any) => string} words */
function tooltip(words) {
  return { renderMode: "richText", confine: true, formatter: words };
}

/** @param {SeriesChart} chart */
function seriesOption(chart) {
  const bars = chart.kind === "bars";
  const clock = chart.overTime && chart.zone && clockIn(chart.zone);
  const labels = labelsOf(chart);
  const x = bars
    ? { type: "category", data: labels, inverse: chart.sideways, axisLabel: nameLabels(chart, 190) }
    : {
        type: chart.overTime ? "time" : "value",
        min: "dataMin",
        max: "dataMax",
        minInterval: labels.every(Number.isInteger) ? 1 : 0,
        axisLabel: chart.overTime ? timeLabels(chart) : { hideOverlap: true },
        ...(clock && { axisPointer: { label: { formatter: (/** @type {any} */ at) => clock(at.value) } } }),
        splitLine: { show: false },
      };
  const xAxis = {
    ...x,
    name: clock ? `Time (${chart.zone?.name})` : chart.xLabel,
    nameLocation: "middle",
    nameGap: clock ? 42 : 26,
  };
  const whole = chart.series.every((one) => one.points.every((point) => Number.isInteger(point[1])));
  const yAxis = {
    type: "value",
    scale: !bars && !chart.overTime && !chart.fromZero,
    minInterval: whole ? 1 : 0,
    name: chart.yLabel,
    nameLocation: "middle",
    nameGap: chart.sideways ? 26 : 44,
    axisLabel: { hideOverlap: true },
  };
  const series = chart.series.map((one, i) => ({
    name: one.name,
    type: bars ? "bar" : "line",
    data: one.points.map((point) => (bars ? [labels.indexOf(point[0]), ...point.slice(1)] : point)),
    encode: chart.sideways ? { x: 1, y: 0 } : { x: 0, y: 1 },
    color: colourOf(one.name, chart),
    stack: chart.stacked ? "all" : undefined,
    barGap: 0,
    barCategoryGap: "25%",
    label: {
      show: Boolean(chart.sideways),
      position: chart.stacked ? "inside" : "right",
      formatter: (/** @type {any} */ item) =>
        item.value[1] === null || (chart.stacked && !item.value[1]) ? "" : show(item.value[1]),
    },
    step: chart.overTime ? "end" : false,
    symbol: SYMBOLS[i % SYMBOLS.length],
    symbolSize: 8,
    showSymbol: one.points.length < 30,
    lineStyle: { type: DASHES[i % DASHES.length], width: 1.6 },
  }));
  return {
    grid: {
      left: chart.sideways ? 8 : 44,
      right: chart.sideways ? 56 : 20,
      top: series.length > 1 || chart.stacked ? 36 : 12,
      bottom: clock ? 32 : 26,
      containLabel: true,
    },
    legend: { show: series.length > 1 || Boolean(chart.stacked), type: "scroll" },
    tooltip: chart.overTime
      ? {
          trigger: "axis",
          renderMode: "richText",
          confine: true,
          valueFormatter: (/** @type {number | null} */ value) => show(value ?? "none"),
        }
      : tooltip(
          (item) => `${item.seriesName}: ${show(item.value[1])}${item.value[2] ? ` ± ${show(item.value[2])}` : ""}`,
        ),
    xAxis: chart.sideways ? yAxis : xAxis,
    yAxis: chart.sideways ? xAxis : yAxis,
    series: [...series, ...chart.series.flatMap((_, i) => errorBars(chart, i, series[i].data))],
  };
}

/**
 * @param {SeriesChart} chart
 * @param {number} index
 * @param {any[][]} points
 */
function errorBars(chart, index, points) {
  const data = points.filter((point) => point[2] > 0).map(([x, y, margin]) => [x, y - margin, y + margin]);
  const count = chart.series.length;
  const renderItem = (/** @type {any} */ _, /** @type {any} */ api) => {
    const shift = chart.kind === "bars" ? ((index + 0.5) / count - 0.5) * 0.75 * api.size([1, 0])[0] : 0;
    const [x, low] = api.coord([api.value(0), api.value(1)]);
    const high = api.coord([api.value(0), api.value(2)])[1];
    const at = x + shift;
    const outline = [
      [at - 3, low],
      [at + 3, low],
      [at, low],
      [at, high],
      [at - 3, high],
      [at + 3, high],
    ];
    const stroke = chart.kind === "bars" ? "#1b2430" : colourOf(chart.series[index].name, chart);
    return { type: "polyline", shape: { points: outline }, style: { stroke, fill: "none" } };
  };
  const name = chart.series[index].name;
  return data.length === 0
    ? []
    : [{ name, type: "custom", silent: true, z: 5, encode: { x: 0, y: [1, 2] }, data, renderItem }];
}

/** @param {string} name of a colour in the page's style sheet */
function themeColour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

function chartTheme() {
  return themeColour("chart-theme");
}
