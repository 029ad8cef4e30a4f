// Adds a campaign: an area that is drawn or a file that is dropped, a preview of its sites, and then their events.

import { ask, inWords, statusOf } from "../shared/api.js";
import { byId, inputOf, minutes, noteFocus, onSubmit, say } from "../shared/dom.js";
import { SensorPicker } from "../shared/sensors.js";
import { CanvasLayer } from "./canvas-layer.js";
import { sensorsOnOffer } from "./known.js";
import { clearOfDrawer, holdStill, lendClicks, map } from "./map.js";
import { report } from "./messages.js";
import { go, onChange, state, subjectOf } from "./state.js";
import { counted, inLocalTime } from "./words.js";

/** @typedef {{ taskId: string, lat: number, lon: number, durationSeconds: number, repeatSeconds?: number }} Site */

const PAUSE_MILLIS = 300;
const BATCH = 250;
const MOST_BYTES = 4 << 20;

const box = byId("campaign-box");
const form = /** @type {HTMLFormElement} */ (byId("campaign-form"));
const sensors = new SensorPicker(byId("campaign-sensors"), "Needs sensors");

/** @type {L.LatLng[]} */
let corners = [];

/** @type {File | null} */
let file = null;

/** @type {Site[]} */
let sites = [];
let asked = 0;
let timer = 0;
let isSending = false;
let giveFocusBack = () => {};

