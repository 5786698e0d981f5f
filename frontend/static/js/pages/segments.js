import { SCORE_AXIS, ensembleTraces, spanShape, timeMark } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { playSpans } from "../lib/playback.js";
import { COLOURS, perSecond, plainLabel } from "../lib/plots.js";
import { MARGIN, TimeChart } from "../lib/time-chart.js";

const SNAP_PX = 8;
const PX_A_LETTER = 7.5;

const timeline = JSON.parse(document.getElementById("timeline").textContent);
const player = document.getElementById("player");
const fields = document.getElementById("segment-form").elements;
const chart = new TimeChart(document.getElementById("chart"), player);
const edges = [0, timeline.duration_s, ...timeline.cuts_s, ...timeline.segments.flatMap((each) => [each.start_s, each.end_s])];
const draft = chart.element.appendChild(Object.assign(document.createElement("div"), { className: "draft", hidden: true }));

/** @returns {number} */
const pxPerSecond = () => (chart.element.clientWidth - MARGIN.l - MARGIN.r) / timeline.duration_s;

/**
 * @param {import("../lib/curves.js").Ensemble | null} ensemble
 * @returns {Promise<void>}
 */
function show(ensemble) {
  const spans = timeline.segments.map((segment, index) => {
    const room = Math.floor(((segment.end_s - segment.start_s) * pxPerSecond()) / PX_A_LETTER);
    const name = segment.name.length <= room ? segment.name : room > 3 ? `${segment.name.slice(0, room - 1)}…` : "";
    const label = { text: plainLabel(name), textposition: "top center", font: { size: 12 } };
    return { ...spanShape(segment.start_s, segment.end_s, `${COLOURS.muted}${index % 2 ? "12" : "24"}`), label };
  });
  const layout = { yaxis: { ...SCORE_AXIS, visible: Boolean(ensemble) }, showlegend: false, shapes: [...spans, ...timeline.cuts_s.map(timeMark)] };
  return chart.draw(ensemble ? ensembleTraces(ensemble) : [perSecond([null])], timeline.duration_s, layout);
}

/**
 * @param {string} text such as 83.5 or 1:23,5
 * @returns {number} NaN if it is no time
 */
function parseSeconds(text) {
  return text.split(":").reduce((total, part) => 60 * total + parseFloat(part.replace(",", ".")), 0);
}

function showDraft() {
  const [start, end] = [fields.start_s, fields.end_s].map((field) => Math.min(Math.max(parseSeconds(field.value), 0), timeline.duration_s));
  draft.hidden = !(start < end);
  const [left, width] = [MARGIN.l + start * pxPerSecond(), (end - start) * pxPerSecond()];
  Object.assign(draft.style, { top: `${MARGIN.t}px`, bottom: `${MARGIN.b}px`, left: `${left}px`, width: `${width}px` });
}

/** @param {number[]} times the two edges, in any order */
function setSpan(times) {
  [fields.start_s.value, fields.end_s.value] = times.toSorted((a, b) => a - b);
  showDraft();
}

/**
 * @param {number} clientX
 * @returns {number} the time under the pointer, or a cut or an edge close to it
 */
function snapped(clientX) {
  const time = Math.min(Math.max(chart.timeAt(clientX), 0), timeline.duration_s);
  const nearest = edges.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));
  return Math.abs(nearest - time) * pxPerSecond() <= SNAP_PX ? nearest : Math.round(time * 10) / 10;
}

/** @param {PointerEvent} down */
function startDrawing(down) {
  if (!chart.plot.layout || down.button) return;
  const dragging = new AbortController();
  let moved = false;
  const listen = (type, listener) => chart.element.addEventListener(type, listener, { signal: dragging.signal });
  chart.element.setPointerCapture(down.pointerId);
  listen("pointermove", ({ clientX }) => {
    moved ||= Math.abs(clientX - down.clientX) > 4;
    if (moved) setSpan([snapped(down.clientX), snapped(clientX)]);
  });
  listen("lostpointercapture", () => {
    dragging.abort();
    if (moved) fields.namedItem("name").focus({ preventScroll: true });
  });
}

chart.element.addEventListener("pointerdown", startDrawing);
chart.element.addEventListener("viewchange", showDraft);
[fields.start_s, fields.end_s].forEach((field) => field.addEventListener("input", showDraft));
for (const button of document.querySelectorAll("[data-now]")) {
  button.addEventListener("click", () => {
    fields[button.dataset.now].value = Math.round(player.currentTime * 10) / 10;
    showDraft();
  });
}
for (const button of document.querySelectorAll(".chips button")) {
  button.addEventListener("click", () => {
    setSpan([Number(button.dataset.start), Number(button.dataset.end)]);
    player.currentTime = Number(button.dataset.start);
    fields.namedItem("name").focus();
  });
}
if (player) playSpans(player);

const url = document.getElementById("editor").dataset.ensemble;
const ensemble = url ? getJson(url, { smooth_s: 3 }) : null;
const refresh = latestOnly(async () => ensemble, show, chart.element);
addEventListener("resize", () => refresh());
refresh();
