/** The player's own controls. They have no seek bar, since the timeline is that. */

import { showPicture } from "./playback.js";
import { clock } from "./plots.js";
import { seekByKey } from "./scrubbing.js";
import { place, timeline } from "./timeline.js";

const KEYS = { k: "play", m: "mute", c: "captions", f: "fullscreen", "+": "zoomIn", "=": "zoomIn", "-": "zoomOut", 0: "showAll" };

/**
 * @param {HTMLElement} stage a `.theatre`
 * @param {string} action
 * @returns {HTMLButtonElement | null}
 */
const buttonFor = (stage, action) => stage.querySelector(`[data-do=${action}]`);

/**
 * The browser reads the captions, for the player and for their strip on the timeline.
 * @returns {TextTrack}
 */
function loadCaptions() {
  const source = Object.assign(document.createElement("track"), { kind: "captions", label: "Captions", src: timeline.element.dataset.captions });
  const holder = timeline.player ?? timeline.element.appendChild(Object.assign(document.createElement("video"), { hidden: true }));
  holder.append(source);
  source.track.mode = "hidden";
  source.addEventListener("load", () => {
    const cues = [...source.track.cues].map((cue) => ({ start: cue.startTime, end: cue.endTime, textContent: cue.getCueAsHTML().textContent }));
    const blocks = cues.map(({ start, end, textContent }) => {
      const block = place(document.createElement("span"), start, end);
      block.append(Object.assign(document.createElement("span"), { textContent }));
      return block;
    });
    timeline.element.querySelector(".cues").replaceChildren(...blocks);
    timeline.remarks.push((time) => cues.find(({ start, end }) => start <= time && time < end)?.textContent);
  });
  return source.track;
}

/**
 * While another sound stands in for the video's own, the video stays muted and the volume decides.
 * @param {HTMLElement} stage
 * @param {HTMLVideoElement} player
 * @returns {() => void} mutes or unmutes
 */
function connectVolume(stage, player) {
  const slider = stage.querySelector(".volume");
  const hasStandIn = () => "standIn" in player.dataset;
  const isSilent = () => !player.volume || (player.muted && !hasStandIn());
  let audible = 1;
  slider.addEventListener("input", () => Object.assign(player, { volume: Number(slider.value), muted: hasStandIn() }));
  player.addEventListener("volumechange", () => {
    audible = player.volume || audible;
    slider.value = isSilent() ? 0 : player.volume;
    buttonFor(stage, "mute").ariaPressed = String(isSilent());
  });
  return () => Object.assign(player, isSilent() ? { volume: audible, muted: hasStandIn() } : { volume: hasStandIn() ? 0 : audible, muted: true });
}

/**
 * @param {HTMLElement} stage
 * @param {HTMLVideoElement} player
 */
function showState(stage, player) {
  const [play, rate] = [buttonFor(stage, "play"), stage.querySelector(".rate")];
  const on = (events, listener) => events.split(" ").forEach((event) => player.addEventListener(event, listener));
  on("play pause", () => (play.ariaLabel = player.paused ? "Play" : "Pause"));
  on("timeupdate seeking", () => (stage.querySelector("[data-time]").textContent = clock(player.currentTime)));
  on("ratechange", () => {
    rate.value = String(player.playbackRate);
    rate.hidden = !rate.value;
  });
  rate.addEventListener("change", () => (player.playbackRate = Number(rate.value)));
  stage.addEventListener("fullscreenchange", () => (buttonFor(stage, "fullscreen").ariaPressed = String(Boolean(document.fullscreenElement))));
  const fail = () => player.replaceWith(Object.assign(document.createElement("p"), { className: "notice error", textContent: "This browser could not play the video. Reload the page to try again." }));
  if (player.error) fail();
  on("error", fail);
}

/**
 * @param {HTMLElement} stage
 * @param {HTMLVideoElement} player
 * @param {TextTrack | undefined} captions
 * @returns {Record<string, () => unknown>}
 */
function playerActions(stage, player, captions) {
  // A pause before playback has begun rejects the promise, and is no fault.
  const play = () => (player.paused ? player.play().catch(() => {}) : player.pause());
  // An iPhone can fill the screen only with the video itself.
  const fullscreen = () => (document.fullscreenElement ? document.exitFullscreen() : (stage.requestFullscreen?.() ?? player.webkitEnterFullscreen?.()));
  const toggleCaptions = () => {
    captions.mode = captions.mode === "showing" ? "hidden" : "showing";
    buttonFor(stage, "captions").ariaPressed = String(captions.mode === "showing");
  };
  Object.assign(player, { controls: false, tabIndex: -1 });
  player.addEventListener("click", play);
  buttonFor(stage, "play").addEventListener("click", ({ currentTarget }) => player.paused && showPicture(player, currentTarget));
  player.addEventListener("keydown", seekByKey);
  showState(stage, player);
  return { play, fullscreen, mute: connectVolume(stage, player), captions: captions && toggleCaptions };
}

/** @param {HTMLElement} stage a `.theatre` */
export function connectControls(stage) {
  const captions = timeline.element.dataset.captions ? loadCaptions() : undefined;
  const zooming = { zoomIn: () => timeline.zoom(2), zoomOut: () => timeline.zoom(0.5), showAll: () => timeline.show(0, timeline.duration) };
  const actions = { ...zooming, ...(timeline.player && playerActions(stage, timeline.player, captions)) };
  for (const button of stage.querySelectorAll("[data-do]")) button.addEventListener("click", () => actions[button.dataset.do]());
  timeline.addEventListener("view", () => (buttonFor(stage, "zoomOut").ariaDisabled = String(!timeline.isZoomed)));
  stage.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=range]), select, textarea")) return;
    const action = actions[event.key === " " && event.target.matches("video, [role=slider]") ? "play" : KEYS[event.key.toLowerCase()]];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
