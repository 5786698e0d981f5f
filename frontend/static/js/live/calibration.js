/** The dull and engaging blocks. Each must be seen in one piece, so an interruption restarts it. */

import { pause } from "../lib/http.js";
import { byId, say, show } from "./screen.js";
import { next, scoped, unless } from "./waiting.js";

const DIGIT_MS = 1000;
const DIGIT_GAP_MS = 300;
const LONGEST_STALL_MS = 1000;

/** @typedef {{name: "low" | "high", block: string, start_s: number, length_s: number, url: string | null}} Block */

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
 * Shows the blocks that are left. To the participant, neighbours of one state are a single clip.
 * @param {import("./rig.js").Rig} rig
 * @param {Block[]} blocks
 */
export async function calibrate(rig, blocks) {
  const clips = [];
  for (const block of blocks) {
    if (clips.at(-1)?.[0].name === block.name) clips.at(-1).push(block);
    else clips.push([block]);
  }
  for (const [index, clip] of clips.entries()) {
    if (unseen(rig, clip).length) await showClip(rig, clip, `${index + 1} of ${clips.length}`);
  }
}

/**
 * A bare `low` or `high` is done if the viewing began on a page that showed each state in one piece.
 * @param {import("./rig.js").Rig} rig
 * @param {Block[]} clip
 * @returns {Block[]}
 */
function unseen(rig, clip) {
  const { done } = rig.place.state;
  return clip.filter(({ name, block }) => !done.includes(block) && !done.includes(name));
}

/**
 * @param {import("./rig.js").Rig} rig
 * @param {Block[]} clip
 * @param {string} number
 */
async function showClip(rig, clip, number) {
  const [{ name, url }] = clip;
  const kind = url ? "own" : name;
  const leftS = () => unseen(rig, clip).reduce((sum, block) => sum + block.length_s, 0);
  let attempts = 0;
  const introduce = () => {
    const section = show("clip-intro");
    section.querySelectorAll("[data-clip]").forEach((words) => (words.hidden = words.dataset.clip !== kind));
    byId("clip-number").textContent = number;
    byId("clip-length").textContent = Math.round(leftS());
    const halfway = unseen(rig, clip).length < clip.length;
    const again = `The clip was interrupted, so it ${halfway ? "goes on from half-way" : "starts again"}${kind === "high" ? ", with new digits" : ""}.`;
    say("clip-again", attempts++ || halfway ? again : "");
    return next(section.querySelector("button"), "click", rig.signal);
  };
  rig.place.state.stage = name;
  const digits = await unbroken(rig, introduce, async (signal, interrupt) => {
    const blocks = unseen(rig, clip);
    show("clip");
    [byId("field").hidden, byId("clip-player").hidden] = [Boolean(url), !url];
    if (url) await startOwnClip(blocks[0], signal, interrupt);
    const shown = kind === "high" ? showDigits(leftS(), signal) : "";
    for (const { block, length_s: lengthS } of blocks) {
      const startMs = rig.run.now();
      await unless(signal, pause(1000 * lengthS));
      rig.run.log(block, startMs);
      rig.markDone(block);
    }
    return shown;
  });
  if (digits) await askForDigits(rig, digits);
}

/**
 * @param {Block} block
 * @param {AbortSignal} signal
 * @param {() => void} interrupt
 */
async function startOwnClip(block, signal, interrupt) {
  const player = byId("clip-player");
  player.src = block.url;
  player.currentTime = block.start_s;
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
  const squeeze = Math.min(1, shareMs / (DIGIT_MS + DIGIT_GAP_MS));
  const [shownMs, gapMs] = [squeeze * DIGIT_MS, squeeze * DIGIT_GAP_MS];
  const draw = (text) => (byId("digit").textContent = text);
  const timers = digits.flatMap((digit, index) => {
    const atMs = index * shareMs + gapMs + Math.random() * (shareMs - shownMs - gapMs);
    return [setTimeout(draw, atMs, digit), setTimeout(draw, atMs + shownMs, "")];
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
  form.reset();
  form.elements.digits.focus();
  form.onsubmit = (event) => event.preventDefault();
  await next(form, "submit", rig.signal);
  const typed = form.elements.digits.value.replace(/\D/g, "");
  const [right, asked] = rig.place.state.recalled ?? [0, 0];
  rig.place.state.recalled = [right + [...digits].filter((digit, index) => typed[index] === digit).length, asked + digits.length];
}