const layer = new CanvasLayer((pen, project) => {
  pen.strokeStyle = pen.fillStyle = themeColour("draft");
  pen.lineWidth = 2;
  const outline = new Path2D();
  corners.forEach(({ lat, lng }) => outline.lineTo(...project(lat, lng)));
  outline.closePath();
  pen.stroke(outline);
  for (const [x, y] of corners.map(({ lat, lng }) => project(lat, lng))) pen.fillRect(x - 4, y - 4, 8, 8);
  for (const { lat, lon } of sites) {
    pen.beginPath();
    pen.arc(...project(lat, lon), sites.length > 600 ? 1.5 : 4, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.globalAlpha = 0.08;
  pen.fill(outline);
}).addTo(map);

/** @type {(found: Site[], ...lines: (Node | string)[]) => void} */
const showPreview = (found, ...lines) => {
  sites = found;
  byId("campaign-preview").replaceChildren(...lines);
  inputOf("publish-campaign").disabled = sites.length === 0 || isSending;
  say("publish-campaign", sites.length > 0 ? `Add ${counted(sites.length, "site")}` : "Add the sites");
  layer.repaint();
};

const trouble = (/** @type {string} */ words) => element("p", "trouble", words);

/** Returns the request for the sites, as the form stands. */
function wish() {
  const { name, spacing, every, takes, until, payload } = Object.fromEntries(
    [...new FormData(form)].map(([key, value]) => [key, String(value).trim()]),
  );
  const fields = {
    taskId: file ? name : "",
    repeatSeconds: Math.round(60 * Number(every)),
    durationSeconds: Math.max(1, Math.round(60 * Number(takes))),
    repeatUntil: until && new Date(until).toISOString(),
    sensors: sensors.peek().join("|"),
    payload,
  };
  const set = Object.entries(fields).flatMap(([field, value]) => (value ? [["set", `${field}=${value}`]] : []));
  const ring = [...corners, ...corners.slice(0, 1)].map((corner) => [corner.wrap().lng, corner.lat]);
  const drawn = {
    type: "Feature",
    properties: { name: name || "site" },
    geometry: { type: "Polygon", coordinates: [ring] },
  };
  return { query: [["zone", state.zone ?? ""], ["spacing", `${spacing}m`], ...set], body: file ?? drawn };
}

/** @param {Site[]} found */
function summaryOf(found) {
  const busy = found.reduce(
    (sum, site) => sum + (site.repeatSeconds ? site.durationSeconds / site.repeatSeconds : 0),
    0,
  );
  const work = minutes(found.reduce((sum, site) => sum + site.durationSeconds, 0));
  return `${counted(found.length, "site")}, with ${work} of work for each round of readings. That takes at least ${counted(Math.ceil(busy), "worker")}, before any travel.`;
}

async function preview(fits = false) {
  const turn = ++asked;
  if (!form.checkValidity()) return showPreview([], trouble("Fill in the spacing and the two times."));
  const { every, takes } = Object.fromEntries(new FormData(form));
  if (Number(every) < Number(takes))
    return showPreview([], trouble("A site cannot be read more often than a reading takes."));
  if (file && file.size > MOST_BYTES)
    return showPreview([], trouble("This file is larger than 4 MiB. Simplify it, or split it."));
  const { query, body } = wish();
  try {
    /** @type {{ events: Site[], warnings: string[] }} */
    const { events, warnings } = await ask("sites", query, "POST", body);
    if (turn !== asked) return;
    showPreview(events, element("p", "", summaryOf(events)), ...warnings.map(trouble));
    if (fits && events.length > 0)
      map.fitBounds(L.latLngBounds(events.map(({ lat, lon }) => [lat, lon])), { ...clearOfDrawer(), maxZoom: 17 });
  } catch (failure) {
    if (turn !== asked) return;
    showPreview(
      [],
      trouble(`No sites: ${inLocalTime(inWords(failure)).replace("the drawing", () => file?.name ?? "the drawing")}.`),
    );
    if (statusOf(failure) === 503) timer = setTimeout(preview, 1000, fits);
  }
}

/** What was previewed no longer holds, so it cannot be added until the next preview has come. */
function changed(fits = false) {
  asked++;
  clearTimeout(timer);
  const hint =
    corners.length < 3
      ? "Click the corners of an area on the map, or drop a GeoJSON file on this page."
      : `An area with ${corners.length} corners. Click to add more.`;
  say("campaign-source", file ? `From ${file.name}. A feature's own fields come before those below.` : hint);
  inputOf("drop-corner").disabled = corners.length === 0;
  const hasSource = file !== null || corners.length >= 3;
  if (state.board?.mode === "fill")
    return showPreview([], trouble("This service runs in fill mode, which keeps no sites. Start it with a speed."));
  showPreview([], hasSource ? "Working out the sites…" : "");
  if (hasSource) timer = setTimeout(preview, PAUSE_MILLIS, fits);
}

/** @type {(area: L.LatLng[], chosen?: File | null) => void} */
const use = (area, chosen = null) => {
  [corners, file] = [area, chosen];
  if (area.length > 0 || chosen) holdStill();
  changed(chosen !== null);
};

function open() {
  if (!box.hidden) return;
  go({ choice: null, view: "dispatch" });
  giveFocusBack = noteFocus();
  box.hidden = false;
  box.focus({ preventScroll: true });
  byId("map").scrollIntoView({ block: innerWidth > 800 ? "nearest" : "start" });
  sensors.offer(sensorsOnOffer());
  lendClicks((corner) => corners.at(-1)?.equals(corner) || use([...corners, corner]));
  changed();
}

function close() {
  if (box.hidden) return;
  box.hidden = true;
  lendClicks(null);
  use([]);
  giveFocusBack();
}

/** A repeat adds nothing, so the same sites can be sent again after a failure. */
async function publish() {
  const subject = subjectOf("task", "");
  const all = sites;
  const tally = { applied: 0, known: 0, refused: 0, open: 0, why: "" };
  for (let from = 0; from < all.length; from += BATCH) {
    report(subject, { text: `Adding the sites: ${from} of ${all.length}…`, tone: "sending" });
    const batch = all.slice(from, from + BATCH);
    /** @type {{ results: { result: string, reason?: string }[] }} */
    const { results } = await ask("events", { wait: "true" }, "POST", batch).catch((failure) => {
      const isRefused = statusOf(failure) >= 400 && statusOf(failure) < 500;
      return {
        results: all.slice(from).map(() => ({ result: isRefused ? "rejected" : "pending", reason: inWords(failure) })),
      };
    });
    for (const { result, reason = "" } of results) {
      tally[
        result === "applied" ? result : result === "ignored" ? "known" : result === "rejected" ? "refused" : "open"
      ]++;
      if (result === "rejected")
        tally.why ||= /to repeat its first publish/.test(reason)
          ? "their ids are in use; give the campaign another name"
          : reason;
    }
    if (results.length > batch.length) break;
  }
  const parts = [
    `Added ${counted(tally.applied, "site")}.`,
    tally.known && `${tally.known} had been added before.`,
    tally.refused && `${tally.refused} were refused: ${tally.why}.`,
    tally.open && `${tally.open} are not confirmed. It is safe to add them again.`,
  ];
  const isWhole = tally.refused + tally.open === 0;
  report(subject, { text: parts.filter(Boolean).join(" "), tone: isWhole ? "good" : "bad" });
  return isWhole;
}

onSubmit("campaign-form", async () => {
  if (isSending || sites.length === 0 || !(await sensors.read())) return;
  inputOf("publish-campaign").disabled = isSending = true;
  const isWhole = await publish();
  inputOf("publish-campaign").disabled = isSending = false;
  if (isWhole) close();
});
form.addEventListener("input", () => changed());
byId("add-campaign").addEventListener("click", open);
byId("close-campaign").addEventListener("click", close);
byId("drop-corner").dataset.repeats = "";
byId("drop-corner").addEventListener("click", () => use(corners.slice(0, -1)));
byId("use-view").addEventListener("click", () => {
  const { paddingTopLeft: from, paddingBottomRight } = clearOfDrawer();
  const to = map.getSize().subtract(paddingBottomRight);
  use([from, L.point(to.x, from.y), to, L.point(from.x, to.y)].map((point) => map.containerPointToLatLng(point)));
});
byId("choose-file").addEventListener("click", () => inputOf("campaign-file").click());
byId("campaign-file").addEventListener("change", () => {
  use([], inputOf("campaign-file").files?.[0]);
  inputOf("campaign-file").value = "";
});
// Left to itself, a browser would open a dropped file in place of the console.
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const dropped = event.dataTransfer?.files[0];
  if (!dropped) return;
  event.preventDefault();
  if (!state.mayWrite || state.zone === null) return;
  open();
  use([], dropped);
});
addEventListener(
  "keydown",
  ({ key, defaultPrevented }) =>
    key === "Escape" && !defaultPrevented && !document.querySelector("dialog[open]") && close(),
);
onChange("zone", close);
onChange("choice", () => state.choice && close());
