/** What the viewer says during the video: answers to thought probes, and "I'm lost". */

import { byId } from "./screen.js";
import { leaveSystemPlayer } from "./stage.js";
import { every, nextPress, scoped } from "./waiting.js";

const CHECK_MS = 100;
/** A probe asks about the moments before it, so those must have been played. */
const PLAYED_FIRST_S = 2;

export class Asking {
  /** While it is true, the video must not play. */
  open = false;

  /**
   * @param {import("./rig.js").Rig} rig
   * @param {(cause: string) => void} hold pauses the video, and logs why
   * @param {AbortSignal} signal
   */
  constructor(rig, hold, signal) {
    Object.assign(this, { rig, hold, signal, player: byId("player") });
    byId("lost").addEventListener("click", () => this.#lost().catch(() => {}), { signal });
    byId("lost-card").addEventListener("submit", (event) => event.preventDefault(), { signal });
  }

  /**
   * `state.probed` counts the probes that are behind the viewer, whether asked or jumped over.
   * @param {number[]} timesS in order
   */
  probeAt(timesS) {
    const { player, signal } = this;
    const { state } = this.rig.place;
    let landedS = state.video_s ?? 0;
    player.addEventListener("seeking", () => (landedS = player.currentTime), { signal });
    every(CHECK_MS, signal, () => {
      if (!state.playing || player.paused || player.seeking || this.open) return;
      const passed = timesS.slice(state.probed ?? 0).filter((timeS) => timeS <= player.currentTime);
      if (!passed.length) return;
      state.probed = (state.probed ?? 0) + passed.length;
      if (passed.at(-1) >= landedS + PLAYED_FIRST_S) this.#probe().catch(() => {});
    });
  }

  async #probe() {
    const card = byId("probe-card");
    // The heading takes the focus, so that a key meant for the player gives no answer.
    const { value } = await this.#ask("probe", card, card.querySelector("h2"));
    if (value) this.#log("answer", value);
  }

  async #lost() {
    if (this.open) return;
    const field = byId("comment");
    const { type } = await this.#ask("lost", byId("lost-card"), field);
    if (type === "submit" && field.value.trim()) this.#log("comment", field.value);
    field.value = "";
  }

  /**
   * Logs the question at once, so that it counts even if the page is closed on it.
   * @param {"probe" | "lost"} kind
   * @param {HTMLElement} card
   * @param {HTMLElement} first what takes the focus
   * @returns {Promise<HTMLButtonElement>} the button that closed it
   */
  async #ask(kind, card, first) {
    const [focused, wasPlaying] = [document.activeElement, !this.player.paused];
    this.hold("asked");
    this.#log(kind, this.player.currentTime);
    leaveSystemPlayer();
    this.#show(card, true);
    first.focus();
    const pressed = await scoped(this.signal, (signal) => {
      document.addEventListener("keydown", (event) => steer(event, card), { signal });
      return nextPress([...card.querySelectorAll("button")], signal);
    }).finally(() => this.#show(card, false));
    focused?.focus();
    if (wasPlaying) this.player.play().catch(() => {});
    return pressed;
  }

  /**
   * @param {HTMLElement} card
   * @param {boolean} open
   */
  #show(card, open) {
    this.open = open;
    card.parentElement.hidden = !open;
  }

  /**
   * @param {string} kind
   * @param {number | string} value
   */
  #log(kind, value) {
    this.rig.run.log(kind, value);
    this.rig.run.cut();
  }
}

/**
 * Escape presses the card's last button, and Tab stays inside it. Older browsers have no dialog.
 * @param {KeyboardEvent} event
 * @param {HTMLElement} card
 */
function steer(event, card) {
  const stops = [...card.querySelectorAll("input, button")];
  if (event.key === "Escape" && !event.isComposing) stops.at(-1).click();
  if (event.key !== "Tab") return;
  event.preventDefault();
  const index = stops.indexOf(document.activeElement);
  stops.at(event.shiftKey ? Math.max(index, 0) - 1 : (index + 1) % stops.length).focus();
}
