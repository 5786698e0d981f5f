/** How a lane is drawn and read out. */

import { COLOURS, band, perSecond } from "./plots.js";

/**
 * @typedef {import("./curves.js").Ensemble & {name: string}} Line
 * @typedef {{key: string, title: string, style: string, unit: string, help: string, never: string, lines: Line[]}} Lane
 */

// Okabe and Ito's colours, which colour-blind readers can tell apart. Hatching takes over after them.
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#55616f"];
const HATCHES = [["", ""], ["/", "hatched"], [".", "dotted"], ["x", "crossed"]];
const AGREEMENT = ["#d55e00", "#d5dae0", "#0072b2"];

/**
 * @param {Lane} lane
 * @param {boolean} isLeading
 * @returns {object[]}
 */
export function laneTraces(lane, isLeading) {
  return lane.lines.flatMap((line, place) => (lane.style === "shares" ? layer(lane, line, place) : curve(lane, line, place, isLeading)));
}

/**
 * @param {Lane} lane
 * @param {boolean} isLeading only then is there room for a scale
 * @returns {object}
 */
export function laneAxis({ style, unit, lines }, isLeading) {
  const scale = { showticklabels: isLeading, showgrid: isLeading };
  if (style === "change") return { ...scale, zeroline: true, zerolinecolor: COLOURS.grid, nticks: 4, tickformat: unit === "%" ? ".1~%" : "" };
  const most = lines.flatMap((line) => (isLeading ? [...line.mean, ...line.upper] : line.mean)).reduce((a, b) => Math.max(a, b), 0);
  const top = most <= 0.5 && lines.length === 1 ? 0.5 : 1;
  const tickvals = [0, top / 2, top];
  return { ...scale, range: [-0.04 * top, 1.04 * Math.max(top, most)], tickvals, ticktext: tickvals.map((value) => 100 * value + unit) };
}

/**
 * @param {Lane} lane
 * @param {Line} line
 * @param {number} time in seconds
 * @returns {string}
 */
export function laneValue({ unit }, { mean }, time) {
  const value = mean[Math.min(Math.floor(time), mean.length - 1)];
  if (value === null) return "–";
  return unit.length > 1 ? (Math.round(10 * value) / 10 + 0).toFixed(1) : Math.round(100 * value) + unit;
}

/**
 * @param {Lane} lane
 * @param {Line} line
 * @param {number} place
 * @param {boolean} isLeading
 * @returns {object[]} a line with its band
 */
function curve({ lines }, line, place, isLeading) {
  const color = lines.length > 1 ? PALETTE[place] : COLOURS.blue;
  const look = { color, width: isLeading ? 2.5 : 1.5, dash: place ? "dot" : "solid" };
  const key = lines.length > 1 ? { meta: { label: line.name, colour: color, pattern: place ? "dotted" : "" } } : {};
  return [band(line.lower, line.upper, color), perSecond(line.mean, { line: look, ...key })];
}

/**
 * @param {Lane} lane
 * @param {Line} line
 * @param {number} place
 * @returns {object[]} one layer of a stack. A second without viewers stays empty.
 */
function layer(lane, line, place) {
  const fillcolor = (lane.key === "agreement" ? AGREEMENT : PALETTE)[place % PALETTE.length];
  const [shape, pattern] = HATCHES[Math.floor(place / PALETTE.length) % HATCHES.length];
  const look = { stackgroup: "all", fillcolor, fillpattern: { shape, bgcolor: fillcolor, fgcolor: "#fff" }, line: { width: 0, shape: "hvh", color: fillcolor } };
  return [perSecond(line.mean.map((share) => share ?? 0), { meta: { label: line.name, colour: fillcolor, pattern }, ...look })];
}
