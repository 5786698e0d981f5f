/** The dull and the engaging clip. Each must be seen in one piece, so an interruption restarts it. */

import { pause } from "../lib/http.js";
import { byId, say, show } from "./screen.js";
import { next, scoped, unless } from "./waiting.js";

const DIGIT_MS = 1000;
const LONGEST_STALL_MS = 1000;

/** @typedef {{name: "low" | "high", length_s: number, url: string | null}} Clip */

/**
 * Repeats `attempt` until it runs through with a signal and a visible tab.
 * @template T
 * @param {import("./rig.js").Rig} rig
 * @param {() => Promise<unknown>} prepare
 * @param {(signal: AbortSignal, interrupt: () => void) => Promise<T>} attempt
 * @returns {Promise<T>}
 */
export async function unbroken(rig, prepare, attempt) {
  for (;;) {
    await prepare();
    if (rig.silent) await next(rig, "heard", rig.signal);
    if (document.hidden) await next(document, "visibilitychange", rig.signal);
    const broken = new AbortController();
    const interrupt = () => broken.abort();
    try {
      return await scoped(AbortSignal.any([rig.signal, broken.signal]), (signal) => {
        rig.addEventListener("interrupt", interrupt, { signal });
        return attempt(signal, interrupt);
      });
    } catch (error) {
      if (rig.signal.aborted || !broken.signal.aborted) throw error;
    }
  }
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {Clip} clip
 * @param {() => void} onSeen called as soon as the clip counts
 */
export async function calibrate(rig, clip, onSeen) {
  const kind = clip.url ? "own" : clip.name;
  let attempts = 0;
  const introduce = () => {
    const section = show("clip-intro");
    section.querySelectorAll("[data-clip]").forEach((words) => (words.hidden = words.dataset.clip !== kind));
    byId("clip-number").textContent = rig.place.state.done.some((name) => name === "low" || name === "high") ? "2" : "1";
    say("clip-again", attempts++ ? "The clip was interrupted, so it starts again." : "");
    return next(section.querySelector("button"), "click", rig.signal);
  };
  const digits = await unbroken(rig, introduce, async (signal, interrupt) => {
    show("clip");
    [byId("field").hidden, byId("clip-player").hidden] = [Boolean(clip.url), !clip.url];
    if (clip.url) await startOwnClip(clip, signal, interrupt);
    const startMs = rig.run.now();
    const shown = kind === "high" ? showDigits(clip.length_s, signal) : "";
    await unless(signal, pause(1000 * clip.length_s));
    rig.run.log(clip.name, startMs);
    return shown;
  });
  onSeen();
  if (digits) await askForDigits(rig, digits);
}

/**
 * @param {Clip} clip
 * @param {AbortSignal} signal
 * @param {() => void} interrupt
 */
async function startOwnClip(clip, signal, interrupt) {
  const player = byId("clip-player");
  player.src = clip.url;
  signal.addEventListener("abort", () => player.pause());
  await unless(signal, player.play().catch(interrupt));
  const checkStall = () => setTimeout(() => player.readyState < player.HAVE_FUTURE_DATA && interrupt(), LONGEST_STALL_MS);
  player.addEventListener("waiting", checkStall, { signal });
  player.addEventListener("error", interrupt, { signal });
}

/**
 * Each digit comes at a random moment of its own share of the clip, so that the viewer keeps watching.
 * @param {number} lengthS
 * @param {AbortSignal} signal
 * @returns {string} the digits
 */
function showDigits(lengthS, signal) {
  const digits = Array.from({ length: lengthS < 30 ? 3 : 5 }, () => 1 + Math.floor(9 * Math.random()));
  const shareMs = (1000 * lengthS) / digits.length;
  const draw = (text) => (byId("digit").textContent = text);
  const timers = digits.flatMap((digit, index) => {
    const atMs = index * shareMs + 300 + Math.random() * (shareMs - DIGIT_MS - 300);
    return [setTimeout(draw, atMs, digit), setTimeout(draw, atMs + DIGIT_MS, "")];
  });
  signal.addEventListener("abort", () => {
    timers.forEach(clearTimeout);
    draw("");
  });
  return digits.join("");
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {string} digits
 */
async function askForDigits(rig, digits) {
  const form = show("recall").querySelector("form");
  form.elements.digits.focus();
  form.onsubmit = (event) => event.preventDefault();
  await next(form, "submit", rig.signal);
  const typed = form.elements.digits.value.replace(/\D/g, "");
  rig.place.state.recalled = [[...digits].filter((digit, index) => typed[index] === digit).length, digits.length];
}
