import { TRACK_AXIS, edgeLabel, ensembleTraces, scoreLine, smoothingControl, timeMark } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { followWithMeter } from "../lib/meter.js";
import { COLOURS } from "../lib/plots.js";
import { fetchSound, playSpedUp, playTone } from "../lib/soundtrack.js";
import { timeline } from "../lib/timeline.js";
import { TrackChart } from "../lib/track-chart.js";

const urls = document.getElementById("story").dataset;
const { player } = timeline;
const chart = new TrackChart(document.getElementById("chart"));
const load = () => Promise.all([urls.trace, urls.ensemble].map((url) => getJson(url, { smooth_s: smoothing() })));
const refresh = latestOnly(load, show, chart.element.parentElement);
const smoothing = smoothingControl(refresh);
const setMeter = followWithMeter(document.getElementById("meter"));
let curve = [];

/**
 * @param {any[]} answers
 * @returns {Promise<void>}
 */
function show([trace, ensemble]) {
  curve = trace.score;
  setMeter(curve);
  const [band, audience] = ensembleTraces(ensemble);
  const named = [
    audience,
    scoreLine(trace.raw, "Without baseline", { color: COLOURS.ink, width: 1.5, dash: "dot" }),
    scoreLine(trace.score, "With baseline", { color: COLOURS.vermilion, width: 2.5 }),
  ];
  const lines = named.map((each) => ({ ...each, meta: { label: each.name, colour: each.line.color, pattern: each.line.dash && "dotted" } }));
  const notes = [...document.querySelectorAll("#notes li")]
    .map((note, index) => ({ time: Number(note.dataset.time), number: index + 1 }))
    .filter(({ time }) => !Number.isNaN(time));
  const annotations = notes.map(({ time, number }) => ({ ...edgeLabel(time, `Note ${number}`, COLOURS.ink), bgcolor: COLOURS.grid }));
  return chart.draw([band, ...lines], { yaxis: TRACK_AXIS, shapes: notes.map(({ time }) => timeMark(time)), annotations });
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

if (player) connectSound();
refresh();
