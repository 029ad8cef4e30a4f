// What the worker is owed: the state of its link, its notices, and an answer to each deed.

/** @import { Link } from "./courier.js" */
/** @import { Deed, Model, Notice } from "./model.js" */
import { button, clock, redraw, say } from "../shared/dom.js";
import { called } from "../shared/stops.js";
import { complete, dismiss, reportFailure, undo } from "./actions.js";
import { isDead, seemsExpired } from "./courier.js";
import { isHeld, mayUndo } from "./deeds.js";
import { isAnswered } from "./model.js";
import { panel, resultField, row } from "./parts.js";

const RECEIPT_MILLIS = 6000;

/** @type {Partial<Record<Link, string>>} */
const DEAD = {
  expired: "This link has expired",
  revoked: "This link was withdrawn",
  wrong: "This link does not work",
};

/** @param {Deed} deed */
function nameOf({ label, stop }) {
  return stop ? `${label}: ${called(stop)}` : label;
}

/**
 * Returns the notices to show. One about a task makes way for the worker's answer to it.
 * @param {Model} model
 */
export function shownNotices(model) {
  return model.notices.filter(({ stop }) => !stop || !isAnswered(model, stop.taskId));
}

/**
 * @param {Notice} notice
 * @param {boolean} mayAct
 * @param {boolean} takesResults
 */
function noticeOf(notice, mayAct, takesResults) {
  const { text, good, quote, stop, report } = notice;
  const open = report && mayAct ? stop : undefined;
  return element(
    "section",
    `notice ${good ? "good" : ""} ${open || quote ? "" : "brief"}`,
    element("p", "", text),
    quote ? element("div", "payload", quote) : "",
    open && takesResults ? resultField(open.taskId) : "",
    row(
      open ? button(report === "result" ? "Send it" : "Done", () => complete(open), "primary") : "",
      open && takesResults && report !== "result" ? button("Couldn't do it", () => reportFailure(open)) : "",
      button("Dismiss", () => dismiss(notice)),
    ),
  );
}

/**
 * @param {Model} model
 * @param {Link} link
 */
function showUnsent(model, link) {
  const waiting = model.deeds.filter(
    (deed) => deed.kind !== "here" && !isHeld(deed) && (deed.delayed || link !== "up"),
  );
  const lines = waiting.map((deed) => ({
    id: deed.id,
    words: `${nameOf(deed)}, at ${clock(deed.at)}`,
    open: mayUndo(model, deed),
  }));
  const when = isDead(link)
    ? "They are sent when you open a new link here."
    : "They are sent when there is a signal and this page is open.";
  redraw("unsent", [lines, when], () =>
    lines.length === 0
      ? []
      : [
          element(
            "section",
            "",
            element("h2", "", "Saved on this phone"),
            element("p", "note", when),
            ...lines.map(({ id, words, open }) =>
              element("div", "row spread", element("p", "", words), open ? button("Undo", () => undo(id)) : ""),
            ),
          ),
        ],
  );
}

/** @param {Model} model */
function showBar({ deeds, receipt }) {
  const held = deeds.filter(isHeld);
  const words = receipt && Math.abs(Date.now() - receipt.phoneAt) < RECEIPT_MILLIS ? receipt.text : "";
  redraw("bar", [held.map(({ id }) => id), words], () => [
    ...(words ? [element("div", "", element("p", "", words))] : []),
    ...held.map((deed) =>
      element(
        "div",
        "",
        element("p", "", nameOf(deed)),
        button("Undo", () => undo(deed.id)),
      ),
    ),
  ]);
}

/**
 * @param {Model} model
 * @param {Link} link
 */
export function showOwed(model, link) {
  const saved = model.deeds.length > 0 ? `; ${model.deeds.length} saved to send` : "";
  if (isDead(link)) say("status", "Not connected", true);
  else if (link === "down") say("status", `No connection${saved}`, true);
  else if (link === "busy") say("status", `The service is busy${saved}`, true);
  else say("status", link === "unknown" ? "Connecting…" : saved ? "Sending…" : "● Connected");
  const title = DEAD[link];
  const heading = title ?? (seemsExpired() ? "By this phone's clock, this link has expired" : "");
  redraw("link", heading, () =>
    heading ? [panel(heading, "Ask your dispatcher for a new link, and open it on this phone.")] : [],
  );
  const notices = shownNotices(model);
  const takesResults = model.setup?.takesResults !== false;
  redraw("notices", [notices, title, takesResults], () =>
    notices.map((notice) => noticeOf(notice, !title, takesResults)),
  );
  showUnsent(model, link);
  showBar(model);
}
