/** One video's ensemble under two results. */

import { SCORE_AXIS, ensembleTraces, smoothingControl } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { COLOURS } from "../lib/plots.js";
import { TimeChart } from "../lib/time-chart.js";

/** @param {HTMLElement} element */
export function showTwoResults(element) {
  const sides = [...document.querySelectorAll("[data-result]")];
  const chart = new TimeChart(element, null);
  const load = (side) => getJson(element.dataset.ensemble, { result: side.dataset.result, smooth_s: smoothing() });
  const refresh = latestOnly(() => Promise.all(sides.map(load)), show, element);
  const smoothing = smoothingControl(refresh);
  refresh();

  /**
   * @param {(import("../lib/curves.js").Ensemble & {notes: string[]})[]} curves
   * @returns {Promise<void>}
   */
  function show(curves) {
    const [[firstBand, first], [secondBand, second]] = [COLOURS.vermilion, COLOURS.blue].map((colour, place) => {
      const { n, notes } = curves[place];
      sides[place].querySelector("span").textContent = [`Viewers: ${n.reduce((a, b) => Math.max(a, b), 0)}.`, ...notes].join(" ");
      return ensembleTraces(curves[place], sides[place].dataset.name, colour);
    });
    first.line.dash = "dot";
    const bands = [firstBand, secondBand].map((band) => ({ ...band, showlegend: false }));
    return chart.draw([...bands, first, second], curves[0].n.length, { yaxis: { ...SCORE_AXIS, title: { text: "Score" } } });
  }
}
