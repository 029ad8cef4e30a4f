// Draws the worker's page from its model, and keeps that up to date.

import { useToken } from "../shared/api.js";
import { assumeSkew, now } from "../shared/clock.js";
import { byId, hasChanged, inputOf, say } from "../shared/dom.js";
import { guardTaps, noteLayout } from "../shared/taps.js";
import { showCards } from "./card.js";
import { isDead, linkOf, refreshSetup, sendHeld, sync } from "./courier.js";
import { token, workerId } from "./identity.js";
import { blank, draftOf, shiftInForce } from "./model.js";
import { leaveWarning, showOutlook } from "./outlook.js";
import { shownNotices, showOwed } from "./owed.js";
import { announce, notifies, showPhone } from "./phone.js";
import { sharePositions, watchDuring } from "./position.js";
import { showShift } from "./shift.js";
import { standingOf } from "./standing.js";
import { titleOf } from "./stops.js";
import { onChange, read, takeOverOldPage } from "./store.js";

/** Tentative routes, questions and the ends of shifts change with no event. */
const REFRESH_MILLIS = 5000;
const SETUP_MILLIS = 60_000;

function render() {
  const stored = read();
  const link = linkOf(stored);
  const model = link === "revoked" ? { ...blank(), deeds: stored.deeds } : stored;
  const standing = standingOf(model, now());
  const { online, current, question, timeOutAt } = standing;
  // A page that has never had an answer cannot know whether a shift runs.
  byId("controls").hidden = model.heardAt === 0 && link !== "down" && link !== "expired";
  inputOf("controls").disabled = isDead(link);
  showOwed(model, link);
  showOutlook(standing, now());
  showCards(model, standing, now());
  showShift(model, standing, now());
  showPhone(online);
  watchDuring(online && !isDead(link));
  // Another tab may have typed.
  for (const field of document.querySelectorAll("textarea"))
    if (field !== document.activeElement || !document.hasFocus())
      field.value = draftOf(model, field.dataset.taskId ?? "");
  /** @type {([string, string] | false | undefined)[]} */
  const news = [
    ...shownNotices(model).map(({ id, text }) => /** @type {[string, string]} */ ([id, text])),
    current && !current.stop && [`task ${current.taskId}`, `Your task: ${current.taskId}`],
    // A stop that replaces one of its kind is no news.
    current?.stop && [`stop ${current.stop}`, titleOf(current, now())],
    leaveWarning(standing, now()),
    question && ["question", "Can you stay longer?"],
    timeOutAt !== null && [`time-out ${current?.taskId}`, `${current?.taskId} is about to be taken back.`],
  ];
  const isOtherTask = hasChanged("task in hand", [current?.taskId]);
  const isNew = announce(news.filter((each) => Array.isArray(each))) || isOtherTask;
  if (isNew && !(document.activeElement instanceof HTMLTextAreaElement)) scrollTo(0, 0);
  noteLayout([current?.taskId, current?.revision, isNew]);
  if (hasChanged("setup for", [link === "up", online, current === undefined]) && link === "up" && !current)
    void refreshSetup();
}

function refresh() {
  if (!document.hidden || notifies() || read().deeds.length > 0) void sync();
}

if (workerId === "") {
  say("status", "Open this page by the link or the QR code from your dispatcher.", true);
} else {
  useToken(token);
  say("name", workerId);
  takeOverOldPage();
  assumeSkew(read().skew);
  guardTaps();
  // A position would end a silence, which only the worker may do.
  sharePositions(() => read().deeds.length === 0 && shiftInForce(read()) !== null && !read().worker?.silent);
  onChange(render);
  render();
  addEventListener("online", sync);
  addEventListener("offline", sync);
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) sendHeld();
    refresh();
  });
  setInterval(render, 1000);
  setInterval(refresh, REFRESH_MILLIS);
  setInterval(() => document.hidden || shiftInForce(read()) || refreshSetup(), SETUP_MILLIS);
  void sync();
  void refreshSetup();
}
