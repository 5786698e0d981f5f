import { timeline } from "../lib/timeline.js";

const COLUMNS = 120; // As in results.css.
const NARROWEST_WORDS_PX = 150;

const words = document.getElementById("words");

/** Sets each answer under the part of the chart that it describes, wide enough to read. */
function alignWords() {
  const [from, to] = timeline.range;
  words.classList.add("aligned");
  const column = (time) => Math.round(COLUMNS * Math.min(Math.max((time - from) / (to - from), 0), 1));
  const narrowest = Math.min(COLUMNS, Math.ceil((COLUMNS * NARROWEST_WORDS_PX) / words.clientWidth));
  for (const item of words.querySelectorAll("[data-start]")) {
    const [start, end] = [column(Number(item.dataset.start)), column(Number(item.dataset.end))];
    const width = Math.max(end - start, narrowest);
    const first = Math.min(start, COLUMNS - width);
    item.style.gridColumn = `${first + 1} / span ${width}`;
    const bracket = { marginLeft: `${(100 * (start - first)) / width}%`, width: `calc(${(100 * (end - start)) / width}% - 4px)` };
    Object.assign(item.querySelector(".bracket").style, bracket);
  }
}

timeline.addEventListener("view", alignWords);
addEventListener("resize", alignWords);
alignWords();
