import { TONES, edgeLabel, ensembleTraces, faintTrace, levelLine, smoothingControl, spanShape, viewerStrip } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { followWithMeter, playSpans } from "../lib/playback.js";
import { playTone } from "../lib/soundtrack.js";
import { TimeChart } from "../lib/time-chart.js";

const page = document.getElementById("ensemble").dataset;
const [overlay, player, meter, holder] = ["overlay", "player", "meter", "chart"].map((id) => document.getElementById(id));
// An audience without a score has only lanes, which draw themselves.
const chart = holder && new TimeChart(holder, player);
const refresh = chart ? latestOnly(load, show, holder) : () => {};
const smoothing = smoothingControl(refresh);
const setMeter = meter && followWithMeter(meter, player);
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
  const listed = [...document.querySelectorAll(".moment")].map(({ dataset }, index) => ({
    ...TONES[dataset.kind],
    lane: dataset.lane,
    number: index + 1,
    start: Number(dataset.start),
    end: Number(dataset.end),
  }));
  const moments = listed.filter(({ lane }) => !lane);
  return {
    shapes: moments.map(({ start, end, colour }) => spanShape(start, end, `${colour}1f`)),
    annotations: moments.map(({ start, end, colour, symbol, edge, number }) =>
      edgeLabel((start + end) / 2, moments.length > 20 ? symbol : `${symbol} ${number}`, colour, edge),
    ),
  };
}

function connectPlayer() {
  let stopTone = null;
  playSpans(player);
  document.getElementById("soundtrack")?.addEventListener("change", ({ target }) => {
    stopTone?.();
    stopTone = target.value ? playTone(player, () => curve) : null;
  });
  if (page.captions) player.append(Object.assign(document.createElement("track"), { kind: "captions", label: "Captions", src: page.captions }));
}

overlay?.addEventListener("change", () => refresh());
if (player) connectPlayer();
refresh();
