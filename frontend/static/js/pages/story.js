import { SCORE_AXIS, edgeLabel, ensembleTraces, scoreLine, smoothingControl, timeMark } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { followWithMeter } from "../lib/playback.js";
import { COLOURS } from "../lib/plots.js";
import { fetchSound, playSpedUp, playTone } from "../lib/soundtrack.js";
import { MARGIN, TimeChart } from "../lib/time-chart.js";

const COLUMNS = 120; // As in results.css.
const NARROWEST_WORDS_PX = 150;

const urls = document.getElementById("story").dataset;
const [player, words] = ["player", "words"].map((id) => document.getElementById(id));
const chart = new TimeChart(document.getElementById("chart"), player);
const load = () => Promise.all([urls.trace, urls.ensemble].map((url) => getJson(url, { smooth_s: smoothing() })));
const refresh = latestOnly(load, show, chart.element);
const smoothing = smoothingControl(refresh);
const setMeter = player && followWithMeter(document.getElementById("meter"), player);
let curve = [];

/**
 * @param {any[]} answers
 * @returns {Promise<void>}
 */
function show([trace, ensemble]) {
  curve = trace.score;
  setMeter?.(curve, 0.5);
  const [band, audience] = ensembleTraces(ensemble);
  const lines = [
    { ...band, showlegend: false },
    audience,
    scoreLine(trace.raw, "Without baseline", { color: COLOURS.ink, width: 1.5, dash: "dot" }),
    scoreLine(trace.score, "With baseline", { color: COLOURS.vermilion, width: 2.5 }),
  ];
  const notes = [...document.querySelectorAll("#notes li")]
    .map((note, index) => ({ time: Number(note.dataset.time), number: index + 1 }))
    .filter(({ time }) => !Number.isNaN(time));
  const annotations = notes.map(({ time, number }) => ({ ...edgeLabel(time, `Note ${number}`, COLOURS.ink), bgcolor: COLOURS.grid }));
  return chart.draw(lines, curve.length, { yaxis: SCORE_AXIS, shapes: notes.map(({ time }) => timeMark(time)), annotations });
}

/** Sets each answer under the part of the chart that it describes, wide enough to read. */
function alignWords() {
  const [from, to] = chart.range;
  words.classList.add("aligned");
  Object.assign(words.style, { marginLeft: `${MARGIN.l}px`, marginRight: `${MARGIN.r}px` });
  const column = (time) => Math.round(COLUMNS * Math.min(Math.max((time - from) / (to - from), 0), 1));
  const narrowest = Math.min(COLUMNS, Math.ceil((COLUMNS * NARROWEST_WORDS_PX) / words.clientWidth));
  for (const item of words.querySelectorAll("[data-start]")) {
    const [start, end] = [column(Number(item.dataset.start)), column(Number(item.dataset.end))];
    const width = Math.max(end - start, narrowest);
    const first = Math.min(start, COLUMNS - width);
    item.style.gridColumn = `${first + 1} / span ${width}`;
    const bracket = { marginLeft: `${(100 * (start - first)) / width}%`, width: `calc(${(100 * (end - start)) / width}% - 4px)` };
    Object.assign(item.querySelector(".bracket").style, bracket);
  }
}

function connectSound() {
  const [choice, speed] = ["soundtrack", "speed"].map((id) => document.getElementById(id));
  let stop = null;
  const isEeg = () => ["raw", "rebuilt"].includes(choice.value);
  const loadSound = async () => isEeg() && fetchSound(`${urls.audio}?speed=${speed.value}&rebuilt=${choice.value === "rebuilt"}`);
  const start = (sound) => {
    if (sound) stop = playSpedUp(player, sound, Number(speed.value));
    else if (choice.value) stop = playTone(player, () => curve);
  };
  const swap = latestOnly(loadSound, start, choice);
  for (const control of [choice, speed]) {
    control.addEventListener("change", () => {
      stop?.();
      stop = null;
      swap();
      for (const link of document.querySelectorAll("[data-sped]")) {
        const address = new URL(link.href);
        address.searchParams.set("speed", speed.value);
        link.href = address.href;
      }
    });
  }
}

if (words) chart.element.addEventListener("viewchange", alignWords);
if (player) connectSound();
refresh();
