import { pairPlayers } from "../lib/player-pair.js";

/**
 * @param {string} text such as 83.5 or 1:23,5
 * @returns {number} seconds, or NaN
 */
function seconds(text) {
  return text.trim() ? text.replace(",", ".").split(":").reduce((sum, part) => 60 * sum + Number(part), 0) : NaN;
}

// A row's play button and picture follow the times as they are adjusted.
for (const row of document.querySelectorAll(".matches > li")) {
  row.querySelector(".times").addEventListener("change", () => {
    const [start, end] = [...row.querySelectorAll(".times input")].map((input) => seconds(input.value));
    if (!(start < end)) return;
    row.querySelector(".play-span")?.setAttribute("data-new", `${start} ${end}`);
    const picture = row.querySelector("img:has(+ .times)");
    if (picture) picture.src = picture.src.replace(/\d+$/, String(Math.floor((start + end) / 2)));
  });
}
pairPlayers();
