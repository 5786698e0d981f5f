/** Two cuts' players side by side: one button plays a span in both, and only one is heard. */

/** @returns {Map<string, HTMLVideoElement>} the players that there are, as `old` and `new` */
export function pairPlayers() {
  const sides = [...document.querySelectorAll("[data-side]")].filter((side) => side.querySelector("video"));
  const players = new Map(sides.map((side) => [side.dataset.side, side.querySelector("video")]));
  const hear = (chosen) => {
    for (const side of sides) {
      side.querySelector("video").muted = side !== chosen;
      side.querySelector("[data-hear]")?.setAttribute("aria-pressed", String(side === chosen));
    }
  };
  for (const side of sides) {
    const player = side.querySelector("video");
    side.querySelector("[data-hear]")?.addEventListener("click", () => hear(side));
    player.addEventListener("volumechange", () => player.muted || hear(side));
    // One that plays alone should not be silent.
    player.addEventListener("play", () => [...players.values()].every((each) => each === player || each.paused) && hear(side));
  }
  hear(sides.at(-1));
  for (const [key, player] of players) playSpansIn(key, player);
  return players;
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
  for (const button of document.querySelectorAll("button.play")) {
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
