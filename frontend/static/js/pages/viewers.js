import { smoothingControl } from "../lib/curves.js";
import { getJson, latestOnly } from "../lib/http.js";
import { COLOURS, clock, plainLabel } from "../lib/plots.js";
import { MARGIN, TimeChart } from "../lib/time-chart.js";

const MOST_NAMED = 50;

const url = document.getElementById("heat-map").dataset.traces;
const chart = new TimeChart(document.getElementById("chart"), null);
const refresh = latestOnly(() => getJson(url, { smooth_s: smoothing() }), show, chart.element);
const smoothing = smoothingControl(refresh);

/** @param {{traces: {session: number, participant: string, score: (number | null)[]}[], step_s: number, duration_s: number}} answer */
async function show({ traces, step_s, duration_s }) {
  const named = traces.length <= MOST_NAMED;
  const describe = ({ participant, score }) =>
    score.map((value, step) => `${plainLabel(participant)}: ${Math.round(100 * value)} at ${clock(step * step_s)}`);
  const map = {
    type: "heatmap",
    z: traces.map((trace) => trace.score),
    text: traces.map(describe),
    x0: step_s / 2,
    dx: step_s,
    zmin: 0,
    zmax: 1,
    // With neither of these Plotly sets a style attribute, which the site's policy forbids.
    ...(named ? { ygap: 1 } : { zsmooth: "fast" }),
    colorscale: [[0, COLOURS.vermilion], [0.5, "#fdfbf7"], [1, COLOURS.blue]],
    showscale: false,
    hoverongaps: false,
    hovertemplate: "%{text}<extra></extra>",
  };
  const ticktext = traces.map(({ participant }) => plainLabel(participant.length > 7 ? `…${participant.slice(-6)}` : participant));
  const yaxis = { autorange: "reversed", fixedrange: true, showgrid: false, tickvals: [...traces.keys()], ticktext, tickfont: { size: 11 }, visible: named };
  chart.element.style.height = `${Math.min(24 * traces.length, 700) + MARGIN.t + MARGIN.b}px`;
  await chart.draw([map], duration_s, { yaxis, hovermode: "closest", showlegend: false, plot_bgcolor: "#b9c0c9" });
  chart.plot.removeAllListeners("plotly_click");
  chart.plot.on("plotly_click", ({ points }) => document.getElementById(`session-${traces[points[0].y].session}`)?.click());
}

refresh();
