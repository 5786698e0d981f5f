import { TRACK_AXIS, ensembleTraces, timeMark } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { perSecond } from "../lib/plots.js";
import { drag } from "../lib/scrubbing.js";
import { place, timeline } from "../lib/timeline.js";
import { TrackChart } from "../lib/track-chart.js";

const SNAP_PX = 8;

const { cuts_s, segments } = JSON.parse(document.getElementById("timeline").textContent);
const { player } = timeline;
const fields = document.getElementById("segment-form").elements;
const chart = new TrackChart(document.getElementById("chart"));
const edges = [0, timeline.duration, ...cuts_s, ...segments.flatMap((each) => [each.start_s, each.end_s])];
const draft = chart.element.appendChild(Object.assign(document.createElement("div"), { className: "draft", hidden: true }));

/**
 * @param {import("../lib/curves.js").Ensemble | null} ensemble
 * @returns {Promise<void>}
 */
function show(ensemble) {
  const layout = { yaxis: { ...TRACK_AXIS, visible: Boolean(ensemble) }, shapes: cuts_s.map(timeMark) };
  return chart.draw(ensemble ? ensembleTraces(ensemble) : [perSecond([null])], layout);
}

/**
 * @param {string} text such as 83.5 or 1:23,5
 * @returns {number} NaN if it is no time
 */
function parseSeconds(text) {
  return text.split(":").reduce((total, part) => 60 * total + parseFloat(part.replace(",", ".")), 0);
}

function showDraft() {
  const [start, end] = [fields.start_s, fields.end_s].map((field) => Math.min(Math.max(parseSeconds(field.value), 0), timeline.duration));
  draft.hidden = !(start < end);
  place(draft, start, end);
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
  const time = timeline.timeAt(clientX);
  const nearest = edges.reduce((a, b) => (Math.abs(b - time) < Math.abs(a - time) ? b : a));
  return Math.abs(nearest - time) * timeline.pxPerSecond <= SNAP_PX ? nearest : Math.round(time * 10) / 10;
}

/** @param {PointerEvent} down */
function startDrawing(down) {
  if (down.button) return;
  const onRelease = (hasMoved) => {
    if (hasMoved) fields.namedItem("name").focus({ preventScroll: true });
    else if (player) timeline.seek(timeline.timeAt(down.clientX));
  };
  drag(down, (clientX) => setSpan([snapped(down.clientX), snapped(clientX)]), onRelease);
}

chart.element.addEventListener("pointerdown", startDrawing);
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

const url = document.getElementById("editor").dataset.ensemble;
showDraft();
latestOnly(async () => url && getJson(url, { smooth_s: 3 }), show, chart.element.parentElement)();
