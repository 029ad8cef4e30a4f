// Tables and tiles. Users' text reaches the page only as text nodes, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @param {string | number} value */
function show(value) {
  if (typeof value !== "number" || Number.isInteger(value)) return String(value);
  return String(Number(value.toFixed(Math.abs(value) < 100 ? 4 : 1)));
}

/** @param {Record<string, string | number>[]} rows */
function tableOf(rows) {
  const columns = Object.keys(rows[0] ?? {});
  const kinds = columns.map((name) => (rows.some((row) => typeof row[name] === "number") ? "number" : ""));
  const head = element("tr", "", ...columns.map((name, i) => element("th", kinds[i], name)));
  const body = rows.map((row) =>
    element("tr", "", ...columns.map((name, i) => element("td", kinds[i], show(row[name])))),
  );
  const scroller = element(
    "div",
    "scroll",
    element("table", "", element("thead", "", head), element("tbody", "", ...body)),
  );
  scroller.tabIndex = 0;
  return scroller;
}

/** @param {[label: string, value: string | number][]} figures */
function tilesOf(figures) {
  return figures.map(([label, value]) => element("div", "tile", label, element("strong", "", show(value))));
}
