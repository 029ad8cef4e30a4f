// The live map: its view, and what a click on it does.

/** @import { Place } from "../shared/places.js" */
/** @import { Board, Setup } from "../shared/types.js" */
import { button, byId, hasChanged, say } from "../shared/dom.js";
import { Backdrop } from "./backdrop.js";
import { CanvasLayer } from "./canvas-layer.js";
import { ageOf } from "./lists.js";
import { ageingOf, paintFleet, pickAt } from "./painting.js";
import { choose, onChange, state } from "./state.js";
import { addTask } from "./task-form.js";

const STREET_ZOOM = 15;
const LOCATE_MILLIS = 15_000;
const DOUBLE_CLICK_MILLIS = 280;

const node = byId("map");
export const map = L.map(node, {
  zoomAnimation: false,
  zoomSnap: 0.25,
  minZoom: 1,
  maxZoom: 19,
  worldCopyJump: true,
}).setView([28, 10], 1.75);

/** @type {Board["map"]} */
let fleet = { workers: [], tasks: [] };

/** @type {Backdrop | null} */
let backdrop = null;

/** Until the reader moves the map, it keeps everything in view. */
let following = true;
let closesIn = false;
let showsAll = false;
let remark = "";

/** @type {((place: L.LatLng) => void) | null} takes the clicks while an area is being drawn */
let borrower = null;

const fleetLayer = new CanvasLayer((pen, project) => paintFleet(pen, project, fleet, state.choice, state.spot)).addTo(
  map,
);

function places() {
  const bases = fleet.workers.map(({ base }) => ({ at: base }));
  return [...fleet.workers, ...bases, ...fleet.tasks, ...(fleet.sites ?? [])].flatMap(({ at }) =>
    at ? [L.latLng(at[0], at[1])] : [],
  );
}

/** One mistyped place must not shrink the town to a dot. @param {L.LatLng[]} all */
function withoutStrays(all) {
  const middleOf = (/** @type {number[]} */ numbers) => numbers.sort((one, other) => one - other)[numbers.length >> 1];
  if (all.length < 4) return all;
  const [lat, lng] = [middleOf(all.map((each) => each.lat)), middleOf(all.map((each) => each.lng))];
  const degreesOff = (/** @type {L.LatLng} */ each) => Math.hypot(each.lat - lat, each.lng - lng);
  const reach = Math.max(0.3, 20 * middleOf(all.map(degreesOff)));
  return all.filter((each) => degreesOff(each) <= reach);
}

function fit(always = false) {
  const roads = backdrop?.setup.bounds;
  const own = showsAll ? places() : withoutStrays(places());
  const all = own.length > 0 || !roads ? own : [L.latLng(roads[0], roads[1]), L.latLng(roads[2], roads[3])];
  if (all.length === 0) return;
  const box = L.latLngBounds(all);
  const closest = box.getNorthWest().equals(box.getSouthEast()) ? STREET_ZOOM : STREET_ZOOM + 1;
  const zoom = Math.min(closest, map.getBoundsZoom(box.pad(0.1)));
  if (always || !map.getBounds().contains(box) || zoom > map.getZoom() + 1.5)
    map.fitBounds(box.pad(0.03), { ...clearOfDrawer(), maxZoom: closest });
}

function showNote() {
  const isLost = map.getZoom() < 6 && places().length === 0;
  const start = isLost
    ? "To find your area, press My location, or paste coordinates or a map link into the search."
    : "";
  const bare = backdrop?.isBare() && places().length === 0 ? "For streets, press OpenStreetMap." : "";
  const words = remark || backdrop?.trouble || start || bare;
  say("map-note", words, Boolean(remark || backdrop?.trouble));
}

/** Returns the part of the map that an open drawer leaves, as Leaflet's padding. */
export function clearOfDrawer() {
  const drawer = document.querySelector(".drawer:not([hidden])")?.getBoundingClientRect();
  const frame = node.getBoundingClientRect();
  const isBeside = drawer && drawer.left > frame.left + 100;
  const bottomRight = L.point(isBeside ? Math.max(0, frame.right - drawer.left) : 0, 0).add([40, 40]);
  return {
    paddingTopLeft: L.point(40, byId("map-tools").offsetHeight + 40),
    paddingBottomRight: bottomRight,
    animate: false,
  };
}

export function holdStill() {
  following = false;
}

/** The next choice is shown at the scale of streets. */
export function closeIn() {
  closesIn = true;
}

