/** The stages of a viewing, in order. Each that is done stays done across a reload or a reconnection. */

import { calibrate, unbroken } from "./calibration.js";
import { checkFit } from "./fit.js";
import { byId, show } from "./screen.js";
import { watch } from "./watching.js";

/**
 * @typedef {object} Plan
 * @property {{name: string, title: string, url: string, settings: unknown}[]} extras
 * @property {import("./calibration.js").Block[]} clips
 * @property {boolean} calibrates_strap whether the study's method can score a strap alone
 * @property {number[]} probes_s
 */

/**
 * Resolves when the video has ended, and is rejected if the headset is lost before that.
 * @param {import("./rig.js").Rig} rig
 * @param {Plan} plan
 */
export async function goThrough(rig, plan) {
  const { state } = rig.place;
  state.silent = false;
  if (rig.headset.name !== "none") await prepareSensor(rig, plan);
  await once(rig, "video", () => watch(rig, plan.probes_s));
  state.stage = "sending";
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {Plan} plan
 */
async function prepareSensor(rig, plan) {
  rig.place.state.stage = "fit";
  await checkFit(rig);
  for (const extra of rig.headset.rateHz ? plan.extras : []) await once(rig, extra.name, () => runExtra(rig, extra));
  if (rig.headset.name !== "strap" || plan.calibrates_strap) await calibrate(rig, plan.clips);
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {string} stage
 * @param {() => Promise<unknown>} perform
 */
async function once(rig, stage, perform) {
  if (rig.place.state.done.includes(stage)) return;
  rig.place.state.stage = stage;
  await perform();
  rig.markDone(stage);
}

/**
 * A step that another app adds; see attnweb/collect/live/steps.py.
 * @param {import("./rig.js").Rig} rig
 * @param {Plan["extras"][number]} extra
 */
async function runExtra(rig, { title, url, settings }) {
  const [{ run }, { base, outbox }] = [await import(url), rig.place];
  const mark = (label, atMs) => rig.run.log("marker", String(label).slice(0, 200), atMs);
  const flush = () => {
    rig.run.cut();
    return outbox.emptied();
  };
  const element = document.createElement("section");
  const prepare = async () => {
    byId("extra").querySelector("h1").textContent = title;
    element.replaceChildren();
    show("extra").append(element);
  };
  try {
    await unbroken(rig, prepare, (signal) => run({ element, settings, now: () => rig.run.now(), mark, flush, signal, base }));
  } catch (error) {
    rig.signal.throwIfAborted();
    reportError(error); // An optional step that breaks must not keep anyone from the video.
  } finally {
    element.remove();
  }
}
