// The small map of the way to the task in hand. With no tiles and no streets it still shows the direction and the distance.

/** @import { Stop } from "../shared/types.js" */
/** @import { Model } from "./model.js" */
import { ask } from "../shared/api.js";
import { byId, hasChanged } from "../shared/dom.js";
import { placeOf, wayBetween } from "../shared/places.js";
import { OWN_PATH } from "./courier.js";
import { lastPlace } from "./position.js";

/** @typedef {{ line: number[], main: number[][], other: number[][] }} Way */

/** @type {Way} */
const NO_WAY = { line: [], main: [], other: [] };

const node = byId("way");
const caption = element("div", "caption");
const map = L.map(node, {
  zoomControl: false,
  dragging: false,
  touchZoom: false,
  scrollWheelZoom: false,
  doubleClickZoom: false,
  boxZoom: false,
  keyboard: false,
  zoomSnap: 0.25,
}).setView([0, 0], 1);
const drawing = L.layerGroup().addTo(map);

/** @type {L.TileLayer | null} */
let tiles = null;
let way = NO_WAY;
let wayTo = "";
let redraw = () => {};

/** @param {number[]} numbers */
function pointsOf(numbers) {
  return numbers.flatMap((lat, index) => (index % 2 === 0 ? [L.latLng(lat, numbers[index + 1])] : []));
}

/** @param {Model["setup"]} setup */
function lay(setup) {
  if (!hasChanged("backdrop", [setup?.tiles, setup?.credit])) return;
  tiles?.remove();
  tiles = setup?.tiles ? L.tileLayer(setup.tiles, { maxZoom: 19, referrerPolicy: "strict-origin" }).addTo(map) : null;
  // Leaflet takes a credit as markup.
  map.attributionControl.setPrefix(element("span", "", setup?.credit ?? "").innerHTML || false);
}

/** @param {string} key of the task and its place */
async function fetchWay(key) {
  wayTo = key;
  const found = await ask(`${OWN_PATH}/way`).catch(() => NO_WAY);
  if (wayTo !== key) return;
  way = found;
  redraw();
}

/**
 * @param {Stop | undefined} stop
 * @param {Model} model
 */
export function showWay(stop, model) {
  const to = placeOf(stop);
  node.hidden = to === null;
  redraw = () => showWay(stop, model);
  if (!to) return;
  lay(model.setup);
  const key = JSON.stringify([stop?.taskId, to]);
  if (hasChanged("way to", key)) way = NO_WAY;
  // The service knows the way to the first task of the queue, which is this one once the last Done has counted.
  if (wayTo !== key && model.worker?.queue[0]?.taskId === stop?.taskId) void fetchWay(key);
  const line = pointsOf(way.line);
  const here = lastPlace() ?? (line.length > 1 ? { lat: line[0].lat, lon: line[0].lng } : null);
  if (!hasChanged("way", [key, way.line, here, node.clientWidth])) return;
  const ends = [here, to].flatMap((place) => (place ? [L.latLng(place.lat, place.lon)] : []));
  const path = line.length > 2 ? line : ends;
  map
    .invalidateSize()
    .fitBounds(L.latLngBounds([...path, ...ends]), { padding: [34, 34], maxZoom: 17, animate: false });
  drawing.clearLayers();
  if (!tiles) {
    L.polyline(way.other.map(pointsOf), { className: "street", weight: 1.5, interactive: false }).addTo(drawing);
    L.polyline(way.main.map(pointsOf), { className: "street", weight: 3, interactive: false }).addTo(drawing);
  }
  L.polyline(path, { className: "path", dashArray: path === line ? "" : "2 8", interactive: false }).addTo(drawing);
  if (here)
    L.circleMarker(ends[0], { className: "you", radius: 6, interactive: false })
      .bindTooltip("You", { permanent: true, direction: here.lon > to.lon ? "right" : "left" })
      .addTo(drawing);
  const goal = L.circleMarker([to.lat, to.lon], { className: "goal", radius: 9, interactive: false });
  if (stop?.stop)
    goal.bindTooltip("Base", { permanent: true, direction: here && here.lat > to.lat ? "bottom" : "top" });
  goal.addTo(drawing);
  caption.textContent = here ? wayBetween(here, to) : `${to.lat.toFixed(5)}, ${to.lon.toFixed(5)}`;
}

node.append(caption);
