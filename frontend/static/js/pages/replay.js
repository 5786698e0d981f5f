/** The replay, in which the participant marks how demanding each part was. */

import "../live/fallbacks.js";
import { clock } from "../lib/plots.js";
import { byId, element } from "../live/screen.js";

const player = byId("player");
const buttons = [...document.querySelectorAll("[data-level]")];
const draftKey = `ratings ${location.pathname}`;
/** A mark this soon after the last one corrects it. */
const CORRECTS_S = 1;
/** @type {{marks: [number, string][], seenS: number}} each mark holds until the next, or as far as was seen */
const draft = JSON.parse(stored((storage) => storage.getItem(draftKey))) ?? { marks: [], seenS: 0 };

/**
 * A browser that blocks storage costs only the draft's surviving a reload.
 * @param {(storage: Storage) => any} use
 * @returns {any}
 */
function stored(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

const spans = () => draft.marks.map(([startS, level], index) => [startS, draft.marks[index + 1]?.[0] ?? Math.max(startS, draft.seenS), level]);

/** @param {string} level */
function mark(level) {
  const nowS = player.currentTime;
  const corrected = draft.marks.find(([startS]) => Math.abs(startS - nowS) < CORRECTS_S);
  if (corrected) corrected[1] = level;
  else draft.marks.push([nowS, level]);
  draft.marks.sort((a, b) => a[0] - b[0]);
  listSpans();
}

function listSpans() {
  const rows = draft.marks.map(([startS, level], index) => {
    const words = `From ${clock(startS)}: ${buttons.find((button) => button.dataset.level === level).dataset.name}`;
    const remove = element("button", { type: "button", className: "link", textContent: "Remove" });
    remove.setAttribute("aria-label", `Remove: ${words}`);
    remove.onclick = () => {
      draft.marks.splice(index, 1);
      listSpans();
      byId("marks-heading").focus();
    };
    const row = element("li", {});
    row.append(`${words} `, remove);
    return row;
  });
  byId("marks").replaceChildren(...rows);
  update();
}

function update() {
  draft.seenS = Math.max(draft.seenS, player.currentTime);
  const current = draft.marks.findLast(([startS]) => startS <= player.currentTime)?.[1];
  buttons.forEach((button) => button.setAttribute("aria-pressed", String(button.dataset.level === current)));
  const parts = spans().map(([startS, endS, level]) => {
    const part = element("span", { className: level });
    Object.assign(part.style, { left: `${(100 * startS) / player.duration}%`, width: `${(100 * (endS - startS)) / player.duration}%` });
    return part;
  });
  byId("strip").replaceChildren(...parts);
  byId("ratings").value = JSON.stringify(spans().filter(([startS, endS]) => endS > startS));
  stored((storage) => storage.setItem(draftKey, JSON.stringify(draft)));
}

buttons.forEach((button) => (button.onclick = () => mark(button.dataset.level)));
addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
  if (!(ctrlKey || metaKey || altKey)) buttons[Number(key) - 1]?.click();
});
["timeupdate", "loadedmetadata"].forEach((type) => player.addEventListener(type, update));
byId("ratings").form.addEventListener("submit", () => stored((storage) => storage.removeItem(draftKey)));
listSpans();
