import { ensembleTraces, faintTrace, smoothingControl, viewerStrip } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { TimeChart } from "../lib/time-chart.js";

const urls = document.getElementById("ensemble").dataset;
const overlay = document.getElementById("overlay");
const chart = new TimeChart(document.getElementById("chart"), document.getElementById("player"));
const refresh = latestOnly(load, show, chart.element);
const smoothing = smoothingControl(refresh);

/** @returns {Promise<any[]>} */
function load() {
  const query = { smooth_s: smoothing() };
  return Promise.all([getJson(urls.ensemble, query), overlay?.checked ? getJson(urls.traces, query) : { traces: [] }]);
}

/**
 * @param {any[]} answers
 * @returns {Promise<void>}
 */
function show([ensemble, { traces }]) {
  const strip = viewerStrip(ensemble);
  return chart.draw([...traces.map(faintTrace), ...ensembleTraces(ensemble), strip.trace], ensemble.n.length, strip.axes);
}

overlay?.addEventListener("change", () => refresh());
refresh();
