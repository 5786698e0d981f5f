/** A recording's raw and cleaned signal. The server thins it, so zooming asks for more detail. */

import { getJson, latestOnly } from "./http.js";
import { COLOURS, CONFIG, plainLabel, themed } from "./plots.js";

const SHORTEST_VIEW_S = 0.5;

/** @param {HTMLElement} section */
export function showSignal(section) {
  const [plot, channel] = [section.querySelector("[data-chart]"), section.querySelector("[data-channel]")];
  let view = null;
  const show = async (signal) => {
    const first = !view;
    view = signal;
    channel.value = signal.channel;
    section.querySelector("[data-usable]").textContent = `${Math.round(100 * signal.usable_share)}% of this channel is usable`;
    section.querySelector("[data-notes]").textContent = signal.notes.join(" ");
    await Plotly.react(plot, tracesOf(signal), layoutOf(signal), { ...CONFIG, doubleClick: "autosize" });
    if (first) plot.on("plotly_relayout", onRelayout);
  };
  const refresh = latestOnly((query) => getJson(section.dataset.signal, query), show, plot);
  const goTo = (start, length) => {
    const from = Math.max(0, start);
    refresh({ channel: channel.value, start_s: from, end_s: from + Math.max(length, SHORTEST_VIEW_S) });
  };
  const onRelayout = (change) => {
    const [start, end] = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    if (start !== undefined && end !== undefined) goTo(start, end - start);
    else if (change["xaxis.autorange"]) refresh({ channel: channel.value });
  };
  channel.addEventListener("change", () => refresh({ channel: channel.value }));
  section.addEventListener("click", ({ target }) => {
    const { zoom, pan } = target.dataset;
    if (!view || !(zoom || pan)) return;
    const length = view.end_s - view.start_s;
    if (zoom) goTo(view.start_s + (length * (1 - zoom)) / 2, length * zoom);
    else goTo(Math.min(view.start_s + length * pan, view.duration_s - length), length);
  });
  refresh({});
}

/**
 * @param {any} signal
 * @returns {object[]}
 */
function tracesOf({ raw, cleaned, bad_spans: spans }) {
  const line = (points, yaxis, color) => ({ x: points.time_s, y: points.value, yaxis, mode: "lines", line: { color, width: 1 }, hoverinfo: "x+y" });
  const colours = spans.map((span) => (span.still_scored ? COLOURS.muted : COLOURS.vermilion));
  const strip = {
    type: "bar",
    orientation: "h",
    yaxis: "y3",
    base: spans.map((span) => span.start_s),
    x: spans.map((span) => span.end_s - span.start_s),
    y: spans.map((span) => span.reason),
    width: spans.map((span) => (span.still_scored ? 0.25 : 0.8)),
    marker: { color: colours, line: { color: colours, width: 1 } },
    hoverinfo: "y",
  };
  return [line(raw, "y", COLOURS.muted), ...(cleaned ? [line(cleaned, "y2", COLOURS.blue)] : []), strip];
}

/**
 * @param {any} signal
 * @returns {object}
 */
function layoutOf(signal) {
  const unit = signal.unit ? ` (${plainLabel(signal.unit)})` : "";
  const clean = { text: "No quality problem in this span", xref: "paper", yref: "paper", x: 0.5, y: 0.08, showarrow: false };
  return themed({
    margin: { l: 84, r: 12, t: 10, b: 44 },
    showlegend: false,
    barmode: "overlay",
    annotations: signal.bad_spans.length ? [] : [clean],
    xaxis: { title: { text: "Seconds from the recording's start" }, range: [signal.start_s, signal.end_s], anchor: "y3" },
    yaxis: { title: { text: `Raw${unit}` }, domain: [signal.cleaned ? 0.63 : 0.24, 1], fixedrange: true },
    yaxis2: { title: { text: `Cleaned${unit}` }, domain: [0.24, 0.59], fixedrange: true },
    yaxis3: { type: "category", automargin: true, domain: [0, 0.2], fixedrange: true, visible: signal.bad_spans.length > 0 },
  });
}
