/** A chart on a video's time axis: the playhead follows the player, and a click seeks. */

import { CONFIG, clock, clockTicks, themed } from "./plots.js";

export const MARGIN = { l: 58, r: 12, t: 30, b: 28, autoexpand: false };
const KEY_STEPS_S = { ArrowLeft: -1, ArrowRight: 1, ArrowDown: -5, ArrowUp: 5, PageDown: -30, PageUp: 30 };

export class TimeChart {
  /** The charts of a page share one time axis, so they zoom together. */
  static #all = [];

  /**
   * @param {HTMLElement} element a `.chart`
   * @param {HTMLVideoElement | null} player
   * @param {number} [leastTop] pixels above the plot, where a legend goes
   */
  constructor(element, player, leastTop = MARGIN.t) {
    this.element = element;
    this.player = player;
    this.duration = 0;
    this.top = this.leastTop = leastTop;
    this.plot = element.appendChild(Object.assign(document.createElement("div"), { className: "plot" }));
    Object.assign(element, { role: "img", ariaLabel: "Chart over the video's time" });
    TimeChart.#all.push(this);
    if (player) this.#follow(player);
    new ResizeObserver(() => this.#fit()).observe(element);
  }

  /**
   * @param {object[]} traces
   * @param {number} duration in seconds
   * @param {object} [layout] y axes, shapes and the like
   */
  async draw(traces, duration, layout = {}) {
    const first = !this.duration;
    const range = first ? [0, duration] : this.range;
    this.duration = duration;
    const xaxis = { range, minallowed: 0, maxallowed: duration, anchor: "free", position: 0, ...this.#ticks(range) };
    const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemdoubleclick: false };
    // On a touch screen, dragging must scroll the page.
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    const frame = { margin: { ...MARGIN, t: this.top }, hovermode: "x", dragmode, legend, showlegend: true, xaxis };
    await Plotly.react(this.plot, traces, themed({ ...frame, ...layout }), { ...CONFIG, doubleClick: "autosize" });
    if (first) this.plot.on("plotly_relayout", (change) => "xaxis.tickvals" in change || this.#onZoom());
    if (first) this.plot.on("plotly_afterplot", () => requestAnimationFrame(() => this.#makeRoomForLegend()));
    this.#makeRoomForLegend();
    this.element.dataset.drawn = "";
    this.element.dispatchEvent(new Event("viewchange"));
    this.#movePlayhead();
  }

  /** @returns {number[]} the seconds in view */
  get range() {
    return [...this.plot.layout.xaxis.range];
  }

  /**
   * @param {number} clientX
   * @returns {number} the video time under that point of the screen
   */
  timeAt(clientX) {
    const [start, end] = this.range;
    const share = (clientX - this.element.getBoundingClientRect().left - MARGIN.l) / this.#width;
    return start + share * (end - start);
  }

  /** @param {number} time in seconds */
  seek(time) {
    this.player.currentTime = Math.min(Math.max(time, 0), this.duration);
    this.#movePlayhead();
  }

  /** @returns {number} */
  get #width() {
    return this.element.clientWidth - MARGIN.l - MARGIN.r;
  }

  /**
   * @param {number[]} range
   * @returns {{tickvals: number[], ticktext: string[]}}
   */
  #ticks(range) {
    return clockTicks(range, this.#width);
  }

  #fit() {
    if (!this.plot.layout) return;
    const { tickvals, ticktext } = this.#ticks(this.range);
    Plotly.relayout(this.plot, { "xaxis.tickvals": tickvals, "xaxis.ticktext": ticktext });
    this.#movePlayhead();
    this.element.dispatchEvent(new Event("viewchange"));
  }

  /** A legend wraps on a narrow screen. Plotly's own margins would move the time axis too. */
  #makeRoomForLegend() {
    const top = Math.max(this.leastTop, Number(this.plot.querySelector(".legend .bg")?.getAttribute("height") ?? 0));
    if (top === this.top) return;
    this.top = top;
    if (this.playhead) this.playhead.style.top = `${top}px`;
    Plotly.relayout(this.plot, { "margin.t": top, "xaxis.tickvals": this.#ticks(this.range).tickvals });
  }

  #onZoom() {
    for (const other of TimeChart.#all.filter((chart) => chart.plot.layout)) {
      const ticks = other.#ticks(this.range);
      const view = { "xaxis.range": this.range, "xaxis.tickvals": ticks.tickvals };
      if (other !== this && other.duration === this.duration) Plotly.relayout(other.plot, view).then(() => other.#fit());
    }
    this.#fit();
  }

  /** @param {HTMLVideoElement} player */
  #follow(player) {
    this.playhead = this.element.appendChild(Object.assign(document.createElement("div"), { className: "playhead" }));
    Object.assign(this.playhead.style, { top: `${this.top}px`, bottom: `${MARGIN.b}px`, left: `${MARGIN.l}px` });
    Object.assign(this.element, { role: "slider", tabIndex: 0, ariaValueMin: "0", ariaValueNow: "0" });
    this.element.ariaLabel = "Curve over the video. Arrow keys seek, and space plays.";
    this.element.addEventListener("click", (event) => this.#onClick(event));
    this.element.addEventListener("keydown", (event) => this.#onKey(event));
    const everyFrame = () => {
      this.#movePlayhead();
      if (!player.paused) requestAnimationFrame(everyFrame);
    };
    player.addEventListener("play", everyFrame);
    player.addEventListener("timeupdate", () => this.#movePlayhead());
  }

  /** @param {MouseEvent} event */
  #onClick(event) {
    const belowLegend = event.clientY > this.element.getBoundingClientRect().top + this.top;
    if (this.plot.layout && belowLegend) this.seek(this.timeAt(event.clientX));
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const step = { ...KEY_STEPS_S, Home: -Infinity, End: Infinity }[event.key];
    if (step) this.seek(this.player.currentTime + step);
    else if (event.key === " ") this.player[this.player.paused ? "play" : "pause"]();
    else return;
    event.preventDefault();
  }

  #movePlayhead() {
    if (!this.player || !this.plot.layout) return;
    const [time, [start, end]] = [this.player.currentTime, this.range];
    this.playhead.hidden = time < start || time > end;
    this.playhead.style.left = `${MARGIN.l + ((time - start) / (end - start)) * this.#width}px`;
    const now = String(Math.floor(time));
    Object.assign(this.element, { ariaValueMax: String(this.duration), ariaValueNow: now, ariaValueText: clock(time) });
  }
}
