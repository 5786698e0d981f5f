import { SCORE_AXIS, ensembleTraces, smoothingControl } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { COLOURS, perSecond, plainLabel } from "../lib/plots.js";
import { showSignal } from "../lib/signal-chart.js";
import { TimeChart } from "../lib/time-chart.js";

/** @param {HTMLElement} section */
function showTrace(section) {
  const chart = new TimeChart(document.getElementById("chart"), document.getElementById("player"));
  const urls = [section.dataset.trace, section.dataset.ensemble];
  const load = () => Promise.all(urls.map((url) => getJson(url, { smooth_s: smoothing() })));
  const show = ([trace, ensemble]) => {
    const look = { name: plainLabel(trace.participant), line: { color: COLOURS.vermilion, width: 2.5 }, hoverinfo: "y" };
    const traces = [...ensembleTraces(ensemble), perSecond(trace.score, look)];
    return chart.draw(traces, trace.score.length, { yaxis: SCORE_AXIS });
  };
  const refresh = latestOnly(load, show, chart.element);
  const smoothing = smoothingControl(refresh);
  refresh();
}

document.querySelectorAll("#trace").forEach(showTrace);
document.querySelectorAll("[data-signal]").forEach(showSignal);
