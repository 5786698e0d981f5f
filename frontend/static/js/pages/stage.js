/** Starts the player and the timeline of results/stage.html. */

import { playSpans } from "../lib/playback.js";
import { connectControls } from "../lib/player.js";
import { connectScrubbing } from "../lib/scrubbing.js";
import { timeline } from "../lib/timeline.js";

const stage = document.querySelector(".theatre");

/** The picture gets the height that the rest of the first screen leaves. */
function fitFirstScreen() {
  const [screen, bar, tracks] = [".screen", ".bar", ".first-tracks"].map((part) => stage.querySelector(part));
  const measure = () => {
    const [above, between, below] = [screen, bar, tracks].map((part) => part.getBoundingClientRect());
    if (!document.fullscreenElement) stage.style.setProperty("--taken", `${Math.round(above.top + scrollY + below.bottom - between.top)}px`);
  };
  const observer = new ResizeObserver(() => requestAnimationFrame(measure));
  for (const part of [tracks, document.body]) observer.observe(part);
  measure();
}

/** @param {HTMLDetailsElement} menu */
function closeLikeAMenu(menu) {
  document.addEventListener("pointerdown", ({ target }) => (menu.open &&= menu.contains(target)));
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.firstElementChild.focus();
  });
}

if (timeline) {
  connectScrubbing();
  connectControls(stage);
  stage.querySelectorAll(".menu").forEach(closeLikeAMenu);
  for (const mark of stage.querySelectorAll(".marks a")) {
    mark.addEventListener("click", () => document.querySelector(`${mark.hash} > details`)?.setAttribute("open", ""));
  }
}
if (timeline?.player) {
  fitFirstScreen();
  playSpans(timeline.player);
}
