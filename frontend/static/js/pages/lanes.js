/** The lanes under a curve. They share its time axis and its smoothing. */

import { TONES, spanShape } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { COLOURS, band, clock, perSecond, plainLabel } from "../lib/plots.js";
import { TimeChart } from "../lib/time-chart.js";

/**
 * @typedef {import("../lib/curves.js").Ensemble & {name: string}} Line
 * @typedef {{key: string, title: string, style: string, unit: string, help: string, never: string, lines: Line[]}} Lane
 */

// Okabe and Ito's colours, which colour-blind readers can tell apart. Hatching takes over after them.
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#55616f"];
const HATCHES = ["", "/", ".", "x"];
const AGREEMENT = ["#d55e00", "#d5dae0", "#0072b2"];

const holder = document.getElementById("lanes");
const [player, slider] = ["player", "smoothing"].map((id) => document.getElementById(id));
const found = JSON.parse(document.getElementById("found")?.textContent ?? "[]");
const charts = new Map();
const refresh = latestOnly(load, show, holder);

/** @returns {Promise<{lanes: Lane[]}>} */
function load() {
  const { url, group } = holder.dataset;
  return getJson(url, { smooth_s: slider?.value ?? 3, ...(group && { group }) });
}

/** @param {{lanes: Lane[]}} answer */
async function show({ lanes }) {
  holder.hidden = !lanes.length;
  const never = "group" in holder.dataset ? lanes.map((lane) => lane.never) : [];
  holder.querySelector(".never").textContent = never.filter(Boolean).join(" ");
  for (const lane of lanes.filter((lane) => !lane.never)) {
    if (!charts.has(lane.key)) charts.set(lane.key, addChart(lane));
    const traces = lane.lines.flatMap((line, place) => (lane.style === "shares" ? layer : curve)(lane, line, place));
    const shapes = found.filter((each) => each.lane === lane.key).map((each) => spanShape(each.start_s, each.end_s, `${TONES[each.tone].colour}2e`));
    const layout = { yaxis: axis(lane), shapes, showlegend: lane.lines.length > 1, hovermode: "x unified" };
    await charts.get(lane.key).draw(traces, lane.lines[0].n.length, layout);
  }
}

/**
 * @param {Lane} lane
 * @returns {TimeChart}
 */
function addChart({ key, title, style, unit, help, lines }) {
  const section = holder.querySelector("template").content.firstElementChild.cloneNode(true);
  section.classList.add(style);
  section.dataset.lane = key;
  section.querySelector("h3").textContent = unit.length > 1 ? `${title}, in ${unit}` : title;
  section.querySelector(".help")?.append(help);
  holder.querySelector(".never").before(section);
  const chart = new TimeChart(section.querySelector(".chart"), player, lines.length > 1 ? undefined : 8);
  chart.element.ariaLabel = `${title}. ${chart.element.ariaLabel}`;
  return chart;
}

/**
 * @param {Lane} lane
 * @returns {object}
 */
function axis({ style, unit, lines }) {
  if (style === "change") return { fixedrange: true, zeroline: true, nticks: 4, tickformat: unit === "%" ? ".1~%" : "" };
  const most = lines.flatMap((line) => [...line.mean, ...line.upper]).reduce((a, b) => Math.max(a, b), 0);
  const top = most <= 0.5 && lines.length === 1 ? 0.5 : 1;
  const tickvals = [0, top / 2, top];
  return { fixedrange: true, range: [-0.02 * top, 1.04 * Math.max(top, most)], tickvals, ticktext: tickvals.map((value) => 100 * value + unit) };
}

/**
 * @param {Lane} lane
 * @param {Line} line
 * @returns {object} the name and hover text of a line
 */
function labels({ unit }, { name, mean, n }) {
  const size = (value) => (unit.length > 1 ? `${value?.toFixed(2)} ${unit}` : Math.round(100 * value) + unit);
  const text = mean.map((value, second) => (value === null ? "no data" : `${size(value)} at ${clock(second)}${n[second] ? ` (of ${n[second]})` : ""}`));
  return { name: plainLabel(name), text, hovertemplate: "%{text}" };
}

/**
 * @param {Lane} lane
 * @param {Line} line
 * @param {number} place
 * @returns {object[]} a line with its band
 */
function curve(lane, line, place) {
  const color = lane.lines.length > 1 ? PALETTE[place] : COLOURS.blue;
  const look = { color, width: 2, dash: place ? "dot" : "solid" };
  return [band(line.lower, line.upper, color, { showlegend: false }), perSecond(line.mean, { ...labels(lane, line), line: look })];
}

/**
 * @param {Lane} lane
 * @param {Line} line
 * @param {number} place
 * @returns {object[]} one layer of a stack. A second without viewers stays empty.
 */
function layer(lane, line, place) {
  const fillcolor = (lane.key === "agreement" ? AGREEMENT : PALETTE)[place % PALETTE.length];
  const fillpattern = { shape: HATCHES[Math.floor(place / PALETTE.length) % HATCHES.length], bgcolor: fillcolor, fgcolor: "#fff" };
  const look = { stackgroup: "all", fillcolor, fillpattern, line: { width: 0, shape: "hvh", color: fillcolor } };
  return [perSecond(line.mean.map((share) => share ?? 0), { ...labels(lane, line), ...look })];
}

slider?.addEventListener("change", () => refresh());
refresh();
