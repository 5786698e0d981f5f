/** Seeking and zooming on the timeline, by mouse, touch and keyboard. */

import { showPicture } from "./playback.js";
import { clock } from "./plots.js";
import { timeline } from "./timeline.js";

const KEY_STEPS_S = { ArrowLeft: -1, ArrowRight: 1, ArrowDown: -5, ArrowUp: 5, PageDown: -30, PageUp: 30, Home: -Infinity, End: Infinity };
const ON_AXIS = ".chart, .rail, .strip";
const DRAG_PX = 4;

/**
 * Makes a chart the player's seek bar, for the keyboard and for screen readers.
 * @param {HTMLElement} element
 * @param {string} name
 * @param {boolean} [isTabStop] one seek bar is enough to pass through
 */
export function seekWith(element, name, isTabStop = true) {
  Object.assign(element, { role: "img", ariaLabel: name });
  if (!timeline.player) return;
  const range = { ariaValueMin: "0", ariaValueMax: String(Math.ceil(timeline.duration)) };
  Object.assign(element, { role: "slider", tabIndex: isTabStop ? 0 : -1, ariaLabel: `${name}. Arrow keys seek, and space plays.`, ...range });
  const tell = () => {
    const time = timeline.player.currentTime;
    if (element.ariaValueText !== clock(time)) Object.assign(element, { ariaValueNow: String(Math.floor(time)), ariaValueText: clock(time) });
  };
  timeline.addEventListener("point", tell);
  element.addEventListener("keydown", seekByKey);
  tell();
}

/** @param {KeyboardEvent} event */
export function seekByKey(event) {
  if (!KEY_STEPS_S[event.key] || event.altKey || event.metaKey) return;
  event.preventDefault();
  timeline.seek(timeline.player.currentTime + KEY_STEPS_S[event.key]);
}

/**
 * @param {PointerEvent} down
 * @param {(clientX: number) => void} onDrag
 * @param {(hasMoved: boolean) => void} onRelease not called if a finger scrolls the page instead
 */
export function drag(down, onDrag, onRelease) {
  const [dragging, holder] = [new AbortController(), down.target.closest(ON_AXIS)];
  const listen = (type, listener) => holder.addEventListener(type, listener, { signal: dragging.signal });
  let hasMoved = false;
  holder.setPointerCapture(down.pointerId);
  listen("pointermove", ({ clientX }) => {
    hasMoved ||= Math.abs(clientX - down.clientX) > DRAG_PX;
    if (hasMoved) onDrag(clientX);
  });
  listen("pointerup", () => onRelease(hasMoved));
  for (const end of ["pointerup", "pointercancel"]) listen(end, () => dragging.abort());
}

/** @param {PointerEvent} down */
function scrub(down) {
  if (down.button || !down.target.closest(ON_AXIS) || down.target.closest("a, .drawable")) return;
  const [from, to] = timeline.range;
  const pan = (clientX) => timeline.show(from - (clientX - down.clientX) / timeline.pxPerSecond, to - from);
  if (!timeline.player) return drag(down, pan, () => timeline.point(timeline.timeAt(down.clientX)));
  // Kept to the view, which would otherwise turn its page at every move beyond the edge.
  const seek = (clientX) => timeline.seek(Math.min(Math.max(timeline.timeAt(clientX), timeline.range[0]), timeline.range[1]));
  if (down.pointerType === "mouse") seek(down.clientX);
  const track = down.target.closest(ON_AXIS);
  drag(down, seek, (hasMoved) => {
    if (!hasMoved) seek(down.clientX);
    showPicture(timeline.player, track.closest(".first-tracks") ?? track);
  });
}

/** @param {WheelEvent} event a trackpad's pinch comes as one with Ctrl */
function zoomOrPan(event) {
  const [from, to] = timeline.range;
  const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX * (Math.abs(event.deltaX) > Math.abs(event.deltaY));
  if (event.ctrlKey || event.metaKey) timeline.zoom(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY), 40) / 100), timeline.timeAt(event.clientX));
  else if (timeline.isZoomed && sideways) timeline.show(from + sideways / timeline.pxPerSecond, to - from);
  else return;
  event.preventDefault();
}

export function connectScrubbing() {
  const { element } = timeline;
  for (const bar of element.querySelectorAll("[data-seek]")) seekWith(bar, bar.dataset.seek);
  element.addEventListener("pointerdown", scrub);
  element.addEventListener("wheel", zoomOrPan, { passive: false });
  element.addEventListener("pointermove", ({ pointerType, target, clientX }) => {
    if (pointerType === "mouse") timeline.point(target.closest(ON_AXIS) && timeline.timeAt(clientX));
  });
  element.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && timeline.point(null));
  element.addEventListener("keydown", () => timeline.point(null));
}
