/** What follows the player: the meter, and buttons that play a span. */

/**
 * @param {(number | null)[]} scores one a second
 * @param {number} time in seconds
 * @returns {number | null} the score at that time, gliding between the middles of seconds
 */
export function scoreAt(scores, time) {
  const second = Math.min(Math.floor(time), scores.length - 1);
  const [here, offset] = [scores[second] ?? null, time - second - 0.5];
  const beside = scores[second + Math.sign(offset)] ?? here;
  return here === null ? null : here + Math.min(Math.abs(offset), 1) * (beside - here);
}

/**
 * @param {HTMLElement} meter
 * @param {HTMLVideoElement} player
 * @returns {(scores: (number | null)[], level: number | null) => void} sets the curve to follow
 */
export function followWithMeter(meter, player) {
  const [value, fill, mark] = ["value", "fill", "level"].map((part) => meter.querySelector(`.meter-${part}`));
  let curve = [];
  const move = () => {
    const score = scoreAt(curve, player.currentTime);
    const points = Math.round(100 * score);
    value.textContent = score === null ? "–" : String(points);
    fill.style.height = `${points}%`;
    Object.assign(meter, { ariaValueNow: String(points), ariaValueText: score === null ? "No score" : `${points} of 100` });
  };
  player.addEventListener("timeupdate", move);
  return (scores, level) => {
    curve = scores;
    mark.hidden = level === null;
    mark.style.bottom = `${100 * level}%`;
    move();
  };
}

/**
 * Buttons with `data-play` and `data-until` play that span, and stop at its end.
 * @param {HTMLVideoElement} player
 */
export function playSpans(player) {
  let span = null;
  for (const button of document.querySelectorAll("[data-play]")) {
    button.addEventListener("click", () => {
      span = [Number(button.dataset.play), Number(button.dataset.until)];
      player.currentTime = span[0];
      player.scrollIntoView({ block: "nearest" });
      player.focus({ preventScroll: true });
      // A pause before playback has begun rejects the promise, and is no fault.
      player.play().catch(() => {});
    });
  }
  player.addEventListener("seeking", () => {
    if (span && (player.currentTime < span[0] - 0.1 || player.currentTime > span[1])) span = null;
  });
  player.addEventListener("timeupdate", () => {
    if (!span || player.currentTime < span[1]) return;
    span = null;
    player.pause();
  });
}
