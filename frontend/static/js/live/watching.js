/** Plays the video, and logs where it is on the samples' clock. */

import { byId, say, show } from "./screen.js";
import { every, next, scoped } from "./waiting.js";

const TICK_MS = 200;
const RETRY_MS = 3000;

/**
 * Resolves when the video ends.
 * @param {import("./rig.js").Rig} rig
 * @returns {Promise<void>}
 */
export function watch(rig) {
  const [player, { state }] = [byId("player"), rig.place];
  show("watch");
  return scoped(rig.signal, async (signal) => {
    const stop = logPlayback(player, rig, signal);
    const hold = (cause) => {
      stop(cause);
      player.pause();
    };
    const holdIfUnseen = () => {
      if (player.paused || !(rig.silent || document.hidden)) return;
      hold(rig.silent ? "silent" : "hidden");
      say("held", `The video was paused ${rig.silent ? "because the headset went silent" : "while this tab was hidden"}. Press play to go on.`);
      leaveFullScreen();
    };
    rig.addEventListener("interrupt", holdIfUnseen, { signal });
    player.addEventListener("play", () => say("held", ""), { signal });
    player.addEventListener("play", holdIfUnseen, { signal });
    player.addEventListener("ratechange", () => player.playbackRate !== 1 && (player.playbackRate = 1), { signal });
    signal.addEventListener("abort", () => {
      hold("pause");
      leaveFullScreen();
    });
    keepLoaded(player, state, signal);
    say("held", state.video_s ? "The video goes on from where you left it. Press play." : "");
    const label = () => say("play", player.paused ? "Play" : "Pause");
    ["play", "pause", "emptied"].forEach((type) => player.addEventListener(type, label, { signal }));
    label();
    byId("play").onclick = () => (player.paused ? player.play().catch(() => {}) : player.pause());
    await next(player, "ended", signal);
  });
}

/**
 * @param {HTMLVideoElement} player
 * @param {import("./rig.js").Rig} rig
 * @param {AbortSignal} signal
 * @returns {(cause: string) => void} logs that playback stops now, and why
 */
function logPlayback(player, { run, place: { state } }, signal) {
  const log = (kind) => run.log(kind, (state.video_s = player.currentTime));
  const stop = (cause) => {
    if (state.playing) log(cause);
    state.playing = false;
  };
  const tick = () => {
    if (player.paused || player.seeking || player.readyState < player.HAVE_FUTURE_DATA) return;
    log(state.playing ? "tick" : "play");
    state.playing = true;
  };
  const seek = () => {
    log("seek");
    state.playing = false;
  };
  const handlers = {
    playing: tick,
    seeked: tick,
    seeking: seek,
    waiting: () => player.seeking || stop("stall"),
    error: () => stop("stall"),
    pause: () => stop(player.ended ? "ended" : "pause"),
  };
  Object.entries(handlers).forEach(([type, handler]) => player.addEventListener(type, handler, { signal }));
  every(TICK_MS, signal, tick);
  return stop;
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

function leaveFullScreen() {
  if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
}
