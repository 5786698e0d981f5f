/** The fit check: the live signal, blinks, and contact quality with advice. */

import { pause } from "../lib/http.js";
import { showSensors } from "./contact.js";
import { HeadsetError } from "./rig.js";
import { drawSignal } from "./scope.js";
import { byId, say, show } from "./screen.js";
import { every, next, scoped } from "./waiting.js";

const SHOWN_S = 5;
/** Two answers can place the same blink a little apart. */
const SAME_BLINK_S = 0.4;

/**
 * @param {import("./rig.js").Rig} rig
 * @returns {Promise<void>}
 */
export function checkFit(rig) {
  const { name, rateHz } = rig.headset;
  const section = show(name === "own" ? "own" : "fit");
  const headset = name === "mindwave" && rig.place.state.headset;
  const worn = [name, rateHz && "eeg", rig.place.strap && "strap", headset && "dongle"];
  section.querySelectorAll("[data-device]").forEach((tip) => (tip.hidden = !worn.includes(tip.dataset.device)));
  if (headset) offerOtherHeadset(rig);
  return scoped(rig.signal, async (signal) => {
    if (rateHz) every(100, signal, () => drawSignal(byId("scope"), rig.recentUv, SHOWN_S * rateHz));
    if (name !== "own") keepJudging(rig, signal);
    await next(section.querySelector("button"), "click", signal);
    // From here on, a jump of the clock may put the file and the video apart.
    if (name === "own") rig.run.log("marker", "own software: recording");
  });
}

/** @param {import("./rig.js").Rig} rig */
function offerOtherHeadset(rig) {
  say("worn", rig.place.state.headset);
  byId("other-headset").onclick = () => {
    rig.place.wrongHeadset = true;
    rig.end(new HeadsetError("Have your own headset's ID ready."));
  };
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {AbortSignal} signal
 */
async function keepJudging(rig, signal) {
  const blinksS = [];
  showFit({ verdict: "waiting", advice: "Waiting for the signal.", sensors: [] }, blinksS);
  for (await pause(1200); !signal.aborted; await pause(1000)) {
    const fit = await rig.place.outbox.judged().catch(() => null);
    if (signal.aborted) return;
    for (const timeS of fit?.blinks_s ?? []) {
      if (timeS > (blinksS.at(-1) ?? -1) + SAME_BLINK_S) blinksS.push(timeS);
    }
    showFit(fit ?? { verdict: "waiting", advice: "Contact cannot be checked without a connection.", sensors: [] }, blinksS);
  }
}

/**
 * @param {{verdict: string, advice: string, sensors: any[]}} fit
 * @param {number[]} blinksS
 */
function showFit({ verdict, advice, sensors }, blinksS) {
  const ready = verdict === "good" || verdict === "fair";
  showSensors(byId("sensors"), sensors);
  say("advice", advice);
  say("blinks", `Blinks seen: ${blinksS.length}`);
  byId("advice").className = `notice ${{ good: "success", fair: "warning", poor: "warning" }[verdict] ?? ""}`;
  byId("fitted").textContent = ready ? "Continue" : "Continue anyway";
  byId("fitted").classList.toggle("quiet", !ready);
}
