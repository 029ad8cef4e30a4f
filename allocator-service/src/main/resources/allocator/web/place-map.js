// A map of groups of places, such as lost tasks by their cause. It needs no tiles, so it opens offline.

/**
 * @typedef {{ kind: "places", groups: { name: string, code: string,
 *   points: [lon: number, lat: number, label: string][] }[] }} PlaceMap
 */

/**
 * @param {HTMLElement} node
 * @param {PlaceMap} map
 * @param {string} label what a screen reader says
 */
function drawPlaceMap(node, map, label) {
  const grid = { left: 64, right: 12, top: 36, bottom: 44 };
  const points = map.groups.flatMap((group) => group.points);
  const spans = [0, 1].map((axis) => {
    const values = points.map((point) => Number(point[axis]));
    return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  });
  // A kilometre has the same length on both axes.
  const stretch = [Math.max(0.01, Math.cos(((spans[1][0] + spans[1][1]) * Math.PI) / 360)), 1];
  const axes = () => {
    const pixels = [node.clientWidth - grid.left - grid.right, node.clientHeight - grid.top - grid.bottom];
    const room = pixels.map((length, axis) => length / stretch[axis]);
    const scale = 1.1 * Math.max(...spans.map(([low, high], axis) => Math.max(0.002, high - low) / room[axis]));
    const [xAxis, yAxis] = spans.map(([low, high], axis) => ({
      type: "value",
      min: (low + high - scale * room[axis]) / 2,
      max: (low + high + scale * room[axis]) / 2,
      name: ["Longitude", "Latitude"][axis],
      nameLocation: "middle",
      nameGap: [26, 50][axis],
      axisLine: { show: false, onZero: false },
      axisTick: { show: false },
      axisLabel: { hideOverlap: true, showMinLabel: false, showMaxLabel: false },
    }));
    return { xAxis, yAxis };
  };
  node.style.height = "380px";
  node.setAttribute("role", "img");
  const instance = echarts.init(node);
  const zoom = { type: "inside", filterMode: "none" };
  instance.setOption(
    {
      animation: false,
      aria: { enabled: true, label: { description: label } },
      grid,
      legend: { type: "scroll" },
      tooltip: tooltip((item) => `${item.value[2]}: ${item.seriesName}`),
      dataZoom: [
        { ...zoom, xAxisIndex: 0 },
        { ...zoom, yAxisIndex: 0 },
      ],
      ...axes(),
      series: map.groups.map(({ name, code, points: data }, i) => ({
        name,
        data,
        type: "scatter",
        color: MEANINGS[code],
        ...(code === "FINE"
          ? { symbolSize: 6, z: 2 }
          : { symbol: SYMBOLS[(i + 1) % SYMBOLS.length], symbolSize: 10, z: 3 }),
      })),
    },
    true,
  );
  new ResizeObserver(() => {
    instance.resize();
    instance.setOption(axes(), false);
  }).observe(node);
}
