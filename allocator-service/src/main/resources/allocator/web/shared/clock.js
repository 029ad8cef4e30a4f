// The service's time. An event from a clock that is behind would count as outdated, or as long past.

let skew = 0;
let checked = false;

export function now() {
  return Date.now() + skew;
}

/** Returns how far this device's clock is behind, and whether an answer has borne that out since the page opened. */
export function drift() {
  return { skew, checked };
}

/** @param {number} millis what an earlier visit found */
export function assumeSkew(millis) {
  if (!checked) skew = millis;
}

/**
 * The service read its clock between the request and the answer, so even a slow answer bounds the skew.
 * @param {string | null} date the answer's header, in whole seconds
 * @param {number} sentAt
 */
export function checkClock(date, sentAt) {
  const time = Date.parse(date ?? "");
  const [least, most] = [time - Date.now(), time + 1000 - sentAt];
  if (!(least <= most)) return;
  if (skew < least || skew > most) skew = least <= 0 && most >= 0 ? 0 : Math.round((least + most) / 2);
  checked = true;
}

/** @param {number} time */
export function iso(time) {
  return new Date(time).toISOString();
}
