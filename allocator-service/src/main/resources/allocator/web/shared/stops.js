// What both pages say of stops: breaks, recharges and the return to base. A stop's id means nothing to a person.

/** @import { StopKind } from "./types.js" */
import { minutes } from "./dom.js";

/** @type {Record<StopKind, string>} */
export const STOP_NAMES = { BREAK: "break", RECHARGE: "recharge", RETURN: "return to base" };

/**
 * Returns what to call an item of a queue within a sentence.
 * @param {{ taskId: string, stop?: StopKind }} item
 */
export function called({ taskId, stop }) {
  return stop ? `the ${STOP_NAMES[stop]}` : taskId;
}

/** @param {StopKind} kind */
export function headingOf(kind) {
  return STOP_NAMES[kind].replace(/^./, (letter) => letter.toUpperCase());
}

/** @param {{ stop?: StopKind }} item */
export function leadsToBase({ stop }) {
  return stop === "RECHARGE" || stop === "RETURN";
}

/** It rounds down, since a battery must not seem to last longer than it does. @param {number} seconds */
export function chargeInWords(seconds) {
  return minutes(seconds < 60 ? Math.floor(seconds) : 60 * Math.floor(seconds / 60));
}
