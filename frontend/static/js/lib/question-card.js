/** One question in the questionnaire editor: a card around a form of a Django formset. */

const NUMBERED = ["name", "id", "for", "aria-describedby"];

/**
 * @param {Element} card
 * @param {string} name
 * @returns {HTMLInputElement}
 */
export function field(card, name) {
  return card.querySelector(`[name$="-${name}"]`);
}

/**
 * Shows the parts that the card's kind uses, and offers its choices as right answers.
 * @param {Element} card
 */
export function refresh(card) {
  for (const [attribute, name] of [["data-kinds", "kind"], ["data-units", "unit"]]) {
    for (const part of card.querySelectorAll(`[${attribute}]`)) {
      part.hidden = !part.getAttribute(attribute).split(" ").includes(field(card, name).value);
    }
  }
  const scale = field(card, "kind").value === "scale";
  field(card, "minimum").placeholder = scale ? "1" : "";
  field(card, "maximum").placeholder = scale ? "5" : "";
  offerChoices(card);
}

/** @param {Element} card */
function offerChoices(card) {
  const select = field(card, "right_answer");
  const lines = field(card, "choices").value.split("\n");
  const choices = ["", ...lines.map((line) => line.trim().replace(/\s+/g, " ")).filter(Boolean)];
  const { value, selectedIndex, length } = select;
  select.replaceChildren(...choices.map((choice) => new Option(choice || "Choose…", choice)));
  // While the right choice is being retyped, its line stays the right one.
  const retyped = length === choices.length ? selectedIndex : 0;
  select.selectedIndex = choices.includes(value) ? choices.indexOf(value) : retyped;
}

/**
 * The formset takes its order from the numbers in the fields' names.
 * @param {Element} card
 * @param {number} index
 * @param {number} count
 */
export function renumber(card, index, count) {
  for (const attribute of NUMBERED) {
    for (const element of card.querySelectorAll(`[${attribute}]`)) {
      element.setAttribute(attribute, element.getAttribute(attribute).replace(/form-\w+-/g, `form-${index}-`));
    }
  }
  card.ariaLabel = card.querySelector("[data-number]").textContent = `Question ${index + 1}`;
  card.querySelector("[data-do=up]").ariaDisabled = String(index === 0);
  card.querySelector("[data-do=down]").ariaDisabled = String(index === count - 1);
}

/**
 * A copy is a new question, so it has no key.
 * @param {Element} card
 * @returns {Element}
 */
export function copyOf(card) {
  const copy = card.cloneNode(true);
  for (const name of ["kind", "unit", "right_answer"]) field(copy, name).value = field(card, name).value;
  field(copy, "key").value = "";
  copy.querySelector("[data-key]")?.remove();
  return copy;
}
