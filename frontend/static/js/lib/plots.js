/** What all Plotly charts share. */

export const COLOURS = {
  ink: "#1c2530",
  muted: "#55616f",
  grid: "#e6eaf0",
  blue: "#1f5fa8",
  teal: "#00806b",
  vermilion: "#c2490a",
  purple: "#6a4c9c",
};

export const CONFIG = { displayModeBar: false, responsive: true, showTips: false };

/**
 * @param {object} [layout]
 * @returns {object} `layout` over the site's look
 */
export function themed(layout = {}) {
  const axis = { gridcolor: COLOURS.grid, zeroline: false, ticklabelstandoff: 4 };
  const font = { family: "system-ui, sans-serif", size: 13, color: COLOURS.ink };
  return { template: { layout: { font, xaxis: axis, yaxis: axis } }, ...layout };
}

/**
 * Plotly reads tags and `%{...}` in labels, so users' text must pass through here.
 * @param {unknown} text
 * @returns {string}
 */
export function plainLabel(text) {
  return String(text).replace(/[&<>%]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/**
 * @param {number} seconds
 * @returns {string} such as 1:23
 */
export function clock(seconds) {
  const whole = Math.floor(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const pad = (value) => String(value).padStart(2, "0");
  return hours ? `${hours}:${pad(minutes)}:${pad(whole % 60)}` : `${minutes}:${pad(whole % 60)}`;
}

/**
 * @param {number[]} range in seconds
 * @param {number} widthPx
 * @returns {{tickvals: number[], ticktext: string[]}} round clock times that fit the width
 */
export function clockTicks([start, end], widthPx) {
  const least = (end - start) / Math.max(2, widthPx / 80);
  const step = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800].find((s) => s >= least) ?? 3600;
  const tickvals = [];
  for (let time = Math.max(0, Math.ceil(start / step) * step); time <= end; time += step) tickvals.push(time);
  return { tickvals, ticktext: tickvals.map(clock) };
}

/**
 * A line with one value a second, each drawn at the middle of its second.
 * @param {(number | null)[]} values
 * @param {object} [more] further trace properties
 * @returns {object}
 */
export function perSecond(values, more = {}) {
  return { type: "scatter", mode: "lines", x0: 0.5, dx: 1, y: values, ...more };
}

/**
 * A band as closed outlines, one for each stretch with data, so that no gap is painted over.
 * @param {(number | null)[]} lower
 * @param {(number | null)[]} upper
 * @param {string} colour as #rrggbb
 * @param {object} [more] further trace properties
 * @returns {object}
 */
export function band(lower, upper, colour, more = {}) {
  const [x, y] = [[], []];
  let run = [];
  for (let second = 0; second <= lower.length; second++) {
    if (typeof lower[second] === "number") {
      run.push(second);
    } else if (run.length) {
      const back = run.toReversed();
      x.push(run.map((s) => s + 0.5), back.map((s) => s + 0.5), null);
      y.push(run.map((s) => upper[s]), back.map((s) => lower[s]), null);
      run = [];
    }
  }
  const look = { fill: "toself", fillcolor: `${colour}2e`, line: { width: 0 }, hoverinfo: "skip" };
  return { type: "scatter", mode: "lines", x: x.flat(), y: y.flat(), name: "95% band", ...look, ...more };
}
