// All zones, and the input that they rejected.

/** @import { Totals } from "../shared/types.js" */
import { button, byId, clock, redraw } from "../shared/dom.js";
import { go, onChange, state } from "./state.js";
import { inLocalTime } from "./words.js";

const MOST_ROWS = 200;
const picker = /** @type {HTMLSelectElement} */ (byId("zone"));

/** @param {(Totals & { attention?: number })[]} zones */
export function showZones(zones) {
  const names = [...new Set([...zones.map((each) => each.zone), ...(state.zone === null ? [] : [state.zone])])];
  redraw("zone", names, () => [new Option("All zones", ""), ...names.map((name) => new Option(name, name))]);
  if (picker.value !== (state.zone ?? "")) picker.value = state.zone ?? "";
  byId("zones-box").hidden = state.zone !== null && zones.every(({ zone }) => zone === state.zone);
  const shown = zones
    .toSorted(
      (one, other) =>
        Number(Boolean(other.setAside)) - Number(Boolean(one.setAside)) ||
        (other.attention ?? 0) - (one.attention ?? 0),
    )
    .slice(0, MOST_ROWS);
  const rows = shown.map((each) => ({
    Zone: each.zone,
    "Needs attention": each.setAside ? "Stopped" : (each.attention ?? "…"),
    Workers: each.onlineWorkers,
    "Tasks and visits in hand": each.assignedTasks,
    "Still to come": each.waitingTasks,
    "Sites fresh": each.sites ? `${each.freshSites} of ${each.sites}` : "",
  }));
  redraw("zones", rows, () => {
    const table = tableOf(rows);
    table.querySelectorAll("tbody tr").forEach(({ children: [name, attention] }, index) => {
      const { zone } = shown[index];
      name.replaceChildren(button(zone, () => go({ zone, choice: null }), "link"));
      attention.classList.toggle("trouble", !/^[0…]$/.test(attention.textContent ?? ""));
    });
    const note = zones.length > MOST_ROWS ? `The ${MOST_ROWS} of ${zones.length} that need the most attention.` : "";
    return zones.length === 0 ? [element("p", "note", "None")] : [table, element("p", "note", note)];
  });
}

/** @param {{ time: string, zone?: string, reason: string }[]} rejected */
export function showRejected(rejected) {
  const rows = rejected
    .map((one) => ({ Time: clock(one.time), Zone: one.zone ?? "", Reason: inLocalTime(one.reason) }))
    .toReversed();
  byId("rejected-box").hidden = rows.length === 0;
  redraw("rejected", rows, () => [tableOf(rows)]);
}

picker.addEventListener("change", () => go({ zone: picker.value || null, choice: null }));
onChange("zone", () => (picker.value = state.zone ?? ""));
