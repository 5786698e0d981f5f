/** Sounds that stand in for a video's own. Each returns the function that ends it. */

import { Refusal } from "./http.js";
import { scoreAt } from "./playback.js";

// As in the WAV download: see analysis/audience/sound.py.
const [LOWEST_TONE_HZ, TONE_OCTAVES] = [220, 2];
const MOST_DRIFT_S = 0.12;

/**
 * Silences the video's own sound, and tells the player's mute button why.
 * @param {HTMLVideoElement} player
 * @param {boolean} isOn
 */
function standIn(player, isOn) {
  player.toggleAttribute("data-stand-in", isOn);
  player.muted = isOn;
}

/**
 * @param {HTMLVideoElement} player
 * @param {() => (number | null)[]} curve gives the scores to follow
 * @returns {() => void}
 */
export function playTone(player, curve) {
  const context = new AudioContext();
  const [oscillator, volume] = [new OscillatorNode(context), new GainNode(context, { gain: 0 })];
  oscillator.connect(volume).connect(context.destination);
  oscillator.start();
  const timer = setInterval(() => {
    const score = player.paused ? null : scoreAt(curve(), player.currentTime);
    volume.gain.setTargetAtTime(score === null ? 0 : 0.15 * player.volume, context.currentTime, 0.03);
    if (score !== null) oscillator.frequency.setTargetAtTime(LOWEST_TONE_HZ * 2 ** (TONE_OCTAVES * score), context.currentTime, 0.05);
  }, 50);
  standIn(player, true);
  return () => {
    clearInterval(timer);
    context.close();
    standIn(player, false);
  };
}

/**
 * @param {string} url
 * @returns {Promise<Blob>} held whole, because a browser cannot seek in a download
 */
export async function fetchSound(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Refusal(response.status, Object.values(await response.json()).flat().join(" "));
  return response.blob();
}

/**
 * @param {HTMLVideoElement} player
 * @param {Blob} sound the whole video's, already `speed` times shorter
 * @param {number} speed
 * @returns {() => void}
 */
export function playSpedUp(player, sound, speed) {
  const audio = player.parentElement.appendChild(new Audio(URL.createObjectURL(sound)));
  const keepStep = () => {
    const time = player.currentTime / speed;
    if (Math.abs(audio.currentTime - time) > MOST_DRIFT_S) audio.currentTime = time;
    audio.volume = player.volume;
    if (player.paused || player.readyState < player.HAVE_FUTURE_DATA) audio.pause();
    else if (audio.paused) audio.play().catch(() => {});
  };
  const listening = new AbortController();
  for (const event of ["playing", "waiting", "pause", "timeupdate"]) player.addEventListener(event, keepStep, { signal: listening.signal });
  standIn(player, true);
  player.playbackRate = speed;
  return () => {
    listening.abort();
    audio.remove();
    URL.revokeObjectURL(audio.src);
    standIn(player, false);
    player.playbackRate = 1;
  };
}
