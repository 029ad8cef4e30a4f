// The chart of workers' shifts and tasks.

/**
 * @param {TimelineChart} chart
 * @param {boolean} isNew whether there is no zoom of the reader's to keep
 */
function timelineOption(chart, isNew) {
  const zoned = clockIn(chart.zone ?? { name: "UTC" }, { second: "2-digit" });
  const clock = (/** @type {number} */ time) =>
    chart.now !== undefined
      ? new Date(time).toLocaleTimeString()
      : chart.dated
        ? zoned(time)
        : `${show(Math.round(time / 600) / 100)} min`;
  const [ink, card] = [themeColour("ink"), themeColour("card")];
  const scale = chart.dated ? 1 : 60_000;
  /** @type {(name: string, colour: string, share: number, data: (string | number)[][]) => object} */
  const bars = (name, colour, share, data) => ({
    name,
    type: "custom",
    clip: true,
    progressive: 0,
    itemStyle: { color: colour },
    encode: { y: 0, x: [1, 2] },
    data: data.map(([row, start, end, id]) => [row, Number(start) / scale, Number(end) / scale, id ?? ""]),
    renderItem: (/** @type {any} */ _, /** @type {any} */ api) => {
      const [left, middle] = api.coord([api.value(1), api.value(0)]);
      const width = Math.max(1, api.coord([api.value(2), api.value(0)])[0] - left);
      const height = Math.max(1, Math.min(24, api.size([0, 1])[1]) * share);
      const shape = { x: left, y: middle - height / 2, width, height };
      // An outline would cover a small bar.
      const lineWidth = width > 3 && height > 4 ? 1 : 0;
      const style =
        name === "Extension"
          ? { fill: colour, stroke: ink, lineWidth: 1.5 * lineWidth }
          : name === "Tentative task"
            ? { fill: colour, stroke: COLOURS[0], lineWidth, lineDash: [3, 2] }
            : name === "Taken back"
              ? { fill: "transparent", stroke: colour, lineWidth: 1.5, lineDash: [4, 2] }
              : { fill: colour, stroke: card, lineWidth };
      return { type: "rect", shape, style };
    },
  });
  const between = [
    { name: "Travel", colour: COLOURS[2], share: 0.3, data: chart.travel ?? [] },
    { name: "Waiting", colour: themeColour("muted"), share: 0.08, data: chart.waiting ?? [] },
    { name: "Tentative task", colour: chartTheme() ? "#1f4763" : "#b9dcf2", share: 0.6, data: chart.tentative ?? [] },
    { name: "Taken back", colour: COLOURS[1], share: 0.85, data: chart.takenBack ?? [] },
    // A break may lie within a recharge, so it is thinner and drawn later.
    { name: "Recharge", colour: COLOURS[3], share: 0.85, data: chart.recharges ?? [] },
    { name: "Break", colour: ink, share: 0.45, data: chart.breaks ?? [] },
    { name: "Return", colour: COLOURS[6], share: 0.45, data: chart.returns ?? [] },
  ].filter((one) => one.data.length > 0);
  const many = chart.workers.length > MOST_ROWS_SHOWN;
  const rowZoom = {
    type: "slider",
    yAxisIndex: 0,
    width: 16,
    right: 4,
    showDetail: false,
    brushSelect: false,
    filterMode: "weakFilter",
  };
  const now = chart.now === undefined ? [] : [{ xAxis: chart.now, label: { formatter: "now", position: "start" } }];
  return {
    grid: { left: 8, right: many ? 36 : 20, top: 48, bottom: 56, containLabel: true },
    title: {
      text: many ? `${chart.workers.length} workers. Drag or stretch the bar on the right to see others.` : "",
      top: 22,
      left: "center",
      textStyle: { color: themeColour("muted"), fontSize: 12, fontWeight: "normal" },
    },
    legend: {
      data: [
        "Online time",
        ...between.map((one) => one.name),
        "Initial task",
        { name: "Extension", itemStyle: { borderColor: ink, borderWidth: 1.5 } },
        { name: "End of shift", icon: "diamond" },
      ],
      itemWidth: 14,
      type: "scroll",
    },
    tooltip: tooltip(
      ({ seriesName, value }) =>
        `${chart.workers[value[0]]}: ${seriesName} ${value[3] ?? ""}\n${clock(value[1] * scale)}${value.length > 2 ? ` to ${clock(value[2] * scale)}` : ""}`,
    ),
    xAxis: {
      type: chart.dated ? "time" : "value",
      name: chart.now !== undefined ? "Local time" : chart.dated ? `Time (${chart.zone?.name ?? "UTC"})` : "Minutes",
      nameLocation: "middle",
      nameGap: chart.dated && chart.zone ? 42 : 24,
      axisLabel: chart.dated ? timeLabels(chart) : { hideOverlap: true },
      splitLine: { show: true },
    },
    yAxis: {
      type: "category",
      data: chart.workers,
      inverse: true,
      triggerEvent: true,
      axisTick: { show: false },
      axisLabel: nameLabels(chart, 110),
    },
    dataZoom: [
      // The rows come first, so that the time axis fits those in view.
      ...(many
        ? [
            {
              ...rowZoom,
              showDataShadow: false,
              maxValueSpan: chart.now === undefined ? undefined : MOST_ROWS_SHOWN,
              ...(isNew && { startValue: 0, endValue: MOST_ROWS_SHOWN - 1 }),
            },
          ]
        : []),
      {
        type: "slider",
        xAxisIndex: 0,
        height: 16,
        bottom: 6,
        showDetail: false,
        showDataShadow: false,
        brushSelect: false,
        filterMode: "weakFilter",
      },
    ],
    series: [
      bars("Online time", themeColour("line"), 0.9, chart.shifts),
      ...between.map((one) => bars(one.name, one.colour, one.share, one.data)),
      bars(
        "Initial task",
        COLOURS[0],
        0.6,
        chart.tasks.filter((task) => !task[4]),
      ),
      bars(
        "Extension",
        COLOURS[5],
        0.85,
        chart.tasks.filter((task) => task[4]),
      ),
      {
        name: "End of shift",
        type: "scatter",
        symbol: "diamond",
        symbolSize: many ? 7 : 9,
        z: 6,
        itemStyle: { color: ink, opacity: 1 },
        encode: { y: 0, x: 1 },
        data: chart.shifts.map(([row, , end]) => [row, end / scale]),
        markLine: { silent: true, symbol: "none", lineStyle: { color: themeColour("muted") }, data: now },
      },
    ],
  };
}
