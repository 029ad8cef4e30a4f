// Builds a report from the data in its own file.

/**
 * @typedef {{ heading: string, note?: string, chart?: Chart | RouteMap | PlaceMap, beside?: boolean, csv?: string,
 *   json?: object[], best?: number[][],
 *   rows?: Record<string, string | number>[] }} Section
 */

{
  const MOST_TABLE_ROWS = 2000;

  /**
   * @type {{ title: string, subtitle: string, answer?: string, basis?: [string, string][], zone?: TimeZone,
   *   headline?: [string, string][], sections: Section[] }}
   */
  const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

  /** @type {(section: Section, type: string, text: string) => HTMLElement} */
  const download = (section, type, text) => {
    const link = element("a", "", `Download ${type.toUpperCase()}`);
    link.href = URL.createObjectURL(new Blob([text]));
    link.download = `${section.heading.toLowerCase().replace(/\W+/g, "-")}.${type}`;
    return link;
  };

  /** @type {(chart: TimelineChart) => TimelineChart} with its workers by name, and 2 before 10 */
  const inOrder = (chart) => {
    const workers = [...chart.workers].sort(new Intl.Collator("en", { numeric: true }).compare);
    const rowOf = new Map(workers.map((name, row) => [name, row]));
    /** @type {(bars?: any[][]) => any[]} */
    const moved = (bars = []) => bars.map(([row, ...rest]) => [rowOf.get(chart.workers[row]), ...rest]);
    const kinds = /** @type {const} */ (["shifts", "tasks", "travel", "waiting", "tentative", "takenBack"]);
    return { ...chart, workers, ...Object.fromEntries(kinds.map((kind) => [kind, moved(chart[kind])])) };
  };

  const basis = (report.basis ?? []).flatMap(([label, text]) => [element("dt", "", label), element("dd", "", text)]);
  const grid = element("main", "grid");
  document.title = `${report.title} - allocator`;
  document.body.append(
    element("h1", "", report.title),
    ...(report.answer ? [element("p", "answer", report.answer)] : []),
    element("p", "note", report.subtitle),
    ...(basis.length > 0 ? [element("dl", "basis", ...basis)] : []),
    element("div", "tiles", ...tilesOf(report.headline ?? [])),
    grid,
  );
  for (const section of report.sections) {
    const wide = section.rows || (section.chart?.kind === "timeline" && !section.beside);
    const box = element("section", wide ? "wide" : "", element("h2", "", section.heading));
    grid.append(box);
    if (section.note) box.append(element("p", "note", section.note));
    if (section.chart) box.append(element("div", "chart"));
    if (section.rows) {
      const cut =
        section.rows.length > MOST_TABLE_ROWS
          ? `The screen shows the first ${MOST_TABLE_ROWS} rows; a printout and the downloads have all. `
          : "";
      // The mark makes a spreadsheet read the file as UTF-8.
      const links = [
        download(section, "csv", `\ufeff${section.csv}`),
        download(section, "json", JSON.stringify(section.json ?? section.rows)),
      ];
      const table = tableOf(section.rows.slice(0, MOST_TABLE_ROWS));
      const all = section.rows;
      // So many rows would make the page slow, but a printout must have them.
      if (cut) addEventListener("beforeprint", () => table.replaceChildren(...tableOf(all).children), { once: true });
      const rows = table.querySelectorAll("tbody tr");
      for (const [row, column] of section.best ?? []) rows[row]?.children[column].classList.add("best");
      if (["Expired tasks", "Assignments", "Sites"].includes(section.heading)) table.classList.add("long");
      box.append(
        table,
        element("p", "note", section.best?.length ? "★ marks the best of each figure. " : "", cut, ...links),
      );
    }
  }
  // Charts measure their boxes, so they are drawn once the layout is settled.
  report.sections.forEach((section, i) => {
    const node = grid.children[i].querySelector("div.chart");
    if (!section.chart || !(node instanceof HTMLElement)) return;
    if (section.chart.kind === "routes") drawRouteMap(node, section.chart, section.heading);
    else if (section.chart.kind === "places") drawPlaceMap(node, section.chart, section.heading);
    else {
      const chart = section.chart.kind === "timeline" ? inOrder(section.chart) : section.chart;
      draw(node, { ...chart, zone: report.zone, nameWidth: Math.min(320, 0.45 * node.clientWidth) }, section.heading);
    }
  });
}
