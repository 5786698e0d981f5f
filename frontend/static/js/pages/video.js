import { edgeLabel, ensembleTraces, faintTrace, levelLine, smoothingControl, spanShape, viewerStrip } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { followWithMeter, playSpans } from "../lib/playback.js";
import { COLOURS } from "../lib/plots.js";
import { playTone } from "../lib/soundtrack.js";
import { TimeChart } from "../lib/time-chart.js";

const KINDS = {
  peak: { colour: COLOURS.teal, symbol: "▲", edge: "top" },
  dip: { colour: COLOURS.vermilion, symbol: "▼", edge: "bottom" },
};

const page = document.getElementById("ensemble").dataset;
const [overlay, player] = ["overlay", "player"].map((id) => document.getElementById(id));
const chart = new TimeChart(document.getElementById("chart"), player);
const refresh = latestOnly(load, show, chart.element);
const smoothing = smoothingControl(refresh);
const setMeter = player && followWithMeter(document.getElementById("meter"), player);
let curve = [];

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
  const [strip, duration] = [viewerStrip(ensemble), ensemble.n.length];
  curve = ensemble.mean;
  setMeter?.(curve, ensemble.level);
  const lines = [...traces.map((trace) => faintTrace(trace, step_s, traces.length)), ...ensembleTraces(ensemble), levelLine(ensemble.level, duration)];
  return chart.draw([...lines, strip.trace], duration, { ...strip.axes, ...momentMarks() });
}

/** @returns {{shapes: object[], annotations: object[]}} the listed moments, on the chart */
function momentMarks() {
  const moments = [...document.querySelectorAll(".moment")].map(({ dataset }) => ({
    ...KINDS[dataset.kind],
    start: Number(dataset.start),
    end: Number(dataset.end),
  }));
  return {
    shapes: moments.map(({ start, end, colour }) => spanShape(start, end, `${colour}1f`)),
    annotations: moments.map(({ start, end, colour, symbol, edge }, index) =>
      edgeLabel((start + end) / 2, moments.length > 20 ? symbol : `${symbol} ${index + 1}`, colour, edge),
    ),
  };
}

function connectPlayer() {
  let stopTone = null;
  playSpans(player);
  document.getElementById("soundtrack").addEventListener("change", ({ target }) => {
    stopTone?.();
    stopTone = target.value ? playTone(player, () => curve) : null;
  });
  if (page.captions) player.append(Object.assign(document.createElement("track"), { kind: "captions", label: "Captions", src: page.captions }));
}

overlay?.addEventListener("change", () => refresh());
if (player) connectPlayer();
refresh();
