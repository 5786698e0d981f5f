/** The lanes on a timeline. Where there is no score, the leading one takes the curve's place. */

import { TONES, smoothingControl, spanShape } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { laneAxis, laneTraces, laneValue } from "../lib/lane-figure.js";
import { seekWith } from "../lib/scrubbing.js";
import { timeline } from "../lib/timeline.js";
import { TrackChart } from "../lib/track-chart.js";

/** @typedef {import("../lib/lane-figure.js").Lane} Lane */

const BAND = "A pale band is where the average likely lies (its 95% interval). Each lane has its own scale, and its number is the value at the playhead.";

const [holder, leading] = ["lanes", "leading-lane"].map((id) => document.getElementById(id));
const isAudience = "group" in holder.dataset;
const found = JSON.parse(document.getElementById("found")?.textContent ?? "[]");
/** @type {Map<string, {lane: Lane, chart: TrackChart}>} */
const tracks = new Map();
const refresh = latestOnly(load, show, holder);
const smoothing = smoothingControl(refresh);

/** @returns {Promise<{lanes: Lane[]}>} */
function load() {
  const { url, group } = holder.dataset;
  return getJson(url, { smooth_s: smoothing(), ...(group && { group }) });
}

/** @param {{lanes: Lane[]}} answer */
async function show({ lanes }) {
  const first = leading && (lanes.find((lane) => lane.key === leading.dataset.lane) ?? lanes.find((lane) => !lane.never) ?? lanes[0]);
  const others = lanes.filter((lane) => lane !== first);
  holder.hidden = !others.some((lane) => isAudience || !lane.never);
  holder.querySelector(".never").textContent = isAudience ? others.map((lane) => lane.never).filter(Boolean).join(" ") : "";
  const drawn = [first, ...others.filter((lane) => !lane.never)].filter(Boolean);
  for (const lane of drawn) tracks.set(lane.key, { lane, chart: tracks.get(lane.key)?.chart ?? addChart(lane, lane === first) });
  for (const lane of drawn) {
    const shapes = found.filter((each) => each.lane === lane.key).map((each) => spanShape(each.start_s, each.end_s, `${TONES[each.tone]}26`));
    await tracks.get(lane.key).chart.draw(laneTraces(lane, lane === first), { yaxis: laneAxis(lane, lane === first), shapes });
  }
  readOut();
}

/**
 * @param {Lane} lane
 * @param {boolean} isLeading
 * @returns {TrackChart}
 */
function addChart({ key, title, style, unit, help, lines }, isLeading) {
  const track = isLeading ? leading : holder.querySelector("template").content.firstElementChild.cloneNode(true);
  const [why, because] = [".why", ".because"].map((part) => track.querySelector(part));
  track.classList.toggle("several", lines.length > 1);
  track.dataset.lane = key;
  Object.assign(track.querySelector(".name"), { textContent: title, title });
  const hasBand = isAudience && style !== "shares" && key !== "retention";
  Object.assign(because, { id: `about-${key}`, textContent: [help, unit.length > 1 && `In ${unit}.`, hasBand && BAND].filter(Boolean).join(" ") });
  Object.assign(why, { ariaLabel: `About ${title}` }).setAttribute("popovertarget", because.id);
  if (!isLeading) holder.querySelector(".never").before(track);
  seekWith(track.querySelector(".chart"), title, isLeading);
  return new TrackChart(track.querySelector(".chart"));
}

function readOut() {
  for (const { lane, chart } of tracks.values()) {
    const places = chart.element.parentElement.querySelectorAll(lane.lines.length > 1 ? ".keys b" : ".meter");
    places.forEach((place, index) => (place.textContent = laneValue(lane, lane.lines[index], timeline.time)));
  }
}

// On a phone they would push the video off the screen.
const wide = matchMedia("(min-width: 801px)");
holder.open = wide.matches;
wide.addEventListener("change", () => (holder.open = wide.matches));
timeline.addEventListener("point", readOut);
refresh();
