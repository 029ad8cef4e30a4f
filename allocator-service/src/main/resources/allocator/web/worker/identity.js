// Who the page is for. It is in the link's fragment, which a browser sends to no one.

const link = new URLSearchParams(location.hash.slice(1));

export const zone = link.get("zone") ?? "default";
export const workerId = link.get("worker") ?? "";
export const token = link.get("token") ?? "";

/** Tells this link from others of the same worker, and opens nothing. */
export const linkTag = token.slice(-8);

export const expiresAt = expiryOf(token);

/** The name under which this worker's phone keeps something. */
export function keyOf(/** @type {string} */ what) {
  return JSON.stringify(["allocator", 1, what, zone, workerId]);
}

/** @param {string} jwt */
function expiryOf(jwt) {
  try {
    return 1000 * JSON.parse(atob(jwt.split(".")[1].replaceAll("-", "+").replaceAll("_", "/"))).exp || Infinity;
  } catch {
    return Infinity;
  }
}

addEventListener("hashchange", () => location.reload());
