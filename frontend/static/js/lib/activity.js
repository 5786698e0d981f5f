/** Shows a study's jobs progressing, and the new results when they are done. */

import { getJson, pause } from "./http.js";

/** @param {HTMLElement} bar */
export async function watchJobs(bar) {
  const [progress, status, link] = bar.children;
  let [typed, most] = [false, 0];
  document.addEventListener("input", () => (typed = true));
  let state = { unfinished: Number(bar.dataset.unfinished), title: "", progress: 0 };
  if (!state.unfinished) return;
  bar.hidden = false;
  // Reloading would cancel the way to a page that is still loading.
  let leaving = false;
  addEventListener("beforeunload", () => (leaving = true));
  while (state.unfinished) {
    most = Math.max(most, state.unfinished);
    progress.value = (most - state.unfinished + state.progress) / most;
    status.textContent = `${state.title || "Working"}…${state.unfinished > 1 ? ` ${state.unfinished} to go` : ""}`;
    await pause(1000);
    state = await getJson(bar.dataset.activity).catch(() => state);
  }
  progress.value = 1;
  status.textContent = "The work is done.";
  // A reload would wipe what someone is typing, watching or has yet to read.
  const busy = leaving || typed || document.querySelector("[role=alert], [role=status].warning, .errorlist") || [...document.querySelectorAll("video")].some((video) => video.played.length || !video.paused);
  if (busy) link.hidden = false;
  else location.replace(location.pathname + location.search);
}
