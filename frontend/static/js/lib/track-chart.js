/** A chart on the page's timeline. It has no margins, so all tracks line up pixel for pixel. */

import { CONFIG, themed } from "./plots.js";
import { timeline } from "./timeline.js";

const TICKS = { ticklabeloverflow: "allow", ticklabelstandoff: 7, tickfont: { size: 11 }, automargin: false, title: { text: "" } };

export class TrackChart {
  #hidden = new Set();

  /** @param {HTMLElement} element a `.chart` in a `.track` */
  constructor(element) {
    this.element = element;
    this.plot = element.appendChild(Object.assign(document.createElement("div"), { className: "plot" }));
    timeline.addEventListener("view", () => this.#update({ "xaxis.range": [...timeline.range] }));
    new ResizeObserver(() => this.#update(this.#size)).observe(element);
  }

  /**
   * @param {object[]} traces those with `meta: {label, colour}` get a key, which can hide them
   * @param {{yaxis: object}} layout
   */
  async draw(traces, layout) {
    const xaxis = { range: [...timeline.range], visible: false };
    const frame = { margin: { l: 0, r: 0, t: 0, b: 0, autoexpand: false }, showlegend: false, paper_bgcolor: "#fff0", plot_bgcolor: "#fff0", xaxis, ...this.#size };
    const shown = traces.map((trace) => ({ ...trace, visible: !this.#hidden.has(trace.meta?.label) }));
    await Plotly.react(this.plot, shown, themed({ ...frame, ...layout, yaxis: { ...layout.yaxis, ...TICKS } }), { ...CONFIG, responsive: false, staticPlot: true });
    this.#showKeys(traces);
    this.element.dataset.drawn = "";
  }

  /** @returns {{width: number, height: number}} Plotly takes nothing under 10 pixels */
  get #size() {
    return { width: Math.max(this.element.clientWidth, 10), height: Math.max(this.element.clientHeight, 10) };
  }

  /** @param {object} change */
  #update(change) {
    if (this.plot.layout) Plotly.relayout(this.plot, change);
  }

  /** @param {object[]} traces */
  #showKeys(traces) {
    const keys = traces.flatMap(({ meta }, index) => (meta ? [this.#key(meta, index)] : []));
    if (!keys.length) return;
    this.keys ??= this.element.parentElement.appendChild(Object.assign(document.createElement("p"), { className: "keys" }));
    this.keys.replaceChildren(...keys);
  }

  /**
   * @param {{label: string, colour: string, pattern?: string}} meta
   * @param {number} index of its trace
   * @returns {HTMLButtonElement}
   */
  #key({ label, colour, pattern = "" }, index) {
    const key = Object.assign(document.createElement("button"), { type: "button", ariaPressed: String(!this.#hidden.has(label)) });
    const swatch = Object.assign(document.createElement("span"), { className: `swatch themed ${pattern}` });
    swatch.style.backgroundColor = colour;
    key.append(swatch, Object.assign(document.createElement("span"), { className: "name", textContent: label }), document.createElement("b"));
    key.addEventListener("click", () => {
      const visible = this.#hidden.delete(label);
      if (!visible) this.#hidden.add(label);
      key.ariaPressed = String(visible);
      Plotly.restyle(this.plot, { visible }, [index]);
    });
    return key;
  }
}
