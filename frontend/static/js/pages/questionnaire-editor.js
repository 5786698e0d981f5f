import { copyOf, field, refresh, renumber } from "../lib/question-card.js";

const editor = document.getElementById("editor");
const list = document.getElementById("questions");
const undo = document.getElementById("undo");
/** @type {{card: Element, index: number}[]} */
const removed = [];
/** @type {Element | null} */
let dragged = null;

/** @returns {Element[]} */
const cards = () => [...list.children];

function renumberAll() {
  cards().forEach((card, index, all) => renumber(card, index, all.length));
  editor.elements["form-TOTAL_FORMS"].value = list.children.length;
  editor.elements["form-INITIAL_FORMS"].value = 0;
  undo.hidden = !removed.length;
}

/** @param {string} message */
function changed(message) {
  renumberAll();
  editor.toggleAttribute("data-unsaved", true);
  document.getElementById("editor-status").textContent = `${message} Not saved yet.`;
}

/**
 * @param {Element} card
 * @param {number} index
 * @param {string} how
 */
function insert(card, index, how) {
  list.insertBefore(card, list.children[index] ?? null);
  refresh(card);
  changed(`${how} question ${cards().indexOf(card) + 1}.`);
  field(card, "text").focus();
}

/**
 * Moves the neighbour instead of the card, so that the focus stays where it is.
 * @param {Element} card
 * @param {boolean} up
 */
function move(card, up) {
  const neighbour = up ? card.previousElementSibling : card.nextElementSibling;
  if (!neighbour) return;
  card[up ? "after" : "before"](neighbour);
  changed(`Moved to place ${cards().indexOf(card) + 1}.`);
  if (!dragged) card.scrollIntoView({ block: "nearest" });
}

/** @param {Element} card */
function remove(card) {
  const index = cards().indexOf(card);
  const next = card.nextElementSibling ?? card.previousElementSibling;
  removed.push({ card, index });
  card.remove();
  changed(`Removed question ${index + 1}.`);
  (next ? field(next, "text") : undo).focus();
}

/** @type {Record<string, (card: Element) => void>} */
const actions = {
  up: (card) => move(card, true),
  down: (card) => move(card, false),
  copy: (card) => insert(copyOf(card), cards().indexOf(card) + 1, "Added"),
  remove,
};

editor.addEventListener("click", ({ target }) => {
  actions[target.dataset.do]?.(target.closest(".question"));
  if (target.dataset.add) {
    const card = document.importNode(document.getElementById("new-question").content.firstElementChild, true);
    field(card, "kind").value = target.dataset.add;
    if (target.dataset.add === "quiz") field(card, "unit").value = "s";
    insert(card, list.children.length, "Added");
  }
});

undo.addEventListener("click", () => {
  const { card, index } = removed.pop();
  insert(card, index, "Brought back");
});

editor.addEventListener("input", ({ target }) => {
  const card = target.closest(".question");
  if (target.matches("[data-segment]") && target.value) {
    [field(card, "start").value, field(card, "end").value] = target.value.split(" ");
  }
  if (card && target !== field(card, "right_answer")) refresh(card);
  changed("");
});

list.addEventListener("keydown", (event) => {
  // In a drop-down list, these keys open it.
  if (!event.altKey || !["ArrowUp", "ArrowDown"].includes(event.key) || event.target.matches("select")) return;
  event.preventDefault();
  move(event.target.closest(".question"), event.key === "ArrowUp");
});

list.addEventListener("dragstart", (event) => {
  if (!event.target.matches?.("[data-number]")) return;
  dragged = event.target.closest(".question");
  dragged.classList.add("dragged");
  event.dataTransfer.setData("application/x-question", "");
});
list.addEventListener("dragover", (event) => dragged && event.preventDefault());
list.addEventListener("drop", (event) => {
  const over = event.target.closest(".question");
  if (!dragged || !over) return;
  event.preventDefault();
  const steps = cards().indexOf(over) - cards().indexOf(dragged);
  for (let step = 0; step < Math.abs(steps); step++) move(dragged, steps < 0);
});
list.addEventListener("dragend", () => {
  dragged?.classList.remove("dragged");
  dragged = null;
});

editor.addEventListener("submit", () => editor.removeAttribute("data-unsaved"));
addEventListener("beforeunload", (event) => {
  if (editor.hasAttribute("data-unsaved")) event.preventDefault();
});

cards().forEach(refresh);
renumberAll();
if (editor.hasAttribute("data-unsaved")) changed("");
(editor.querySelector("[aria-invalid=true]") ?? editor.querySelector(".question:has(.error) [name$='-text']"))?.focus();
document.getElementById("preview")?.showModal();
