// What the map lies on: tiles if they were asked for and arrive, else the service's streets and the outline of the world.

/** @import { Setup } from "../shared/types.js" */
import { ask } from "../shared/api.js";
import { byId } from "../shared/dom.js";
import { CanvasLayer } from "./canvas-layer.js";
import { paintStreets } from "./painting.js";
import { CLOSEST_ZOOM, paintWorld } from "./world.js";

/** Its usage policy asks for this very address, a referrer, the browser's cache and the credit, and no fetching ahead. */
const OPEN_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const OPEN_CREDIT =
  '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors · ' +
  '<a href="https://www.openstreetmap.org/fixthemap" target="_blank">Report a map error</a>';
const CHOICE = "allocator-open-tiles";
const PATIENCE_MILLIS = 12_000;

export class Backdrop {
  #streets = { main: [], other: [] };
  #asked = 0;
  #toggle = byId("street-map");

  /** @type {L.TileLayer | null} */
  #tiles = null;

  /** Why the tiles are gone, until they are asked for again. */
  trouble = "";

  /**
   * @param {L.Map} map
   * @param {Setup} setup
   * @param {() => void} onChange
   */
  constructor(map, setup, onChange) {
    this.map = map;
    this.setup = setup;
    this.onChange = onChange;
    map.createPane("backdrop").style.zIndex = "100";
    this.layer = new CanvasLayer((pen, project) => {
      if (map.getZoom() <= CLOSEST_ZOOM) paintWorld(pen, project, () => this.layer.repaint());
      if (!this.#tiles) paintStreets(pen, project, this.#streets);
    }, "backdrop").addTo(map);
    // Leaflet takes a credit as markup.
    map.attributionControl.setPrefix(false).addAttribution(element("span", "", setup.credit).innerHTML);
    map.attributionControl.addAttribution("Outline: Natural Earth");
    map.on("moveend", () => this.#loadStreets());
    if (setup.tiles) this.#toggle.textContent = "Street map";
    this.#toggle.title = setup.tiles
      ? ""
      : "Loads map tiles from openstreetmap.org, which then sees the area that you look at";
    this.#toggle.addEventListener("click", () => {
      if (!setup.tiles) localStorage.setItem(CHOICE, String(!this.#tiles));
      this.#useTiles(!this.#tiles);
    });
    this.#useTiles(Boolean(setup.tiles) || localStorage.getItem(CHOICE) === "true");
  }

  /** Whether there is nothing to see at this scale. */
  isBare() {
    return !this.#tiles && !this.setup.bounds && this.map.getZoom() > CLOSEST_ZOOM;
  }

  /** @param {boolean} wanted */
  #useTiles(wanted, trouble = "") {
    this.#tiles?.off("loading tileload load").remove();
    this.#tiles = wanted ? this.#watched() : null;
    this.#tiles?.addTo(this.map);
    this.trouble = trouble;
    this.#toggle.setAttribute("aria-pressed", String(wanted));
    this.layer.repaint();
    void this.#loadStreets();
    this.onChange();
  }

  /** Returns a layer that gives up if none of a view's tiles arrives. */
  #watched() {
    const own = this.setup.tiles;
    const layer = L.tileLayer(own ?? OPEN_TILES, {
      maxZoom: 19,
      updateWhenIdle: true,
      referrerPolicy: "strict-origin",
      attribution: own ? "" : OPEN_CREDIT,
    });
    const rest = this.setup.bounds ? "the service's own streets" : "only the outline of the world";
    let [loaded, failed, timer] = [0, 0, 0];
    const giveUp = () =>
      this.#tiles === layer && this.#useTiles(false, `The map's tiles did not load, so it shows ${rest}.`);
    layer.on("loading", () => {
      [loaded, failed] = [0, 0];
      clearTimeout(timer);
      timer = setTimeout(() => loaded === 0 && giveUp(), PATIENCE_MILLIS);
    });
    layer.on("tileload", () => loaded++).on("tileerror", () => failed++);
    return layer.on("load", () => {
      clearTimeout(timer);
      if (loaded === 0 && failed > 0) setTimeout(giveUp);
    });
  }

  async #loadStreets() {
    if (!this.setup.bounds || this.#tiles) return;
    const box = this.map.getBounds().pad(0.3);
    const turn = ++this.#asked;
    const within = (/** @type {number} */ degrees, /** @type {number} */ most) =>
      String(Math.max(-most, Math.min(most, degrees)));
    const found = await ask("streets", {
      south: within(box.getSouth(), 90),
      west: within(box.getWest(), 180),
      north: within(box.getNorth(), 90),
      east: within(box.getEast(), 180),
    }).catch(() => this.#streets);
    if (turn !== this.#asked) return;
    this.#streets = found;
    this.layer.repaint();
  }
}
