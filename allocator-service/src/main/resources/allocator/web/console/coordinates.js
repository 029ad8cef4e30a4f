// Reads a place as people paste one: a pair of numbers, degrees and minutes, or a link to a map.

/** @import { Place } from "../shared/places.js" */

const NUMBER = String.raw`([-+]?\d{1,3}(?:\.\d+)?)`;

/** A pin comes before the middle of the view, which the same link may also name. */
const IN_LINKS = [
  `!3d${NUMBER}!4d${NUMBER}`,
  `[?&]mlat=${NUMBER}&mlon=${NUMBER}`,
  `[?&](?:q|query|daddr|destination|coordinate)=(?:loc:)?${NUMBER},[ +]*${NUMBER}`,
  `/(?:place|search)/${NUMBER},[ +]*${NUMBER}`,
  `^geo:${NUMBER},${NUMBER}`,
  `[?&](?:ll|sll|center|cp)=${NUMBER}[,~]${NUMBER}`,
  `@${NUMBER},${NUMBER}`,
  `[#&]map=[\\d.]+/${NUMBER}/${NUMBER}`,
].map((pattern) => new RegExp(pattern, "i"));

const PART = String.raw`\d+(?:[.,]\d+)?`;
const ANGLE = String.raw`([-+]?${PART})\s*(?:[°º]\s*(?:(${PART})\s*['′’]\s*(?:(${PART})\s*(?:"|″|”|''))?)?)?`;
const ONE = new RegExp(String.raw`^([NSEW])?\s*${ANGLE}\s*([NSEW])?$`, "i");

/** @param {string} text */
export function isLink(text) {
  return /^\s*(https?:\/\/|geo:)/i.test(text);
}

/**
 * Returns one latitude or longitude, or null.
 * @param {string} text
 */
export function angleIn(text) {
  const [, before, degrees, minutes = "0", seconds = "0", after] = ONE.exec(text.trim().replaceAll("−", "-")) ?? [];
  if (degrees === undefined || (before && after)) return null;
  const [whole, ...parts] = [degrees, minutes, seconds].map((part) => Math.abs(Number(part.replace(",", "."))));
  const side = (before ?? after ?? "").toUpperCase();
  const size = Number((whole + parts[0] / 60 + parts[1] / 3600).toFixed(7));
  return { degrees: degrees.startsWith("-") || /[SW]/.test(side) ? -size : size, side };
}

/**
 * @param {string} pasted
 * @returns {Place | null}
 */
export function placeIn(pasted) {
  const text = pasted.trim();
  const place = isLink(text) ? inLink(text) : inPair(text.replace(/^[([]|[)\]]$/g, ""));
  return place && Math.abs(place.lat) <= 90 && Math.abs(place.lon) <= 180 ? place : null;
}

/** @param {string} link */
function inLink(link) {
  const text = link.replace(/%([0-7][\da-f])/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  const found = IN_LINKS.map((pattern) => pattern.exec(text)).find(Boolean);
  return found ? { lat: Number(found[1]), lon: Number(found[2]) } : null;
}

/** @param {string} text */
function inPair(text) {
  // "45,07" is one number with a decimal comma.
  if (text.length > 80 || angleIn(text)) return null;
  for (const gap of text.matchAll(/\s*[;/]\s*|\s*,\s+|\s+|,|(?<=[NSEW])(?=\d)/gi)) {
    const [first, second] = [text.slice(0, gap.index), text.slice(gap.index + gap[0].length)].map(angleIn);
    if (!first || !second) continue;
    const [lat, lon] = /[EW]/.test(first.side) ? [second, first] : [first, second];
    if (!/[EW]/.test(lat.side) && !/[NS]/.test(lon.side)) return { lat: lat.degrees, lon: lon.degrees };
  }
  return null;
}
