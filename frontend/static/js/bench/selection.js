/** Charts of the two selection tools. */

import { COLOURS, plainLabel } from "../lib/plots.js";
import { levelShape, namedAxis } from "./figures.js";

const INTERVAL_LOOKS = [
  { color: COLOURS.teal, symbol: "square" },
  { color: COLOURS.blue, symbol: "circle" },
  { color: COLOURS.muted, symbol: "triangle-up" },
];

/**
 * @param {{noise_intervals_s: number[], low_uv: number, high_uv: number, recordings: object[]}} report
 * @returns {import("./figures.js").Chart}
 */
export function thresholds({ noise_intervals_s, low_uv, high_uv, recordings }) {
  const text = recordings.map((each) => `${plainLabel(each.participant)}, ${each.date.slice(0, 10)}`);
  const traces = noise_intervals_s.flatMap((interval, place) => ["high_uv", "low_uv"].map((side) => ({
    mode: "lines+markers",
    name: `Every ${interval} s`,
    legendgroup: `Every ${interval} s`,
    showlegend: side === "high_uv",
    y: recordings.map((each) => each[side][place]),
    text,
    marker: { size: 6, ...INTERVAL_LOOKS[place] },
    line: { width: interval === 1 ? 2 : 1 },
    hovertemplate: "%{text}: %{y:.1f} µV<extra></extra>",
  })));
  const outliers = recordings.flatMap((each, place) => (each.outlier ? [place] : [])).map((place, count) => (
    { type: "rect", x0: place - 0.4, x1: place + 0.4, yref: "paper", y0: 0, y1: 1, fillcolor: `${COLOURS.vermilion}33`, line: { width: 0 }, layer: "below", name: "Outlier", showlegend: !count }
  ));
  const dashed = { color: COLOURS.ink, width: 1, dash: "dash" };
  const shapes = [levelShape(high_uv, "Proposal", dashed), levelShape(low_uv, "", dashed), ...outliers];
  const xaxis = namedAxis(recordings.map((each) => each.participant), "Recordings, earliest first");
  return { traces, layout: { xaxis, yaxis: { title: { text: "Threshold (µV)" } }, shapes, showlegend: true } };
}

/**
 * @param {{wavelets: string[], levels: number[], bands: {grid: number[][], wavelet: string, level: number}[]}} report
 * @param {number} part which band
 * @returns {import("./figures.js").Chart}
 */
export function wavelets({ wavelets: names, levels, bands }, part) {
  const { grid, wavelet, level } = bands[part];
  // Plotly's colour bar needs an inline style, which the site's policy blocks: the axis names the range.
  const cells = { type: "heatmap", x: levels, y: names, z: grid, xgap: 1, ygap: 1, colorscale: [[0, "#f1f5fa"], [1, "#174a85"]], zmin: 0, showscale: false };
  const ring = { mode: "markers", x: [level], y: [wavelet], marker: { symbol: "circle", size: 12, color: "#fff", line: { color: COLOURS.vermilion, width: 3 } }, hoverinfo: "skip" };
  const xaxis = { title: { text: `Level (largest: ${Math.max(...grid.flat()).toPrecision(3)} µV)` }, dtick: 1, range: [0.5, levels.length + 0.5], showgrid: false };
  const yaxis = { dtick: 1, range: [names.length - 0.5, -0.5], tickfont: { size: 11 }, showgrid: false };
  return { traces: [{ ...cells, hovertemplate: "%{y}, level %{x}: %{z:.1f} µV<extra></extra>" }, ring], layout: { xaxis, yaxis } };
}
