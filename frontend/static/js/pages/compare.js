import { SCORE_AXIS, ensembleTraces, smoothingControl } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { COLOURS } from "../lib/plots.js";
import { TimeChart } from "../lib/time-chart.js";

const { comparison: url, axis, style } = document.getElementById("comparison").dataset;
const chart = new TimeChart(document.getElementById("chart"), null);
const refresh = latestOnly(() => getJson(url, { smooth_s: smoothing() }), show, chart.element);
const smoothing = smoothingControl(refresh);

/**
 * @param {{first_name: string, second_name: string, curves: Record<string, import("../lib/curves.js").Ensemble>}} comparison
 * @returns {Promise<void>}
 */
function show({ first_name, second_name, curves }) {
  const [firstBand, first] = ensembleTraces(curves.first, first_name, COLOURS.vermilion);
  const [secondBand, second] = ensembleTraces(curves.second, second_name);
  first.line.dash = "dot";
  const below = ensembleTraces(curves.difference, "Difference", COLOURS.ink).map((trace) => ({ ...trace, yaxis: "y2" }));
  const unnamed = [firstBand, secondBand, ...below].map((trace) => ({ ...trace, showlegend: false }));
  const layout = { yaxis: { ...valueAxis(curves), domain: [0.4, 1] }, yaxis2: differenceAxis(curves.difference) };
  return chart.draw([...unnamed, first, second], Math.max(curves.first.n.length, curves.second.n.length), layout);
}

/**
 * @param {Record<string, import("../lib/curves.js").Ensemble>} curves
 * @returns {object} the score's axis, or a lane's
 */
function valueAxis({ first, second }) {
  if (!axis) return SCORE_AXIS;
  const most = [first, second].flatMap((each) => [...each.mean, ...each.lower, ...each.upper]).reduce((a, b) => Math.max(a, Math.abs(b)), 0.1);
  const top = Math.ceil(10 * most) / 10;
  const tickvals = style === "change" ? [-top, 0, top] : [0, top / 2, top];
  return { title: { text: axis }, range: [tickvals[0], top], tickvals, ticktext: tickvals.map((value) => Math.round(100 * value)), fixedrange: true };
}

/**
 * @param {import("../lib/curves.js").Ensemble} difference
 * @returns {object} an axis around zero that holds the band
 */
function differenceAxis({ mean, lower, upper }) {
  const largest = [...mean, ...lower, ...upper].reduce((most, value) => Math.max(most, Math.abs(value)), 0.1);
  const points = 10 * Math.ceil(10 * largest);
  const ticks = { tickvals: [-points / 100, 0, points / 100], ticktext: [`−${points}`, "0", `+${points}`] };
  const zero = { zeroline: true, zerolinecolor: COLOURS.muted };
  return { title: { text: "Difference" }, domain: [0, 0.32], range: [-points / 90, points / 90], fixedrange: true, ...ticks, ...zero };
}

refresh();
