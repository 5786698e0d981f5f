/** Plays the video, and logs where it is on the samples' clock. */

import { Asking } from "./asking.js";
import { byId, say, show } from "./screen.js";
import { leaveFullScreen, offerFullScreen } from "./stage.js";
import { every, scoped } from "./waiting.js";

const TICK_MS = 200;
const RETRY_MS = 3000;
/** A phone pauses the video itself, just before it says that the page is hidden. */
const PAUSED_BY_PHONE_MS = 300;

/**
 * Resolves when the video ends.
 * @param {import("./rig.js").Rig} rig
 * @param {number[]} probesS
 * @returns {Promise<void>}
 */
export function watch(rig, probesS) {
  const [player, { state }] = [byId("player"), rig.place];
  show("watch");
  return scoped(rig.signal, async (signal) => {
    const hold = logPlayback(player, rig, signal);
    const asking = new Asking(rig, hold, signal);
    asking.probeAt(probesS);
    holdWhileUnseen(player, rig, hold, signal);
    player.addEventListener("play", () => asking.open && hold("asked"), { signal });
    player.addEventListener("ratechange", () => player.playbackRate !== 1 && (player.playbackRate = 1), { signal });
    player.addEventListener("play", () => byId("stage").scrollIntoView({ block: "nearest" }), { signal });
    offerFullScreen(signal);
    keepLoaded(player, state, signal);
    say("held", state.video_s ? "The video goes on from where you left it. Press play." : "");
    const label = () => say("play", player.paused ? "Play" : "Pause");
    ["play", "pause", "emptied"].forEach((type) => player.addEventListener(type, label, { signal }));
    label();
    byId("play").onclick = () => (player.paused ? player.play().catch(() => {}) : player.pause());
    await new Promise((resolve) => {
      // Not every browser says "ended" after a jump to the end.
      ["ended", "seeked"].forEach((type) => player.addEventListener(type, () => player.ended && resolve(), { signal }));
    });
  });
}

/**
 * @param {HTMLVideoElement} player
 * @param {import("./rig.js").Rig} rig
 * @param {(cause: string) => void} hold
 * @param {AbortSignal} signal
 */
function holdWhileUnseen(player, rig, hold, signal) {
  let pausedMs = -Infinity;
  const holdIfUnseen = () => {
    const byPhone = document.hidden && performance.now() - pausedMs < PAUSED_BY_PHONE_MS;
    const playing = !player.paused || rig.place.state.playing || byPhone;
    if (!(playing && (rig.silent || document.hidden))) return;
    hold(rig.silent ? "silent" : "hidden");
    say("held", `The video was paused ${rig.silent ? `because the ${rig.noun} went silent` : "while this tab was hidden"}. Press play to go on.`);
    if (rig.silent) leaveFullScreen();
  };
  rig.addEventListener("interrupt", holdIfUnseen, { signal });
  player.addEventListener("pause", () => (pausedMs = document.hidden ? -Infinity : performance.now()), { signal });
  player.addEventListener("play", () => say("held", ""), { signal });
  player.addEventListener("play", holdIfUnseen, { signal });
}

/**
 * Which of the pauses were the viewer's own is told from this log, on the server.
 * @param {HTMLVideoElement} player
 * @param {import("./rig.js").Rig} rig
 * @param {AbortSignal} signal
 * @returns {(cause: string) => void} pauses the video, and logs why
 */
function logPlayback(player, { run, place: { state } }, signal) {
  let last = "";
  const log = (kind) => {
    run.log((last = kind), (state.video_s = player.currentTime));
    state.playing = kind === "play" || kind === "tick";
  };
  const stop = (cause) => state.playing && log(cause);
  const tick = () => {
    if (player.paused || player.seeking || player.readyState < player.HAVE_FUTURE_DATA) return;
    log(state.playing ? "tick" : "play");
  };
  const hold = (cause) => {
    if (state.playing || (cause === "hidden" && last && last !== cause)) log(cause);
    player.pause();
  };
  const handlers = {
    playing: tick,
    seeked: tick,
    seeking: () => log("seek"),
    waiting: () => player.seeking || stop("stall"),
    error: () => stop("stall"),
    pause: () => player.ended || stop(document.hidden ? "hidden" : "pause"),
  };
  Object.entries(handlers).forEach(([type, handler]) => player.addEventListener(type, handler, { signal }));
  every(TICK_MS, signal, tick);
  signal.addEventListener("abort", () => {
    if (last) log(player.ended ? "ended" : "left");
    player.pause();
  });
  return hold;
}

/**
 * Loads the video at the place where it was left, and again whenever the network fails it.
 * @param {HTMLVideoElement} player
 * @param {{video_s?: number}} state
 * @param {AbortSignal} signal
 */
function keepLoaded(player, state, signal) {
  const load = () => (player.src = `${player.dataset.src}#t=${(state.video_s ?? 0).toFixed(3)}`);
  if (!player.src) load();
  every(RETRY_MS, signal, () => {
    if (!player.error) return;
    say("held", "The video could not be loaded, and is tried again.");
    player.onloadeddata = () => say("held", "The video is back. Press play to go on.");
    load();
  });
}
