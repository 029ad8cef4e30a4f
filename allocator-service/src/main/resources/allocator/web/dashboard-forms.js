// The dashboard's forms: the token, the search, and the events that it sends.

/**
 * @param {Element} form
 * @param {(fields: Record<string, string>) => Promise<void>} handle
 */
function onSubmit(form, handle) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const fields = [...form.querySelectorAll("input")].map((input) => [input.name, input.value]);
    void handle(Object.fromEntries(fields));
  });
}

/** @param {unknown} failure */
function inWords(failure) {
  return failure instanceof Refusal ? failure.message : "the service does not answer";
}

/** @param {Record<string, unknown>} fields */
function factsOf(fields) {
  const known = Object.entries(fields).filter(([, value]) => String(value) !== "");
  return tableOf(
    known.map(([name, value]) => ({ Field: name, Value: Array.isArray(value) ? value.join(", ") : String(value) })),
  );
}

onSubmit(byId("token-form"), async ({ token }) => {
  sessionStorage.setItem("token", token);
  await refresh();
});

onSubmit(byId("search"), async ({ wanted }) => {
  const found = byId("found");
  const zone = chosenZone ?? "default";
  try {
    const { task, worker } = await ask("search", { zone, id: wanted });
    found.replaceChildren();
    if (task) {
      const { zone: _, taskId, explanation, ...facts } = task;
      found.append(element("p", "", element("strong", "", `Task ${taskId} ${explanation}.`)), factsOf(facts));
    }
    if (worker) {
      found.append(element("p", "", element("strong", "", `Worker ${worker.workerId} ${worker.explanation}.`)));
      if (worker.shift) found.append(factsOf(worker.shift));
      found.append(worker.queue.length > 0 ? tableOf(worker.queue) : element("p", "note", "Its queue is empty."));
    }
    if (!task && !worker) found.append(element("p", "note", `Zone ${zone} knows no task or worker of that id.`));
  } catch (failure) {
    found.replaceChildren(element("p", "trouble", `Not found: ${inWords(failure)}`));
  }
});

for (const form of document.querySelectorAll("form[data-type]")) {
  onSubmit(form, async ({ sensors, ...fields }) => {
    const type = form.getAttribute("data-type");
    const zone = /** @type {HTMLInputElement} */ (byId("target-zone")).value || (chosenZone ?? "default");
    const numbers = [...form.querySelectorAll("input")]
      .filter((input) => input.type === "number")
      .map((input) => [input.name, input.valueAsNumber]);
    const names = sensors
      ?.split(/[,|]/)
      .map((name) => name.trim())
      .filter(Boolean);
    say("sent", "Sending…", false);
    try {
      await ask("events", {}, { type, zone, ...fields, ...Object.fromEntries(numbers), sensors: names });
      chooseZone(zone);
      say("sent", `Sent ${type} for ${fields.taskId ?? fields.workerId}.`, false);
    } catch (failure) {
      say("sent", `Not sent: ${inWords(failure)}`, true);
    }
  });
}
