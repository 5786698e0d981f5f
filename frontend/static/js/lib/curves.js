/** How ensembles and traces are drawn. */

import { COLOURS, band, clock, perSecond, plainLabel } from "./plots.js";

/**
 * @typedef {object} Ensemble
 * @property {(number | null)[]} mean
 * @property {(number | null)[]} lower
 * @property {(number | null)[]} upper
 * @property {number[]} n
 */

export const SCORE_AXIS = { title: { text: "Attentiveness" }, range: [0, 1], dtick: 0.25, fixedrange: true };

/**
 * @param {Ensemble} ensemble
 * @param {string} [name]
 * @param {string} [colour]
 * @returns {object[]} the band and the mean
 */
export function ensembleTraces(ensemble, name = "Audience", colour = COLOURS.blue) {
  const text = ensemble.n.map((n, second) => `${clock(second)}, ${n} viewer${n === 1 ? "" : "s"}`);
  const hovertemplate = "%{y:.2f} at %{text}<extra></extra>";
  const mean = perSecond(ensemble.mean, { name: plainLabel(name), line: { color: colour, width: 2.5 }, text, hovertemplate });
  return [band(ensemble.lower, ensemble.upper, colour), mean];
}

/**
 * @param {Ensemble} ensemble
 * @returns {{trace: object, axes: object}} the number of viewers, as a strip under the curve
 */
export function viewerStrip(ensemble) {
  const most = ensemble.n.reduce((a, b) => Math.max(a, b), 1);
  const look = { fill: "tozeroy", fillcolor: COLOURS.grid, line: { color: COLOURS.muted, width: 1, shape: "hvh" } };
  return {
    trace: perSecond(ensemble.n, { name: "Viewers", yaxis: "y2", hoverinfo: "skip", ...look }),
    axes: {
      yaxis: { ...SCORE_AXIS, domain: [0.2, 1] },
      yaxis2: { domain: [0, 0.12], range: [0, most * 1.1], tickvals: [most], fixedrange: true },
    },
  };
}

/**
 * @param {{participant: string, score: (number | null)[]}} trace
 * @returns {object} one viewer, faintly
 */
export function faintTrace({ participant, score }) {
  const line = { color: "rgba(85, 97, 111, 0.35)", width: 1 };
  return perSecond(score, { name: plainLabel(participant), line, showlegend: false, hoverinfo: "skip" });
}

/**
 * @param {() => unknown} onChange
 * @returns {() => number} the chosen width in seconds
 */
export function smoothingControl(onChange) {
  const slider = document.getElementById("smoothing");
  const describe = () => {
    document.getElementById("smoothing-text").textContent = slider.value === "1" ? "none" : `${slider.value} s`;
  };
  slider.addEventListener("input", describe);
  slider.addEventListener("change", () => onChange());
  describe();
  return () => Number(slider.value);
}
