/** The number beside a curve: its score under the mouse, or else at the playhead. */

import { scoreAt } from "./playback.js";
import { timeline } from "./timeline.js";

/**
 * @param {HTMLElement} meter
 * @returns {(scores: (number | null)[]) => void} sets the curve to follow
 */
export function followWithMeter(meter) {
  let curve = [];
  const move = () => {
    const score = scoreAt(curve, timeline.time);
    const points = Math.round(100 * score);
    meter.textContent = score === null ? "–" : String(points);
    Object.assign(meter, { ariaValueNow: String(points), ariaValueText: score === null ? "No score" : `${points} of 100` });
  };
  timeline.addEventListener("point", move);
  return (scores) => {
    curve = scores;
    move();
  };
}
