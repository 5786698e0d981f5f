/** The speller as a step of the participant's page: a warning, the flashes, the count, the result. */

import { Refusal, request } from "../lib/http.js";
import { next, scoped, unless } from "../live/waiting.js";
import { SIDE, STEP_MS, flash, sequence } from "./flashing.js";

const WARNING =
  "This check flashes five times a second. Flashing can trigger seizures. Skip it if you or a close relative have " +
  "epilepsy, or if flashing light has ever made you feel unwell. Skipping changes nothing about the rest.";

/**
 * @typedef {object} Step see attnweb/collect/live/steps.py
 * @property {HTMLElement} element
 * @property {{grid: string, rounds: number, stylesheet: string}} settings
 * @property {(label: string, atMs?: number) => void} mark
 * @property {() => Promise<void>} flush
 * @property {AbortSignal} signal
 * @property {string} base
 */

/** A run that got to its end need not be seen again if the step is interrupted after it. */
let flashed = false;

/** @param {Step} step */
export async function run(step) {
  if (!document.getElementById("speller-style")) {
    document.head.append(make("link", { id: "speller-style", rel: "stylesheet", href: step.settings.stylesheet }));
  }
  flashed ||= (await agrees(step)) && (await showFlashes(step, await chooseCharacter(step)));
  if (!flashed) {
    // Recording the skip must not keep anyone from the video.
    send(step, "").catch(() => {});
    return;
  }
  const count = await askForCount(step);
  show(step, make("p", { role: "status" }, "Reading your brain waves…"));
  const lines = await unless(step.signal, step.flush().then(() => send(step, count)).then(describe, excuse));
  const button = make("button", {}, "Continue");
  show(step, ...lines.map((line, at) => make("p", { className: at ? "" : "lead" }, line)), button);
  await next(button, "click", step.signal);
}

/**
 * @param {string} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * Replaces the step's content, and moves the keyboard's focus to its start.
 * @param {Step} step
 * @param {...HTMLElement} children
 */
function show({ element }, ...children) {
  element.replaceChildren(...children);
  Object.assign(children[0], { tabIndex: -1 }).focus();
}

/**
 * @param {Step} step
 * @returns {Promise<boolean>}
 */
async function agrees(step) {
  const minutes = Math.max(1, Math.round((step.settings.rounds * 2 * SIDE * STEP_MS) / 60_000));
  const about = `You count one character in a grid for about ${minutes} minute${minutes > 1 ? "s" : ""}, and we try to read it from your brain waves.`;
  const [start, skip] = [make("button", {}, "Flashing is fine for me"), make("button", { className: "quiet" }, "Skip this check")];
  show(step, make("p", { className: "notice warning" }, make("strong", {}, "Warning: flashing light. "), WARNING), make("p", {}, about), make("div", { className: "row" }, start, skip));
  return (await Promise.race([start, skip].map((button) => next(button, "click", step.signal)))).target === start;
}

/**
 * @param {Step} step
 * @returns {Promise<string>} empty if the person skips after all
 */
async function chooseCharacter(step) {
  const cells = [...step.settings.grid].map((character) => make("button", { value: character }, character));
  const grid = make("div", { className: "speller", role: "group", ariaLabel: "Characters" }, ...cells);
  const [start, skip] = [make("button", { disabled: true }, "Start the flashing"), make("button", { className: "quiet" }, "Skip this check")];
  let chosen = "";
  for (const cell of cells) {
    cell.onclick = () => {
      cells.forEach((other) => (other.ariaPressed = String(other === cell)));
      [chosen, start.disabled] = [cell.value, false];
    };
  }
  const how = "Choose a character. Look only at it, and count in your head each time that it lights up. Sit still, and blink as little as is comfortable.";
  show(step, make("p", {}, how), grid, make("div", { className: "row" }, start, skip));
  const { target } = await Promise.race([start, skip].map((button) => next(button, "click", step.signal)));
  return target === start ? chosen : "";
}

/**
 * @param {Step} step
 * @param {string} character
 * @returns {Promise<boolean>} false if the person stopped it
 */
async function showFlashes(step, character) {
  if (!character) return false;
  const cells = [...step.settings.grid].map((each) => make("span", { className: each === character ? "counted" : "" }, each));
  const stop = make("button", { className: "quiet" }, "Stop and skip (Esc)");
  const grid = make("div", { className: "speller", role: "img", ariaLabel: "A flashing grid of characters" }, ...cells);
  show(step, make("p", {}, `Count the flashes of ${character}.`), grid, stop);
  stop.scrollIntoView({ block: "nearest" });
  step.mark(`speller: start ${character}`);
  return scoped(step.signal, (signal) => {
    document.addEventListener("keydown", ({ key }) => key === "Escape" && stop.click(), { signal });
    const finished = flash(cells, sequence(step.settings.rounds), step.mark, signal).then(() => true);
    return Promise.race([finished, next(stop, "click", signal).then(() => false)]);
  });
}

/**
 * @param {Step} step
 * @returns {Promise<string>}
 */
async function askForCount(step) {
  const input = make("input", { id: "speller-count", type: "number", min: 0, max: 9999, required: true });
  const label = make("label", { htmlFor: input.id }, "How many times did your character light up?");
  const form = make("form", { onsubmit: (event) => event.preventDefault() }, make("div", { className: "field" }, label, input), make("button", {}, "See the result"));
  show(step, form);
  input.focus();
  await next(form, "submit", step.signal);
  return String(input.valueAsNumber);
}

/**
 * @param {Step} step
 * @param {string} count empty to skip
 * @returns {Promise<Record<string, any>>}
 */
function send({ base }, count) {
  return request(`${base}speller/`, { method: "POST", body: new URLSearchParams({ count }) });
}

/**
 * @param {Record<string, any>} result
 * @returns {string[]}
 */
function describe({ character, decoded, response_found, reported_count, true_count, counting_error, problem }) {
  const counted = `You counted ${reported_count} of ${true_count} flashes: an error of ${Math.round(100 * counting_error)}%.`;
  const comfort = "That is common with these headsets, and says nothing about you.";
  if (problem) return ["No character could be decoded.", `${problem} You can go on all the same.`, counted];
  const first = `Decoded character: ${decoded}. ${decoded === character ? "That is the one you chose." : `You chose ${character}.`}`;
  const found = "A brain response to your character was found: a good sign that the headset works.";
  return [first, response_found ? found : `No clear brain response was found, so that was only a guess. ${comfort}`, counted];
}

/**
 * @param {Error} error
 * @returns {string[]}
 */
function excuse(error) {
  return ["The check could not be scored.", `${error instanceof Refusal ? error.message : "The server could not be reached."} You can go on all the same.`];
}
