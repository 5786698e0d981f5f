/** The observer's page: signal, contact, progress, the current score and notes. */

import { Refusal, getJson, pause } from "../lib/http.js";
import { clock } from "../lib/plots.js";
import { showSensors } from "../live/contact.js";
import { takeNotes } from "../live/notes.js";
import { drawSignal } from "../live/scope.js";
import { byId, say } from "../live/screen.js";

const SHOWN_S = 6;
const { visit } = byId("live").dataset;
const url = `/api/v1/visits/${visit}/`;
let over = false;

/** @param {Record<string, any>} live */
function showLive(live) {
  over = !["before", "viewing"].includes(live.step);
  byId("live").classList.toggle("over", over);
  byId("live").classList.toggle("sensorless", live.wears === "none");
  byId("scope").hidden = live.wears === "heart-rate strap";
  say("warning", live.warning);
  say("stage", live.stage[0].toUpperCase() + live.stage.slice(1));
  say("position", live.video_s === null ? "–" : clock(live.video_s));
  say("advice", live.advice);
  byId("progress").value = live.video_s ?? 0;
  showSensors(byId("sensors"), live.sensors);
  drawSignal(byId("scope"), live.signal_uv, SHOWN_S * live.rate_hz);
}

/** @param {{score: number | null, state: string | null}} now */
function showScore({ score, state }) {
  say("score", score === null ? "–" : String(Math.round(100 * score)));
  say("state", state ? `Likeliest state: ${state}` : "");
}

async function followScore() {
  for (; !over; await pause(2000)) showScore(await getJson(`${url}score/`).catch(() => ({ score: null })));
}

takeNotes(Number(visit));
followScore();
for (let going = true; going; await pause(over ? 5000 : 1000)) {
  try {
    const live = await getJson(`${url}live/`);
    showLive(live);
    going = live.step !== "done";
  } catch (error) {
    const gone = error instanceof Refusal && error.status === 404;
    [going, over] = [!gone, over || gone];
    say("warning", gone ? "The viewer has withdrawn, or the viewing was deleted." : "This page cannot reach the server, so what it shows is out of date.");
  }
}
