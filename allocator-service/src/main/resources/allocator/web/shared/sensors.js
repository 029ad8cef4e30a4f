// A choice among the sensors that a zone knows. Names are compared exactly, so a typed one is matched to those first.

import { confirm } from "./dialogs.js";
import { namesIn } from "./dom.js";

/** @typedef {{ name: string, hint: string }} Known */

/** @param {import("./types.js").KnownSensor[]} sensors */
export function byDemand(sensors) {
  return sensors.map(({ name, tasks }) => ({
    name,
    hint: tasks === 0 ? "no task needs it now" : tasks === 1 ? "1 task needs it" : `${tasks} tasks need it`,
  }));
}

const MOST_SENSORS = 64;

/**
 * Returns the known names that typed text stands for, or else the text.
 * @param {string} typed
 * @param {string[]} names
 */
function matched(typed, names) {
  const like = (/** @type {string} */ text) =>
    names.includes(text) ? text : names.find((name) => name.toLowerCase() === text.toLowerCase());
  const words = typed.split(/\s+/).map(like);
  return like(typed) ? [like(typed) ?? typed] : words.every(Boolean) ? words.map(String) : [typed];
}

export class SensorPicker {
  /** @type {Known[]} */
  #known = [];
  #list = element("div", "choices");
  #other = element("input", "");
  #hint = document.createTextNode("");

  /**
   * @param {HTMLElement} node
   * @param {string} legend
   */
  constructor(node, legend) {
    Object.assign(this.#other, { autocapitalize: "none", autocomplete: "off", maxLength: 256 });
    const other = element("label", "", this.#hint, this.#other);
    node.replaceChildren(element("fieldset", "sensors", element("legend", "", legend), this.#list, other));
    this.#draw([]);
  }

  /** @param {Known[]} known */
  offer(known) {
    if (JSON.stringify(known) === JSON.stringify(this.#known)) return;
    this.#known = known;
    this.#draw(this.#ticked());
  }

  /** @param {string[]} names */
  set(names) {
    this.#other.value = "";
    this.#draw(names);
  }

  /** Returns the choice as it stands, with no question asked. */
  peek() {
    const known = this.#known.map(({ name }) => name);
    return [
      ...new Set([...this.#ticked(), ...namesIn(this.#other.value).flatMap((text) => matched(text, known))]),
    ].sort();
  }

  /** Returns the choice, or null if the user goes back to change it. */
  async read() {
    const known = this.#known.map(({ name }) => name);
    const chosen = this.peek();
    const strange = chosen.filter((name) => !known.includes(name) && !this.#ticked().includes(name));
    if (chosen.length > MOST_SENSORS) {
      await confirm("Too many sensors", `Choose ${MOST_SENSORS} at most.`, "OK");
      return null;
    }
    const quoted = strange.map((name) => `“${name}”`).join(" or ");
    const doubt = `No task or worker here has ${quoted}. A name must match to the letter, so it may match nothing.`;
    return strange.length === 0 || (await confirm("An unknown sensor", doubt, "Use it anyway")) ? chosen : null;
  }

  #ticked() {
    return [...this.#list.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
  }

  /** @param {string[]} ticked */
  #draw(ticked) {
    const names = [...new Set([...this.#known.map(({ name }) => name), ...ticked])].sort();
    this.#hint.textContent =
      names.length > 0 ? "Others, with commas between" : "None is known here yet. Name any, with commas between.";
    this.#list.replaceChildren(
      ...names.map((name) => {
        const box = Object.assign(element("input", ""), {
          type: "checkbox",
          value: name,
          checked: ticked.includes(name),
        });
        const hint = this.#known.find((each) => each.name === name)?.hint;
        return element(
          "label",
          "check",
          box,
          element("span", "", name, element("small", "note", hint ? ` (${hint})` : "")),
        );
      }),
    );
  }
}
