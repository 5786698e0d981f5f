import { SCORE_AXIS, TONES, ensembleTraces, spanShape } from "../lib/curves.js";
import { pairPlayers, spanOf } from "../lib/player-pair.js";
import { COLOURS } from "../lib/plots.js";
import { TimeChart } from "../lib/time-chart.js";

const { curves = {}, names = {}, axis, style } = JSON.parse(document.getElementById("drawing").textContent) ?? {};
const players = pairPlayers();
const sides = [...document.querySelectorAll("[data-side]:has(.chart)")];
const LOOKS = { old: { colour: COLOURS.muted, dash: "dot" }, new: { colour: COLOURS.blue, dash: "solid" } };

/**
 * @param {string} key `old` or `new`
 * @param {boolean} together whether the other side's curve is in the same chart
 * @returns {object[]} that side's band and mean, if it has a curve
 */
function tracesOf(key, together) {
  if (!curves[key]) return [];
  const [band, mean] = ensembleTraces(curves[key], names[key], LOOKS[key].colour);
  if (together) mean.line.dash = LOOKS[key].dash;
  return [{ ...band, showlegend: false }, mean];
}

/**
 * A side's own curve is its seek bar. Two groups share a player, and so a chart.
 * @param {HTMLElement} side
 */
function drawSide(side) {
  const [key, together] = [side.dataset.side, sides.length === 1 && Boolean(curves.old && curves.new)];
  const chart = new TimeChart(side.querySelector(".chart"), players.get(key) ?? null, together ? undefined : 8);
  chart.element.ariaLabel = `${side.querySelector("h3 span")?.textContent ?? "Both groups"}: ${chart.element.ariaLabel}`;
  const clear = [...document.querySelectorAll(".differences > li")].filter((row) => row.dataset.tone);
  const shapes = clear.map((row) => spanShape(...spanOf(row, key), `${key === "old" ? COLOURS.muted : TONES[row.dataset.tone]}22`));
  const traces = (together ? ["old", "new"] : [key]).flatMap((each) => tracesOf(each, together));
  const annotations = traces.length ? [] : [{ text: "No curve yet", xref: "paper", yref: "paper", showarrow: false, font: { color: COLOURS.muted } }];
  chart.draw(traces, Number(side.dataset.duration), { yaxis: { ...valueAxis(), visible: traces.length > 0 }, shapes, annotations, showlegend: together });
}

function drawDifference() {
  const below = ensembleTraces(curves.difference, "Difference", COLOURS.ink).map((trace) => ({ ...trace, yaxis: "y2", showlegend: false }));
  const layout = { yaxis: { ...valueAxis(), domain: [0.4, 1] }, yaxis2: differenceAxis(curves.difference) };
  const duration = Math.max(curves.old.n.length, curves.new.n.length);
  new TimeChart(document.getElementById("chart"), null).draw([...tracesOf("old", true), ...tracesOf("new", true), ...below], duration, layout);
}

/**
 * @param {...(import("../lib/curves.js").Ensemble | undefined)} ensembles
 * @returns {number} the next tenth above any of their bands
 */
function reach(...ensembles) {
  const values = ensembles.filter(Boolean).flatMap((each) => [...each.mean, ...each.lower, ...each.upper]);
  return Math.ceil(10 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0.1)) / 10;
}

/** @returns {object} the score's axis, or a lane's, which is the same for both sides */
function valueAxis() {
  if (!axis) return { ...SCORE_AXIS, title: { ...SCORE_AXIS.title, font: { size: 12 } }, tickvals: [0, 0.5, 1], ticktext: ["0", "50", "100"] };
  const top = reach(curves.old, curves.new);
  const tickvals = style === "change" ? [-top, 0, top] : [0, top / 2, top];
  return { title: { text: axis, font: { size: 12 } }, range: [tickvals[0], 1.02 * top], tickvals, ticktext: tickvals.map((value) => Math.round(100 * value)), fixedrange: true };
}

/**
 * @param {import("../lib/curves.js").Ensemble} difference
 * @returns {object} an axis around zero that holds the band
 */
function differenceAxis(difference) {
  const points = Math.round(100 * reach(difference));
  const ticks = { tickvals: [-points / 100, 0, points / 100], ticktext: [`−${points}`, "0", `+${points}`] };
  const zero = { zeroline: true, zerolinecolor: COLOURS.muted };
  return { title: { text: "Difference" }, domain: [0, 0.32], range: [-points / 90, points / 90], fixedrange: true, ...ticks, ...zero };
}

sides.forEach(drawSide);
document.getElementById("numbers")?.addEventListener("toggle", drawDifference, { once: true });
