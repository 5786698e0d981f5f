/** What follows the player: its score, and buttons that play a span. */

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
 * On a phone the picture lies below the curve and the controls, mostly off the screen.
 * @param {HTMLVideoElement} player
 * @param {Element} kept what was tapped, which stays in sight
 */
export function showPicture(player, kept) {
  const covered = parseFloat(getComputedStyle(document.documentElement).scrollPaddingBottom) || 0;
  const by = Math.min(player.getBoundingClientRect().bottom - innerHeight + covered, kept.getBoundingClientRect().top);
  if (by > 0) scrollBy({ top: by, behavior: matchMedia("(prefers-reduced-motion)").matches ? "instant" : "smooth" });
}

/**
 * Buttons with `data-play` play from there, and stop at their `data-until`.
 * @param {HTMLVideoElement} player
 */
export function playSpans(player) {
  let span = null;
  document.addEventListener("click", ({ target }) => {
    const { play, until } = target.closest("[data-play]")?.dataset ?? {};
    if (!play) return;
    span = [Number(play), Number(until || Infinity)];
    player.currentTime = span[0];
    player.scrollIntoView({ block: "nearest" });
    player.focus({ preventScroll: true });
    // A pause before playback has begun rejects the promise, and is no fault.
    player.play().catch(() => {});
  });
  player.addEventListener("seeking", () => {
    if (span && (player.currentTime < span[0] - 0.1 || player.currentTime > span[1])) span = null;
  });
  player.addEventListener("timeupdate", () => {
    if (!span || player.currentTime < span[1]) return;
    span = null;
    player.pause();
  });
}
