// A layer that is one canvas. Thousands of Leaflet's own markers would each cost more than all of it.

/** @typedef {(lat: number, lon: number) => [x: number, y: number]} Projection */

export class CanvasLayer extends L.Layer {
  /** @param {(pen: CanvasRenderingContext2D, project: Projection) => void} paint */
  constructor(paint, pane = "overlayPane") {
    super();
    this.pane = pane;
    this.paint = paint;
    this.canvas = element("canvas", "leaflet-layer");
  }

  /** @param {L.Map} map */
  onAdd(map) {
    map.getPane(this.pane)?.append(this.canvas);
    map.on("moveend resize", () => this.repaint());
    return this;
  }

  /** @returns {Projection} to the pixels of the map's container, as it is now */
  projection() {
    const corner = this._map.getPixelBounds().getTopLeft();
    const world = 256 * 2 ** this._map.getZoom();
    return (lat, lon) => [
      world * (0.5 + lon / 360) - corner.x,
      world * (0.5 - Math.atanh(Math.sin((Math.max(-85, Math.min(85, lat)) * Math.PI) / 180)) / (2 * Math.PI)) -
        corner.y,
    ];
  }

  repaint() {
    const size = this._map.getSize();
    const density = Math.min(2, devicePixelRatio);
    this.canvas.width = size.x * density;
    this.canvas.height = size.y * density;
    this.canvas.style.width = `${size.x}px`;
    this.canvas.style.height = `${size.y}px`;
    L.DomUtil.setPosition(this.canvas, this._map.containerPointToLayerPoint([0, 0]));
    const pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    pen.scale(density, density);
    this.paint(pen, this.projection());
  }
}
