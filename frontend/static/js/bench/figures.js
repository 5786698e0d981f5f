/** Charts of held-out figures. Each function gives Plotly's traces and layout. */

import { COLOURS, plainLabel } from "../lib/plots.js";

/** @typedef {{traces: object[], layout: object, heightPx?: number}} Chart */

const GUIDE = { color: COLOURS.muted, width: 1, dash: "dot" };
const SHARE_AXIS = { range: [-0.02, 1.02], dtick: 0.25 };
const DIAGONAL = { type: "line", x0: 0, y0: 0, x1: 1, y1: 1, line: GUIDE, layer: "below" };
const NAME_PX = 22;

/**
 * @param {number} level
 * @param {string} name
 * @param {object} line
 * @returns {object} a horizontal line with its name in the legend
 */
export function levelShape(level, name, line) {
  return { type: "line", xref: "paper", x0: 0, x1: 1, y0: level, y1: level, line, name, showlegend: Boolean(name) };
}

/**
 * @param {string[]} names
 * @param {string} title
 * @returns {object} an axis with one place for each name, even where two are alike
 */
export function namedAxis(names, title) {
  const ticks = { tickvals: names.map((_, place) => place), ticktext: names.map(plainLabel) };
  return { title: { text: plainLabel(title) }, range: [-0.6, names.length - 0.4], showgrid: false, showticklabels: names.length * NAME_PX <= innerWidth, ...ticks };
}

/**
 * @param {{name: string, false_rate: number[], true_rate: number[]}[]} curves
 * @returns {Chart}
 */
export function roc(curves) {
  const looks = [{ color: COLOURS.vermilion, dash: "dot" }, { color: COLOURS.blue }].slice(-curves.length);
  const hovertemplate = "%{y:.0%} caught at %{x:.0%} false alarms<extra></extra>";
  const traces = curves.map(({ name, false_rate, true_rate }, place) => (
    { mode: "lines", name, x: false_rate, y: true_rate, line: { width: 2.5, ...looks[place] }, hovertemplate }
  ));
  const axis = (text) => ({ ...SHARE_AXIS, tickformat: ".0%", title: { text } });
  return { traces, layout: { xaxis: axis("False alarms"), yaxis: axis("Caught"), shapes: [DIAGONAL], showlegend: curves.length > 1 } };
}

/**
 * @param {{title: string, mean: number, chance: number | null, codes: string[], values: number[]}} figures
 * @returns {Chart}
 */
export function people({ title, mean, chance, codes, values }) {
  const dots = { mode: "markers", y: values, text: codes.map(plainLabel), marker: { color: COLOURS.blue, size: 9 }, showlegend: false };
  const shapes = [levelShape(mean, "Mean", { color: COLOURS.ink, width: 1, dash: "dash" })];
  if (chance) shapes.push(levelShape(chance, "Chance", GUIDE));
  const yaxis = { ...SHARE_AXIS, range: [0, 1.04], title: { text: title } };
  return { traces: [{ ...dots, hovertemplate: "%{text}: %{y:.3f}<extra></extra>" }], layout: { xaxis: namedAxis(codes, "Viewer"), yaxis, shapes, showlegend: true } };
}

/**
 * @param {{names: string[], participants: {participant: string, first_auc: number, second_auc: number}[]}} comparison
 * @returns {Chart}
 */
export function pairs({ names, participants }) {
  const [x, y] = ["first_auc", "second_auc"].map((side) => participants.map((each) => each[side]));
  const range = [Math.min(0.5, ...[...x, ...y].filter((auc) => auc !== null)) - 0.03, 1.03];
  const text = participants.map((each) => plainLabel(each.participant));
  const dots = { mode: "markers", x, y, text, marker: { color: COLOURS.blue, size: 9, opacity: 0.75 } };
  const [xaxis, yaxis] = names.map((name) => ({ range, title: { text: name } }));
  return { traces: [{ ...dots, hovertemplate: "%{text}: %{x:.3f}, then %{y:.3f}<extra></extra>" }], layout: { xaxis, yaxis, shapes: [DIAGONAL] } };
}

/**
 * Names stand over their lines, since beside them they would leave a phone no room.
 * @param {{title: string, nested: number, rows: {text: string, value: number, winner: boolean, interval: number[] | null}[]}} sweep
 * @returns {Chart}
 */
export function ranking({ title, nested, rows }) {
  const reach = (end) => rows.map(({ value, interval }) => Math.abs((interval?.[end] ?? value) - value));
  const dots = {
    mode: "markers",
    x: rows.map((row) => row.value),
    y: rows.map((_, place) => place),
    text: rows.map((row) => plainLabel(row.text)),
    error_x: { array: reach(1), arrayminus: reach(0), color: "#8fb0d6", thickness: 3, width: 0 },
    marker: { size: 11, color: rows.map((row) => (row.winner ? COLOURS.teal : COLOURS.blue)), symbol: rows.map((row) => (row.winner ? "diamond" : "circle")) },
    hovertemplate: "%{text}: %{x:.3f}<extra></extra>",
    showlegend: false,
  };
  const annotations = rows.map(({ text, winner }, place) => (
    { xref: "paper", x: 0, xanchor: "left", y: place, yshift: 14, text: plainLabel(text), font: { size: 12, weight: winner ? 700 : 400 }, showarrow: false }
  ));
  const line = { color: COLOURS.ink, width: 1, dash: "dash" };
  const shapes = [{ type: "line", yref: "paper", y0: 0, y1: 1, x0: nested, x1: nested, line, name: "Nested validation", showlegend: true }];
  const yaxis = { range: [rows.length - 0.5, -0.8], dtick: 1, showticklabels: false };
  return { traces: [dots], layout: { xaxis: { title: { text: title } }, yaxis, annotations, shapes, showlegend: true }, heightPx: 100 + 36 * rows.length };
}

/**
 * @param {{title: string, settings: {name: string, values: {text: string, all: number[], mean: number}[]}[]}} sweep
 * @param {number} part which setting
 * @returns {Chart}
 */
export function effects({ title, settings }, part) {
  const { name, values } = settings[part];
  const every = settings.flatMap((setting) => setting.values.flatMap((value) => value.all));
  const range = [Math.min(...every) - 0.02, Math.max(...every) + 0.02];
  const x = values.flatMap((value, place) => value.all.map(() => place));
  const combinations = { mode: "markers", x, y: values.flatMap((value) => value.all), marker: { color: COLOURS.muted, size: 5, opacity: 0.5 }, hoverinfo: "skip" };
  const means = { mode: "lines+markers", y: values.map((value) => value.mean), marker: { color: COLOURS.blue, size: 10 }, hovertemplate: "%{y:.3f}<extra></extra>" };
  return { traces: [combinations, means], layout: { xaxis: namedAxis(values.map((value) => value.text), name), yaxis: { range, title: { text: title } } } };
}
