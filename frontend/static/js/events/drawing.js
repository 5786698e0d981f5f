/** What the charts of an event analysis share. */

import { COLOURS, CONFIG, plainLabel, themed } from "../lib/plots.js";

/** @typedef {Record<string, any>} Row a row of one of the analysis's tables */
/** @typedef {{label: string, title: string, name: string, colour: string, dash: string, symbol: string}} Look */

const PALETTE = [COLOURS.blue, COLOURS.vermilion, COLOURS.teal, "#6b46a8", "#a87400", COLOURS.ink];
const DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"];
const SYMBOLS = ["circle", "diamond", "square", "triangle-up", "cross", "star"];
export const ZERO_LINE = { zeroline: true, zerolinecolor: "#9aa7b5" };

/**
 * @param {[string, string][]} titles each class with its title
 * @returns {Look[]} looks that differ in more than colour
 */
export function looksOf(titles) {
  return titles.map(([label, title], at) => ({ label, title, name: plainLabel(title), colour: PALETTE[at], dash: DASHES[at], symbol: SYMBOLS[at] }));
}

/**
 * @param {Row[]} rows
 * @param {string} key
 * @returns {any[]}
 */
export const column = (rows, key) => rows.map((row) => row[key]);

/**
 * @param {Row[]} rows
 * @param {Look[]} looks
 * @returns {[Look, Row[]][]} the classes that have rows
 */
export function byClass(rows, looks) {
  return looks.map((look) => [look, rows.filter((row) => row.label === look.label)]).filter(([, own]) => own.length);
}

/**
 * @param {HTMLElement} element
 * @param {object[]} traces
 * @param {object} layout
 */
export function draw(element, traces, layout) {
  const frame = { margin: { l: 56, r: 12, t: 12, b: 44 }, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" }, dragmode: false };
  const plot = element.appendChild(Object.assign(document.createElement("div"), { className: "plot" }));
  globalThis.Plotly.newPlot(plot, traces, themed({ ...frame, ...layout }), CONFIG);
}

/**
 * Adds all the panels before any is drawn, since each changes the others' width.
 * @param {HTMLElement} parent
 * @param {[string, (element: HTMLElement) => void][]} panels captions, and what draws under them
 */
export function drawPanels(parent, panels) {
  const elements = panels.map(([caption]) => {
    const figure = parent.appendChild(Object.assign(document.createElement("figure"), { className: "panel" }));
    figure.appendChild(document.createElement("figcaption")).textContent = caption;
    return figure.appendChild(Object.assign(document.createElement("div"), { className: "chart" }));
  });
  panels.forEach(([, fill], at) => fill(elements[at]));
}

/**
 * Each class's curve over `time_s`, with its 95% band.
 * @param {Row[]} rows
 * @param {Look[]} looks
 * @param {string} key
 * @returns {object[]}
 */
export function curves(rows, looks, key) {
  return byClass(rows, looks).flatMap(([{ name, colour, dash }, own]) => {
    const known = own.filter((row) => row.lower !== null);
    const outline = { x: column([...known, ...known.toReversed()], "time_s"), y: [...column(known, "upper"), ...column(known, "lower").reverse()] };
    return [
      { ...outline, mode: "lines", fill: "toself", fillcolor: `${colour}2e`, line: { width: 0 }, hoverinfo: "skip", showlegend: false },
      { x: column(own, "time_s"), y: column(own, key), name, mode: "lines", line: { color: colour, dash }, yhoverformat: ".1f" },
    ];
  });
}

/**
 * @param {Row[]} rows
 * @param {[string, string, string]} keys of x, y and the value
 * @param {number} limit the value at either end of the colours
 * @returns {object}
 */
export function heatMap(rows, [x, y, z], limit) {
  const colorscale = [[0, COLOURS.blue], [0.5, "#fdfbf7"], [1, COLOURS.vermilion]];
  const look = { colorscale, zmin: -limit, zmax: limit, hoverongaps: false, name: "", showscale: false };
  // Plotly's colour bar, and its cells unless they have a gap, need inline styles, which the site forbids.
  return { type: "heatmap", ygap: 0.001, x: column(rows, x), y: column(rows, y), z: column(rows, z), ...look };
}
