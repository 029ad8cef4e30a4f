// The service worker of the worker's page. It keeps one release of the page's files, and nothing that the API answers.
// The service puts RELEASE in front of this text.

/** @typedef {Event & { request: Request, notification: Notification, waitUntil(work: Promise<unknown>): void,
 *   respondWith(answer: Promise<Response>): void }} Occasion */

/** @type {{ skipWaiting(): Promise<void>, addEventListener(type: string, listener: (event: Occasion) => void): void,
 *   clients: { claim(): Promise<void>, matchAll(): Promise<{ url: string, focus(): Promise<unknown> }[]>,
 *   openWindow(url: string): Promise<unknown> } }} */
const scope = /** @type {any} */ (self);

// Several services may share a host.
const FAMILY = `allocator ${location.pathname} `;
const CACHE = FAMILY + RELEASE.version;
const FILES = RELEASE.files.map((path) => new URL(path, location.href).pathname);

async function keepRelease() {
  await (await caches.open(CACHE)).addAll(FILES);
  await scope.skipWaiting();
}

async function dropOtherReleases() {
  const others = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/** @param {string} url */
async function bringForward(url) {
  const page = (await scope.clients.matchAll()).find((each) => each.url === url);
  await (page ? page.focus() : scope.clients.openWindow(url));
}

scope.addEventListener("install", (event) => event.waitUntil(keepRelease()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOtherReleases()));
scope.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin === location.origin && FILES.includes(pathname))
    event.respondWith(caches.match(pathname, { cacheName: CACHE }).then((kept) => kept ?? fetch(event.request)));
});
scope.addEventListener("notificationclick", (event) => {
  event.notification.close();
  event.waitUntil(bringForward(event.notification.data));
});
