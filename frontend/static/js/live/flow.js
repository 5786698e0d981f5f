/** The stages of a viewing, in order. Each that is done stays done across a reload or a reconnection. */

import { calibrate, unbroken } from "./calibration.js";
import { checkFit } from "./fit.js";
import { byId, show } from "./screen.js";
import { watch } from "./watching.js";

/**
 * @typedef {object} Plan
 * @property {{name: string, title: string, url: string, settings: unknown}[]} extras
 * @property {import("./calibration.js").Clip[]} clips
 */

/**
 * Resolves when the video has ended, and is rejected if the headset is lost before that.
 * @param {import("./rig.js").Rig} rig
 * @param {Plan} plan
 */
export async function goThrough(rig, plan) {
  const { state } = rig.place;
  Object.assign(state, { stage: "fit", silent: false });
  await checkFit(rig);
  const stages = [
    ...(rig.headset.rateHz ? plan.extras : []).map((extra) => [extra.name, () => runExtra(rig, extra)]),
    ...plan.clips.map((clip) => [clip.name, (markDone) => calibrate(rig, clip, markDone)]),
    ["video", () => watch(rig)],
  ];
  for (const [name, perform] of stages.filter(([name]) => !state.done.includes(name))) {
    const markDone = () => {
      state.done = [...new Set([...state.done, name])];
      rig.run.cut();
    };
    state.stage = name;
    await perform(markDone);
    markDone();
  }
  state.stage = "sending";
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
