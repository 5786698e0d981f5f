/** Two cuts' players side by side: one button plays a span in both, and only one is heard. */

import { clock } from "./plots.js";

/** @returns {Map<string, HTMLVideoElement>} the players that there are, as `old` and `new` */
export function pairPlayers() {
  const sides = [...document.querySelectorAll("[data-side]:has(video)")];
  const players = new Map(sides.map((side) => [side.dataset.side, side.querySelector("video")]));
  const all = [...players.values()];
  const hear = (chosen) => all.forEach((player) => (player.muted = player !== chosen));
  for (const [key, player] of players) {
    player.addEventListener("volumechange", () => player.muted || hear(player));
    // One that plays alone takes over the sound, unless both are muted.
    player.addEventListener("play", () => all.every((each) => each === player || (each.paused && !each.muted)) && all.length > 1 && hear(player));
    playSpansIn(key, player);
  }
  for (const bar of document.querySelectorAll("[data-side] .bar")) connectBar(bar, bar.parentElement.querySelector("video"));
  hear(all.at(-1));
  return players;
}

/**
 * @param {HTMLElement} bar
 * @param {HTMLVideoElement} player
 */
function connectBar(bar, player) {
  const [play, mute, captions] = ["play", "mute", "captions"].map((action) => bar.querySelector(`[data-do=${action}]`));
  for (const target of [play, player]) target.addEventListener("click", () => (player.paused ? player.play().catch(() => {}) : player.pause()));
  mute.addEventListener("click", () => (player.muted = !player.muted));
  captions?.addEventListener("click", () => {
    const [track] = player.textTracks;
    track.mode = track.mode === "showing" ? "hidden" : "showing";
    captions.ariaPressed = String(track.mode === "showing");
  });
  for (const event of ["play", "pause", "volumechange", "timeupdate", "seeking"]) {
    player.addEventListener(event, () => {
      [play.ariaLabel, mute.ariaPressed] = [player.paused ? "Play" : "Pause", String(player.muted)];
      bar.querySelector("[data-time]").textContent = clock(player.currentTime);
    });
  }
}

/**
 * @param {HTMLElement} element
 * @param {string} key `old` or `new`
 * @returns {number[] | undefined} the start and end, in seconds, that it names for that side
 */
export function spanOf(element, key) {
  return element.dataset[key]?.split(" ").map(Number);
}

/**
 * @param {string} key
 * @param {HTMLVideoElement} player
 */
function playSpansIn(key, player) {
  let span;
  for (const button of document.querySelectorAll(".play-span")) {
    button.addEventListener("click", () => {
      span = spanOf(button, key);
      if (!span) return player.pause();
      player.currentTime = span[0];
      document.getElementById("players").scrollIntoView({ block: "nearest" });
      // A pause before playback has begun rejects the promise, and is no fault.
      return player.play().catch(() => {});
    });
  }
  player.addEventListener("seeking", () => {
    if (span && (player.currentTime < span[0] - 0.1 || player.currentTime > span[1])) span = undefined;
  });
  player.addEventListener("timeupdate", () => {
    if (!span || player.currentTime < span[1]) return;
    span = undefined;
    player.pause();
  });
}
