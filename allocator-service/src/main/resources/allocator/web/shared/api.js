// Calls to the service.

import { checkClock } from "./clock.js";

/** The service said no, in its own words. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} detail
   * @param {string} [cause] of a token that no longer works
   */
  constructor(status, detail, cause) {
    super(detail, { cause });
    this.status = status;
  }
}

/** @typedef {{ result: "applied" | "ignored" | "rejected" | "pending", reason?: string, warning?: string }} Result */

/** A browser finishes a request this small even if its page closes. */
const MOST_KEPT_ALIVE = 16_000;

/** A dead connection should be given up soon, so only one that has timed out gets longer. */
const PATIENCE_MILLIS = { look: 10_000, write: 25_000, slow: 45_000 };

let token = "";
let isSlow = false;

/** @param {string} text */
export function useToken(text) {
  token = text;
}

/** @returns {Record<string, string>} */
function credentials() {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

/**
 * @param {string} path under /api
 * @param {Record<string, string>} query
 */
export async function fetchFile(path, query) {
  const response = await fetch(`api/${path}?${new URLSearchParams(query)}`, { headers: credentials() });
  if (!response.ok) throw new Refusal(response.status, (await response.json()).detail);
  return response.blob();
}

/** Joins the parts of a path, which may hold any character. */
export function pathOf(/** @type {string[]} */ ...parts) {
  return parts.map(encodeURIComponent).join("/");
}

/**
 * @param {string} path under /api
 * @param {Record<string, string> | string[][]} [query]
 * @param {"POST" | "PATCH"} [method]
 * @param {object} [content]
 */
export async function ask(path, query = {}, method, content) {
  const sent = Date.now();
  const body = content instanceof Blob ? content : JSON.stringify(content ?? {});
  const response = await fetch(`api/${path}?${new URLSearchParams(query)}`, {
    ...(method && { method, body, keepalive: document.hidden && new Blob([body]).size < MOST_KEPT_ALIVE }),
    headers: credentials(),
    signal: AbortSignal.timeout(PATIENCE_MILLIS[isSlow ? "slow" : method ? "write" : "look"]),
  }).catch((failure) => {
    isSlow ||= failure.name === "TimeoutError";
    throw failure;
  });
  if (!method) isSlow = Date.now() - sent > PATIENCE_MILLIS.look / 2;
  // The page of a proxy or a hotspot is no answer, and its clock is not the service's.
  const answer = await response.json();
  checkClock(response.headers.get("Date"), sent);
  if (!response.ok) throw new Refusal(response.status, answer.detail, answer.cause);
  return answer;
}

/**
 * Posts one event, and waits for what became of it.
 * @param {object} event
 * @returns {Promise<Result>}
 */
export async function send(event) {
  const { results, warning } = await ask("events", { wait: "true" }, "POST", event);
  return { ...results[0], warning };
}

/** @param {unknown} failure */
export function statusOf(failure) {
  return failure instanceof Refusal ? failure.status : 0;
}

/** @param {unknown} failure */
export function inWords(failure) {
  return failure instanceof Refusal ? failure.message : "the service does not answer";
}
