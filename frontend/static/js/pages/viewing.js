/** The viewer's page, from connecting any sensor to the end of the video. */

import "../live/fallbacks.js";
import { pause } from "../lib/http.js";
import { connect, dropStrap, none } from "../live/connect.js";
import { goThrough } from "../live/flow.js";
import { Outbox } from "../live/outbox.js";
import { Rehearsal } from "../live/rehearsal.js";
import { HeadsetError, Rig } from "../live/rig.js";
import { byId, say, show } from "../live/screen.js";
import { every } from "../live/waiting.js";

/** A backlog of this many chunks is more than the usual second or two. */
const BEHIND = 5;

const plan = JSON.parse(byId("plan").textContent);
const outbox = plan.rehearsal ? new Rehearsal(plan) : new Outbox(plan.base);
/** @type {Rig | undefined} */
let rig;
let closed = false;

function showNetwork() {
  const kept = outbox.survivesReload ? "is kept in this browser" : "is kept only while this page stays open";
  const offline = `The study's server cannot be reached. Carry on: your viewing ${kept}, and is sent when the connection is back.`;
  say("network", outbox.refusal ? `Part of your viewing was refused: ${outbox.refusal} Tell the researcher.` : outbox.offline ? offline : "");
  say("backlog", outbox.backlog > 1 ? `About ${outbox.backlog} seconds are left to send.` : "");
}

/** A second tab would send a second, overlapping recording. */
function waitForOtherTabs() {
  if (!navigator.locks) return Promise.resolve();
  const timer = setTimeout(show, 1000, "elsewhere");
  return new Promise((proceed) => {
    const keep = () => {
      clearTimeout(timer);
      proceed();
      return new Promise(() => {});
    };
    navigator.locks.request(plan.base, keep).catch(keep); // A browser that blocks storage has no locks.
  });
}

/** @param {import("../live/rig.js").Place} place */
async function record(place) {
  for (let problem = ""; !place.state.done.includes("video"); ) {
    rig = await (plan.sensor === "none" ? new Rig(none, place).connect() : connect(place, problem));
    byId("silent-sensor").textContent = rig.noun;
    every(1000, rig.signal, () => (byId("strap-silence").hidden = !(rig.noun === "headset" && place.strap?.silent)));
    for (const type of ["silent", "heard"]) rig.addEventListener(type, () => (byId("silence").hidden = type === "heard"));
    try {
      await goThrough(rig, plan);
    } catch (error) {
      if (plan.sensor === "none" && !rig.signal.aborted) throw error;
      if (plan.sensor === "none") await new Promise(() => {}); // The page is closing, and must start no new run.
      problem = `${rig.signal.aborted ? rig.signal.reason.message : error.message} Connect again to go on from where you were.`;
      Object.assign(place.state, { stage: "connect" });
      if (rig.signal.aborted) rig.run.cut();
    }
    rig.end();
    byId("silence").hidden = byId("strap-silence").hidden = true;
  }
  dropStrap(place);
}

async function finish() {
  show("sending");
  await outbox.emptied();
  const settled = (response) => [204, 400, 404, 410].includes(response.status);
  while (!(await fetch(`${plan.base}finish/`, { method: "POST" }).then(settled, () => false))) await pause(2000);
  location.reload();
}

await waitForOtherTabs();
await outbox.open();
outbox.addEventListener("change", showNetwork);
outbox.addEventListener("gone", async () => {
  if (closed) return;
  closed = true;
  rig?.end();
  await outbox.emptied();
  location.reload();
});
byId("reconnect").onclick = () => rig.end(new HeadsetError(`The ${rig.noun} was silent.`));
addEventListener("beforeunload", (event) => outbox.backlog >= BEHIND && event.preventDefault());
addEventListener("pageshow", (event) => event.persisted && location.reload());
// On the window, so that the video has been paused and logged first.
addEventListener("visibilitychange", () => {
  if (!document.hidden) return;
  if (!rig?.signal.aborted) rig?.run.cut();
  outbox.secure();
});
addEventListener("pagehide", () => {
  rig?.end();
  outbox.rescue();
});

const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
await record({ base: plan.base, outbox, state: { done: [], ...(outbox.leftState ?? plan.state), playing: false, zone } });
await (plan.rehearsal ? outbox.goOn() : finish());