/** @param {Place} place */
export function showPlace(place) {
  holdStill();
  remark = "";
  map.invalidateSize().setView([place.lat, place.lon], STREET_ZOOM, { animate: false });
  const content = element(
    "div",
    "",
    element("p", "", `${place.lat}, ${place.lon}`),
    state.mayWrite ? button("Add a task here", () => addTask(place)) : "",
  );
  map.openPopup(content, [place.lat, place.lon]);
  node.scrollIntoView({ block: "nearest" });
}

/** @param {((place: L.LatLng) => void) | null} taker */
export function lendClicks(taker) {
  borrower = taker;
  map.doubleClickZoom[taker ? "disable" : "enable"]();
}

/** @param {Setup} setup */
export function setUpMap(setup) {
  backdrop = new Backdrop(map, setup, showNote);
  node.classList.toggle("adding", setup.mayWrite);
}

/** @param {Board | null} board */
export function showMap(board) {
  map.invalidateSize();
  fleet = board?.map ?? { workers: [], tasks: [] };
  const sites = fleet.sites?.map((site) => [site.id, site.at, site.result, ageingOf(site)]);
  if (hasChanged("map theme", chartTheme())) backdrop?.layer.repaint();
  node.classList.toggle(
    "with-bases",
    fleet.workers.some(({ base }) => base),
  );
  // A charge changes every second, and is not drawn.
  const workers = fleet.workers.map((worker) => ({ ...worker, leftSeconds: 0 }));
  if (!hasChanged("map", [state.zone, workers, fleet.tasks, sites, chartTheme()])) return;
  if (following) fit();
  fleetLayer.repaint();
  showNote();
}

function reveal() {
  const { spot } = state;
  if (!spot || node.clientWidth === 0) return;
  const before = map.getCenter();
  if (closesIn) map.setView([spot.lat, spot.lon], Math.max(map.getZoom(), STREET_ZOOM), { animate: false });
  // A reload first shows the whole fleet, with its choice in it.
  if (closesIn || state.board) map.panInside([spot.lat, spot.lon], clearOfDrawer());
  if (closesIn || !before.equals(map.getCenter())) holdStill();
  closesIn = false;
  fleetLayer.repaint();
}

/** @type {(lat: number, lon: number) => Place} */
const rounded = (lat, lon) => ({ lat: Number(lat.toFixed(6)), lon: Number(lon.toFixed(6)) });

function locate() {
  const say = (/** @type {string} */ words) => {
    remark = words;
    showNote();
  };
  say("Finding where you are…");
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => showPlace(rounded(coords.latitude, coords.longitude)),
    () =>
      say(
        `The browser gave no location${isSecureContext ? "" : ", since this address is not https"}. Paste coordinates into the search instead.`,
      ),
    { timeout: LOCATE_MILLIS },
  );
}

L.control.scale({ imperial: false }).addTo(map);
byId("locate").addEventListener("click", locate);
byId("show-all").addEventListener("click", () => {
  following = showsAll = true;
  fit(true);
});

// A double click zooms, so a single one waits to see whether it is the first of two.
let adding = 0;
map.on("click", ({ latlng, containerPoint }) => {
  clearTimeout(adding);
  if (borrower) return borrower(latlng);
  const choice = pickAt(containerPoint, fleetLayer.projection(), fleet);
  if (choice) choose(choice);
  else if (state.mayWrite)
    adding = setTimeout(() => addTask(rounded(latlng.wrap().lat, latlng.wrap().lng)), DOUBLE_CLICK_MILLIS);
});
map.on("dblclick", () => clearTimeout(adding));
map.on("dragstart", holdStill);
map.on("moveend", () => {
  remark = "";
  showNote();
});
for (const move of ["wheel", "dblclick", "keydown", "touchmove"])
  node.addEventListener(move, holdStill, { passive: true });
map.zoomControl.getContainer()?.addEventListener("click", holdStill, true);
map.on("mousemove", ({ containerPoint, originalEvent }) => {
  const choice = originalEvent.buttons || borrower ? null : pickAt(containerPoint, fleetLayer.projection(), fleet);
  const site = fleet.sites?.find(({ id }) => id === choice?.id);
  node.classList.toggle("pointing", choice !== null);
  node.title = site
    ? `${site.id}: ${ageOf(site)}`
    : (choice?.id ?? (state.mayWrite && !borrower ? "Click to add a task here" : ""));
});
onChange("choice", () => fleetLayer.repaint());
onChange("spot", reveal);
onChange("zone", () => ([following, showsAll] = [true, false]));
