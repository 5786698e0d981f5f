/** Drop zones: they name the chosen files, and some send them at once. */

/** @param {HTMLElement} zone */
export function acceptDrops(zone) {
  const input = zone.querySelector("input");
  const chosen = zone.appendChild(document.createElement("output"));
  input.addEventListener("input", async () => {
    const names = [...input.files].map((file) => file.name);
    chosen.value = names.length > 3 ? `${names.length} files` : names.join(", ");
    if (!names.length || !input.form.matches("[data-autosubmit]")) return;
    await Promise.allSettled([...document.querySelectorAll("form[data-save-first]")].map(saveIfChanged));
    input.form.requestSubmit();
  });
}

/**
 * Sending a file leaves the page, which would lose what is typed in a form beside it.
 * @param {HTMLFormElement} form
 */
async function saveIfChanged(form) {
  if ([...form.querySelectorAll("input")].every((field) => field.value === field.defaultValue)) return;
  await fetch(form.action, { method: "POST", body: new FormData(form), redirect: "manual" });
}

/**
 * @param {EventTarget} target
 * @returns {HTMLElement | null} the zone that it is in, or else the only one that shows
 */
function zoneFor(target) {
  const shown = [...document.querySelectorAll(".dropzone")].filter((zone) => zone.offsetParent && !zone.closest("details:not([open])"));
  return target.closest?.(".dropzone") ?? (shown.length === 1 ? shown[0] : null);
}

/** The whole page listens, since the browser would leave it to open a file that misses its zone. */
export function catchDrops() {
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files") || !document.querySelector(".dropzone")) return;
      event.preventDefault();
      const zone = zoneFor(event.target);
      const input = zone?.querySelector("input");
      zone?.classList.toggle("over", type === "dragover");
      if (type !== "drop" || !input || input.disabled) return;
      input.files = event.dataTransfer.files;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }
  // Chromium offers a picture of the page as a file when it is dragged.
  document.addEventListener("dragstart", (event) => event.target.matches?.("img") && document.querySelector(".dropzone") && event.preventDefault());
}
