/** The video with its buttons and questions, which go to full screen together. */

import { byId, say } from "./screen.js";

/**
 * An iPhone gives full screen to a bare video only, so there the stage fills the window.
 * @param {boolean} filled
 */
function fill(filled) {
  byId("stage").classList.toggle("filled", filled);
  say("fill", filled ? "Leave full screen" : "Full screen");
  if (filled) byId("stage").requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
}

/** @param {AbortSignal} signal */
export function offerFullScreen(signal) {
  const isFilled = () => byId("stage").classList.contains("filled");
  let swapping = false;
  // The player's own full screen would hide the buttons, so the stage takes its place.
  const follow = async () => {
    if (document.fullscreenElement === byId("player")) {
      const wasFilled = isFilled();
      swapping = true;
      await document.exitFullscreen().catch(() => {});
      fill(!wasFilled);
    } else if (!document.fullscreenElement) {
      if (!swapping) fill(false);
      swapping = false;
    } else swapping = false;
  };
  document.addEventListener("fullscreenchange", follow, { signal });
  byId("fill").addEventListener("click", () => fill(!isFilled()), { signal });
  signal.addEventListener("abort", leaveFullScreen);
}

export function leaveFullScreen() {
  leaveSystemPlayer();
  fill(false);
}

/** Safari's own full-screen player, over which a page can show nothing. */
export function leaveSystemPlayer() {
  if (byId("player").webkitDisplayingFullscreen) byId("player").webkitExitFullscreen();
}
