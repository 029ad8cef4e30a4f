// Distances and directions, in words.

/** @typedef {{ lat: number, lon: number }} Place */

const POINTS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/** @param {{ lat?: number, lon?: number } | null | undefined} thing */
export function placeOf(thing) {
  return thing?.lat === undefined || thing.lon === undefined ? null : { lat: thing.lat, lon: thing.lon };
}

/** @param {number} meters */
export function distance(meters) {
  return meters < 995 ? `${Math.round(meters / 10) * 10 || Math.round(meters)} m` : `${(meters / 1000).toFixed(1)} km`;
}

/** @type {(from: Place, to: Place) => number} */
export const metersBetween = (from, to) => L.latLng(from.lat, from.lon).distanceTo([to.lat, to.lon]);

/**
 * Such as "1.2 km north-east".
 * @param {Place} from
 * @param {Place} to
 */
export function wayBetween(from, to) {
  const east = (((to.lon - from.lon + 540) % 360) - 180) * Math.cos((from.lat * Math.PI) / 180);
  const point = POINTS.at(Math.round((4 * Math.atan2(east, to.lat - from.lat)) / Math.PI));
  const meters = metersBetween(from, to);
  return meters < 5 ? distance(meters) : `${distance(meters)} ${point}`;
}
