/** How ensembles and traces are drawn. */

import { COLOURS, band, clock, perSecond, plainLabel } from "./plots.js";

/**
 * @typedef {object} Ensemble
 * @property {(number | null)[]} mean
 * @property {(number | null)[]} lower
 * @property {(number | null)[]} upper
 * @property {number[]} n
 */

/** A moment's colour, by what it says of the video. */
export const TONES = { peak: COLOURS.teal, dip: COLOURS.vermilion, reaction: COLOURS.purple };

/** Scores are from 0 to 1, and pages speak of them as points out of 100. */
export const SCORE_AXIS = {
  title: { text: document.querySelector("meta[name=measure]")?.content ?? "Attentiveness" },
  range: [0, 1],
  tickvals: [0, 0.25, 0.5, 0.75, 1],
  ticktext: ["0", "25", "50", "75", "100"],
  fixedrange: true,
};

/** The same on a timeline, where there is less room. */
export const TRACK_AXIS = { range: [0, 1], tickvals: [0, 0.5, 1], ticktext: ["0", "50", "100"] };

/**
 * @param {(number | null)[]} scores
 * @param {string} name
 * @param {object} line
 * @param {string[]} [remarks] for each second, shown on hovering
 * @returns {object}
 */
export function scoreLine(scores, name, line, remarks = []) {
  const text = scores.map((score, second) => `${Math.round(100 * score)} at ${clock(second)}${remarks[second] ?? ""}`);
  return perSecond(scores, { name: plainLabel(name), line, text, hovertemplate: "%{text}<extra></extra>" });
}

/**
 * @param {Ensemble} ensemble
 * @param {string} [name]
 * @param {string} [colour]
 * @returns {object[]} the band and the mean
 */
export function ensembleTraces(ensemble, name = "Audience", colour = COLOURS.blue) {
  const viewers = ensemble.n.map((n) => `, ${n} viewer${n === 1 ? "" : "s"}`);
  const mean = scoreLine(ensemble.mean, name, { color: colour, width: 2.5 }, viewers);
  return [band(ensemble.lower, ensemble.upper, colour), mean];
}

/**
 * @param {Ensemble} ensemble
 * @returns {{trace: object, axes: object}} the number of viewers, as a strip under the curve
 */
export function viewerStrip(ensemble) {
  const most = ensemble.n.reduce((a, b) => Math.max(a, b), 1);
  const look = { fill: "tozeroy", fillcolor: `${COLOURS.muted}33`, line: { width: 0, shape: "hvh" } };
  return {
    trace: perSecond(ensemble.n, { name: "Viewers", yaxis: "y2", hoverinfo: "skip", ...look }),
    axes: {
      yaxis: { ...TRACK_AXIS, domain: [0.07, 0.99] },
      yaxis2: { domain: [0, 0.05], range: [0, most], visible: false },
    },
  };
}

/**
 * @param {{participant: string, score: (number | null)[]}} trace
 * @param {number} [step] seconds from one score to the next
 * @param {number} [among] how many are drawn together
 * @returns {object} one viewer, faintly
 */
export function faintTrace({ participant, score }, step = 1, among = 1) {
  const look = { opacity: Math.min(0.35, 12 / among), line: { color: COLOURS.muted, width: 1 }, showlegend: false, hoverinfo: "skip" };
  return perSecond(score, { name: plainLabel(participant), x0: step / 2, dx: step, ...look });
}

/**
 * @param {number} level
 * @param {number} duration in seconds
 * @returns {object} the video's own level, as a dashed line
 */
export function levelLine(level, duration) {
  const line = { color: COLOURS.ink, width: 1, dash: "dash" };
  return { type: "scatter", mode: "lines", x: [0, duration], y: [level, level], name: "Video's average", line, hoverinfo: "skip" };
}

/**
 * @param {number} start in seconds
 * @param {number} end in seconds
 * @param {string} colour
 * @returns {object} a shape that tints a span behind the curves
 */
export function spanShape(start, end, colour) {
  const place = { x0: start, x1: end, yref: "y domain", y0: 0, y1: 1 };
  return { type: "rect", ...place, fillcolor: colour, line: { width: 0 }, layer: "below" };
}

/**
 * @param {number} time in seconds
 * @returns {object} a shape: a dotted line at that time
 */
export function timeMark(time) {
  return { ...spanShape(time, time, "transparent"), type: "line", line: { color: COLOURS.muted, width: 1.5, dash: "dot" } };
}

/**
 * @param {number} time in seconds
 * @param {string} text
 * @param {string} colour
 * @param {"top" | "bottom"} [edge]
 * @returns {object} an annotation just inside the chart's edge
 */
export function edgeLabel(time, text, colour, edge = "top") {
  const place = { x: time, yref: "y domain", y: edge === "top" ? 1 : 0, yanchor: edge };
  return { ...place, text: plainLabel(text), font: { color: colour, weight: 600 }, showarrow: false };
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
