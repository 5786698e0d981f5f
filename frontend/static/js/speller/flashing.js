/** The speller's flashes: 100 ms lit and 100 ms dark, each logged with the frame that shows it. */

export const SIDE = 6;
export const STEP_MS = 200;
const LIT_MS = 100;
/** Half a frame at 60 Hz: a change is made in the frame that lies nearest to its time. */
const EARLY_MS = 8;
const LEAD_IN_MS = 2000;
const LEAD_OUT_MS = 1500;

/**
 * Lines 0-5 are rows and 6-11 columns. A part of a round is added, so that the count cannot be guessed.
 * @param {number} rounds
 * @returns {number[]} each round in a new order, with no line twice running
 */
export function sequence(rounds) {
  const lines = [];
  const length = Math.floor(2 * SIDE * (rounds + Math.random() * Math.min(4, rounds / 10)));
  while (lines.length < length) {
    const round = Array.from({ length: 2 * SIDE }, (_, line) => [Math.random(), line]).sort(([a], [b]) => a - b);
    if (round[0][1] !== lines.at(-1)) lines.push(...round.map(([, line]) => line));
  }
  return lines.slice(0, length);
}

/**
 * @param {HTMLElement[]} cells
 * @param {number[]} lines
 * @param {(label: string, atMs: number) => void} mark
 * @param {AbortSignal} signal stops the flashing at once
 */
export async function flash(cells, lines, mark, signal) {
  const light = (isLit) => cells.forEach((cell, at) => cell.classList.toggle("lit", isLit(at)));
  signal.addEventListener("abort", () => light(() => false));
  let shownMs = await frameAt(performance.now() + LEAD_IN_MS, signal);
  for (const line of lines) {
    const [isRow, number] = [line < SIDE, line % SIDE];
    light((at) => (isRow ? Math.floor(at / SIDE) : at % SIDE) === number);
    // What is drawn in one frame reaches the screen as the next begins.
    mark(`speller: ${isRow ? "row" : "column"} ${number + 1}`, await frameAt(0, signal));
    const darkMs = await frameAt(shownMs + LIT_MS, signal);
    light(() => false);
    shownMs = await frameAt(darkMs + STEP_MS - LIT_MS, signal);
  }
  await frameAt(shownMs + LEAD_OUT_MS, signal);
}

/**
 * @param {number} dueMs
 * @param {AbortSignal} signal
 * @returns {Promise<number>} the time of the first frame that is due
 */
async function frameAt(dueMs, signal) {
  for (;;) {
    const nowMs = await new Promise(requestAnimationFrame);
    signal.throwIfAborted();
    if (nowMs >= dueMs - EARLY_MS) return nowMs;
  }
}
