/** The observer's notes: one key for a note, and one each for on and off task. */

import { Refusal, getJson, pause, request, sendJson } from "../lib/http.js";
import { clock } from "../lib/plots.js";
import { byId, element, say } from "./screen.js";

const NOTES = "/api/v1/observer-notes/";
const MARKS = { on_task: "On task", off_task: "Off task" };

/** @param {number} visit */
export async function takeNotes(visit) {
  const [form, text] = [byId("note"), byId("text")];
  const buttons = [...document.querySelectorAll("[data-key]")];
  let pressedMs = 0;
  const closeForm = () => {
    form.reset();
    form.hidden = true;
    buttons[0].focus();
  };
  for (const button of buttons) {
    button.onclick = () => {
      if (button.dataset.kind) return save({ visit, kind: button.dataset.kind }, performance.now());
      if (form.hidden) pressedMs = performance.now();
      form.hidden = false;
      text.focus();
    };
  }
  form.onsubmit = (event) => {
    event.preventDefault();
    if (text.value.trim()) save({ visit, text: text.value }, pressedMs);
    closeForm();
  };
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !form.hidden) closeForm();
    if (event.target.matches("input") || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    const button = buttons.find(({ dataset }) => dataset.key === event.key.toLowerCase());
    if (!button) return;
    event.preventDefault();
    button.click();
  });
  (await getJson(NOTES, { visit, page_size: 1000 })).results.forEach(list);
}

/**
 * Keeps trying while the server is away. The note keeps the time of its key press.
 * @param {object} note
 * @param {number} pressedMs
 */
async function save(note, pressedMs) {
  for (;;) {
    try {
      list(await sendJson(NOTES, { ...note, ago_s: (performance.now() - pressedMs) / 1000 }));
      return say("note-problem", "");
    } catch (error) {
      if (error instanceof Refusal && error.status < 500) return say("note-problem", `The note was not saved. ${error.message}`);
      say("note-problem", "The server cannot be reached. Keep this page open, and the note is saved when it is back.");
      await pause(2000);
    }
  }
}

/** @param {{id: number, kind: string, text: string, at: string, video_s: number | null}} note */
function list(note) {
  const when = note.video_s === null ? `${new Date(note.at).toLocaleTimeString()}, outside the video` : clock(note.video_s);
  const words = [MARKS[note.kind], note.text].filter(Boolean).join(": ");
  const [row, remove] = [element("li", {}), element("button", { className: "link", textContent: "Delete", ariaLabel: `Delete: ${words}` })];
  remove.onclick = () =>
    request(`${NOTES}${note.id}/`, { method: "DELETE" }).then(
      () => row.remove(),
      () => say("note-problem", "The note could not be deleted. Reload the page and try again."),
    );
  row.append(element("strong", { textContent: when }), ` ${words}`, remove);
  byId("notes").prepend(row);
}
