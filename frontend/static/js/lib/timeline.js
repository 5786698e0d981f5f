/** The one time axis of a page: what is in view, the playhead, and the second pointed at. */

import { clock, clockTicks } from "./plots.js";

const NARROWEST_S = 5;

/** It fires `view` when the range changes, and `point` when the second to read out does. */
class Timeline extends EventTarget {
  #pointed = null;

  /**
   * @param {HTMLElement} element a `.timeline`
   * @param {HTMLVideoElement | null} player
   */
  constructor(element, player) {
    super();
    Object.assign(this, { element, player, duration: Number(element.dataset.duration) });
    [this.axis, this.playhead, this.pointer, this.ruler] = [".axis", ".playhead", ".pointer", ".ruler"].map((part) => element.querySelector(part));
    /** @type {((time: number) => string)[]} what the pointer's label says beside the time */
    this.remarks = [];
    for (const span of element.querySelectorAll(".strip > *")) place(span, span.dataset.start, span.dataset.end);
    this.show(0, this.duration);
    new ResizeObserver(() => this.#drawRuler()).observe(this.axis);
    if (player) this.#follow(player);
  }

  /** @returns {number} the second pointed at, or else the player's */
  get time() {
    return this.#pointed ?? this.player?.currentTime ?? 0;
  }

  /** @returns {boolean} */
  get isZoomed() {
    return this.range[1] - this.range[0] < this.duration - 1e-6;
  }

  /** @returns {number} */
  get pxPerSecond() {
    return this.axis.clientWidth / (this.range[1] - this.range[0]);
  }

  /**
   * @param {number} clientX
   * @returns {number} the video time under that point of the screen
   */
  timeAt(clientX) {
    const time = this.range[0] + (clientX - this.axis.getBoundingClientRect().left) / this.pxPerSecond;
    return Math.min(Math.max(time, 0), this.duration);
  }

  /**
   * @param {number} start in seconds. The view slides back if it would leave the video.
   * @param {number} length in seconds
   */
  show(start, length) {
    const from = Math.min(Math.max(start, 0), this.duration - length);
    this.range = [from, from + length];
    this.element.style.setProperty("--from", from);
    this.element.style.setProperty("--length", length);
    this.element.classList.toggle("zoomed", this.isZoomed);
    this.#drawRuler();
    this.dispatchEvent(new Event("view"));
  }

  /**
   * @param {number} factor above 1 to zoom in
   * @param {number} [around] the second that stays where it is
   */
  zoom(factor, around = this.#pointed ?? this.player?.currentTime ?? (this.range[0] + this.range[1]) / 2) {
    const [from, to] = this.range;
    const length = Math.min(Math.max((to - from) / factor, NARROWEST_S), this.duration);
    const share = (around - from) / (to - from);
    this.show(around - length * (share >= 0 && share <= 1 ? share : 0.5), length);
  }

  /** @param {number} time in seconds */
  seek(time) {
    this.player.currentTime = Math.min(Math.max(time, 0), this.duration);
    this.#move();
  }

  /** @param {number | null} time the second under the mouse */
  point(time) {
    this.#pointed = time;
    this.pointer.hidden = time === null;
    if (time !== null) {
      place(this.pointer, time, time);
      this.pointer.classList.toggle("late", 2 * time > this.range[0] + this.range[1]);
      this.pointer.firstElementChild.textContent = [clock(time), ...this.remarks.map((say) => say(time))].filter(Boolean).join(" · ");
    }
    this.dispatchEvent(new Event("point"));
  }

  #drawRuler() {
    const { tickvals, ticktext } = clockTicks(this.range, 0.7 * this.axis.clientWidth);
    const ticks = tickvals.map((time, index) => place(Object.assign(document.createElement("span"), { textContent: ticktext[index] }), time, time));
    this.ruler.replaceChildren(...ticks.filter((_, index) => (this.range[1] - tickvals[index]) * this.pxPerSecond > 44));
  }

  /** @param {HTMLVideoElement} player */
  #follow(player) {
    const everyFrame = () => {
      place(this.playhead, player.currentTime, player.currentTime);
      if (!player.paused) requestAnimationFrame(everyFrame);
    };
    player.addEventListener("play", everyFrame);
    for (const event of ["timeupdate", "seeking"]) player.addEventListener(event, () => this.#move());
    this.playhead.hidden = false;
    this.#move();
  }

  /** A zoomed view turns the page when the playhead leaves it. */
  #move() {
    const [time, [from, to]] = [Math.min(this.player.currentTime, this.duration), this.range];
    if (time < from || time > to) this.show(time - (to - from) * (time > to ? 0.1 : 0.9), to - from);
    place(this.playhead, time, time);
    this.dispatchEvent(new Event("point"));
  }
}

/**
 * Tells the stylesheet where an element lies in the video.
 * @param {HTMLElement} element
 * @param {number | string} start in seconds
 * @param {number | string} end in seconds
 * @returns {HTMLElement}
 */
export function place(element, start, end) {
  element.style.setProperty("--start", start);
  element.style.setProperty("--end", end);
  return element;
}

const element = document.querySelector(".timeline");
/** Null while the video's length is unknown. */
export const timeline = element && new Timeline(element, document.getElementById("player"));
