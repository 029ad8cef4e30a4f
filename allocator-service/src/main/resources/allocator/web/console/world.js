// The outline of the world, from Natural Earth. It is fetched from the service when a view first needs it.

/** @import { Projection } from "./canvas-layer.js" */

/** Closer in, its coasts would be kilometres off. */
export const CLOSEST_ZOOM = 9;

/** The outline is kept on a world of this many units across. */
const SIZE = 4096;

/** @type {{ land: Path2D, lakes: Path2D, borders: Path2D } | null} */
let outline = null;
let isAsked = false;

/** @type {(lines: number[][][], closed: boolean) => Path2D} */
const pathOf = (lines, closed) => {
  const path = new Path2D();
  const yOf = (/** @type {number} */ lat) =>
    SIZE * (0.5 - Math.atanh(Math.sin((Math.max(-85, Math.min(85, lat)) * Math.PI) / 180)) / (2 * Math.PI));
  for (const line of lines) {
    // A line that crosses the date line runs on past it, since the world is drawn again on each side.
    let east = line[0][0];
    const points = line.map(([lon, lat]) => [
      SIZE * (0.5 + (east = lon + 360 * Math.round((east - lon) / 360)) / 360),
      yOf(lat),
    ]);
    const circlesAPole = closed && Math.abs(east - line[0][0]) > 180;
    if (circlesAPole) points.push([points[points.length - 1][0], SIZE], [points[0][0], SIZE]);
    points.forEach(([x, y], index) => (index === 0 ? path.moveTo(x, y) : path.lineTo(x, y)));
  }
  return path;
};

async function load() {
  const world = await (await fetch("assets/world.json")).json();
  const ringsOf = (/** @type {object} */ collection) =>
    topojson
      .feature(world, collection)
      .features.flatMap(({ geometry }) =>
        geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat(),
      );
  outline = {
    land: pathOf(ringsOf(world.objects.land), true),
    lakes: pathOf(ringsOf(world.objects.lakes), true),
    borders: pathOf(topojson.mesh(world, world.objects.countries, (one, other) => one !== other).coordinates, false),
  };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Projection} project
 * @param {() => void} repaint called once the outline has come
 */
export function paintWorld(pen, project, repaint) {
  if (!isAsked) {
    isAsked = true;
    load().then(repaint, () => (isAsked = false));
  }
  if (!outline) return;
  const [[left, middle], [right]] = [project(0, -180), project(0, 180)];
  const width = right - left;
  const { clientWidth, clientHeight } = pen.canvas;
  pen.fillStyle = themeColour("sea");
  pen.fillRect(0, 0, clientWidth, clientHeight);
  for (let x = left + width * Math.floor(-left / width - 0.6); x < clientWidth + 0.6 * width; x += width) {
    pen.save();
    pen.transform(width / SIZE, 0, 0, width / SIZE, x, middle - width / 2);
    pen.fillStyle = themeColour("map");
    pen.fill(outline.land, "evenodd");
    pen.fillStyle = themeColour("sea");
    pen.fill(outline.lakes);
    pen.strokeStyle = themeColour("main-street");
    pen.lineWidth = SIZE / width;
    pen.stroke(outline.borders);
    pen.restore();
  }
}
