import { ZERO_LINE, byClass, column, curves, draw, drawPanels, heatMap, looksOf } from "../events/drawing.js";
import { COLOURS, plainLabel } from "../lib/plots.js";

const data = JSON.parse(document.getElementById("charts").textContent);
const looks = looksOf(data.titles);
const TIME_AXIS = { title: { text: "Seconds from the event" }, ...ZERO_LINE };
const waveAxes = () => ({ xaxis: { ...TIME_AXIS }, yaxis: { title: { text: data.unit }, ...ZERO_LINE } });

/** @type {Record<string, (element: HTMLElement) => void>} */
const CHARTS = {
  averages: (element) => draw(element, curves(data.averages, looks, "mean"), waveAxes()),

  oddEven(parent) {
    const half = (rows, name, colour, dash) => ({ x: column(rows, "time_s"), y: column(rows, name), name, mode: "lines", line: { color: colour, dash } });
    const halves = (rows, { colour }) => [half(rows, "odd", colour, "solid"), half(rows, "even", COLOURS.muted, "dot")];
    drawPanels(parent, byClass(data.averages, looks).map(([look, rows]) => [look.title, (element) => draw(element, halves(rows, look), waveAxes())]));
  },

  people(element) {
    const people = [...new Map(data.power.map((row) => [row.participant, row])).values()];
    const dots = (rows, key, { name, colour, symbol }) => ({
      x: column(rows, "participant").map(plainLabel),
      y: column(rows, key),
      name,
      mode: "markers",
      marker: { color: colour, symbol, size: 9 },
    });
    const x = data.power.flatMap((row) => [plainLabel(row.participant), plainLabel(row.participant), null]);
    const y = data.power.flatMap((row) => [row.rest_power, row.task_power, null]);
    const links = { x, y, mode: "lines", line: { color: "#9aa7b5", width: 1 }, hoverinfo: "skip", showlegend: false };
    const tasks = byClass(data.power, looks).map(([look, rows]) => dots(rows, "task_power", look));
    const yaxis = { type: "log", dtick: "D2", minorloglabels: "complete", title: { text: `Power (${data.unit}²)` } };
    draw(element, [links, dots(people, "rest_power", looks[0]), ...tasks], { xaxis: { type: "category", automargin: true }, yaxis });
  },

  course(element) {
    draw(element, curves(data.desynchronisation, looks, "change_percent"), { xaxis: { ...TIME_AXIS }, yaxis: { title: { text: "Change (%)" }, ...ZERO_LINE } });
  },

  maps(parent) {
    const map = (rows) => heatMap(rows, ["time_s", "frequency_hz", "change_percent"], 100);
    const onset = { type: "line", x0: 0, x1: 0, yref: "paper", y0: 0, y1: 1, line: { color: COLOURS.ink, width: 1 } };
    const layout = () => ({ xaxis: { ...TIME_AXIS }, yaxis: { title: { text: "Hz" } }, shapes: [onset] });
    drawPanels(parent, byClass(data.time_frequency, looks).map(([look, rows]) => [look.title, (element) => draw(element, [map(rows)], layout())]));
  },

  accuracies(element) {
    const [{ classes, part, chance }] = data.classifiers;
    const whole = data.classifiers.filter((row) => row.classes === classes && row.part === part);
    const traces = [...new Set(column(whole, "scheme"))].map((name, at) => {
      const rows = whole.filter((row) => row.scheme === name);
      const reach = (edge) => rows.map((row) => Math.abs((row[edge] ?? row.balanced_accuracy) - row.balanced_accuracy));
      const marker = { color: [COLOURS.teal, COLOURS.ink][at], symbol: ["circle", "diamond"][at], size: 9 };
      const error_y = { array: reach("upper"), arrayminus: reach("lower"), color: marker.color, thickness: 1.5 };
      return { x: column(rows, "features"), y: column(rows, "balanced_accuracy"), name, mode: "markers", marker, error_y };
    });
    const line = { type: "line", xref: "paper", x0: 0, x1: 1, y0: chance, y1: chance, line: { color: COLOURS.muted, dash: "dash", width: 1 } };
    const shapes = [{ ...line, name: "chance", showlegend: true }];
    draw(element, traces, { scattermode: "group", scattergap: 0.7, shapes, xaxis: { automargin: true }, yaxis: { title: { text: "Balanced accuracy" }, tickformat: ".0%", automargin: true } });
  },

  correlations(parent) {
    const layout = () => ({ xaxis: { automargin: true, showgrid: false }, yaxis: { automargin: true, autorange: "reversed", showgrid: false } });
    const panel = (caption, rows, key, limit) => {
      const text = rows.map((row) => `${row[key].toFixed(2)}${key === "difference" && row.significant ? "★" : ""}`);
      return [caption, (element) => draw(element, [{ ...heatMap(rows, ["first", "second", key], limit), xgap: 1, ygap: 1, text, texttemplate: "%{text}", textfont: { size: 11, color: COLOURS.ink } }], layout())];
    };
    const panels = byClass(data.correlations, looks).flatMap(([{ title }, rows]) => [
      panel(looks[0].title, rows, "rest_r", 1),
      panel(title, rows, "task_r", 1),
      panel(`${title} minus ${looks[0].title}`, rows, "difference", 0.4),
    ]);
    drawPanels(parent, panels);
  },
};

document.querySelectorAll("[data-chart]").forEach((element) => CHARTS[element.dataset.chart](element));
