/** The audience's curve. An audience without a score has only lanes, which draw themselves. */

import { TONES, ensembleTraces, faintTrace, levelLine, smoothingControl, spanShape, viewerStrip } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { followWithMeter } from "../lib/meter.js";
import { playTone } from "../lib/soundtrack.js";
import { timeline } from "../lib/timeline.js";
import { TrackChart } from "../lib/track-chart.js";

const page = document.getElementById("ensemble").dataset;
const [overlay, soundtrack] = ["overlay", "soundtrack"].map((id) => document.getElementById(id));
const chart = new TrackChart(document.getElementById("chart"));
const refresh = latestOnly(load, show, chart.element.parentElement);
const smoothing = smoothingControl(refresh);
const setMeter = followWithMeter(document.getElementById("meter"));
let shown = { mean: [], n: [] };
let stopTone = null;

/** @returns {Promise<any[]>} */
function load() {
  const query = { smooth_s: smoothing(), group: page.group };
  return Promise.all([getJson(page.ensemble, query), overlay?.checked ? getJson(page.traces, query) : { traces: [] }]);
}

/**
 * @param {any[]} answers
 * @returns {Promise<void>}
 */
function show([ensemble, { traces, step_s }]) {
  const strip = viewerStrip(ensemble);
  shown = ensemble;
  setMeter(ensemble.mean);
  const lines = [...traces.map((trace) => faintTrace(trace, step_s, traces.length)), ...ensembleTraces(ensemble), levelLine(ensemble.level, ensemble.n.length)];
  const marks = [...document.querySelectorAll(".marks [data-lane='']")].map((mark) => mark.dataset);
  const shapes = marks.map(({ start, end, tone }) => spanShape(Number(start), Number(end), `${TONES[tone]}1f`));
  return chart.draw([...lines, strip.trace], { ...strip.axes, shapes });
}

timeline.remarks.unshift((time) => {
  const n = shown.n[Math.floor(time)];
  return n ? `${n} viewer${n === 1 ? "" : "s"} scored here` : "";
});
soundtrack?.addEventListener("change", () => {
  stopTone?.();
  stopTone = soundtrack.value ? playTone(timeline.player, () => shown.mean) : null;
});
overlay?.addEventListener("change", () => refresh());
refresh();
