import * as figures from "../bench/figures.js";
import * as selection from "../bench/selection.js";
import { showTwoResults } from "../bench/two-results.js";
import { getJson, pause } from "../lib/http.js";
import { CONFIG, themed } from "../lib/plots.js";

const CHARTS = { ...figures, ...selection };
const data = JSON.parse(document.getElementById("charts")?.textContent ?? "{}");

/** @param {HTMLElement} element */
async function draw(element) {
  const name = element.dataset.chart;
  const { traces, layout, heightPx } = CHARTS[name](data[name], Number(element.dataset.part));
  if (heightPx) element.style.height = `${heightPx}px`;
  for (const axis of [layout.xaxis, layout.yaxis]) Object.assign(axis, { automargin: true, fixedrange: true });
  const legend = { orientation: "h", x: 0, y: 1, yanchor: "bottom" };
  const frame = { margin: { l: 8, r: 20, t: 8, b: 8 }, showlegend: false, hovermode: "closest", dragmode: false, legend };
  const plot = element.appendChild(Object.assign(document.createElement("div"), { className: "plot" }));
  await Plotly.newPlot(plot, traces, themed({ ...frame, ...layout }), CONFIG);
  element.dataset.drawn = "";
}

/** @param {HTMLProgressElement} bar */
async function follow(bar) {
  let run = { status: "running", progress: bar.value };
  while (run.status === "running") {
    bar.value = run.progress;
    bar.nextElementSibling.textContent = `${Math.round(100 * run.progress)}%`;
    await pause(1000);
    run = await getJson(bar.dataset.run).catch(() => run);
  }
  location.reload();
}

/** @param {HTMLButtonElement} button a suggested sweep */
function suggest({ form, dataset: { grid, method } }) {
  form.elements.grid.value = grid;
  const changed = method && !form.elements.method.value;
  if (changed) form.elements.method.value = method;
  document.getElementById("suggested").textContent = changed ? `The method is now ${method}, since only some methods use this setting.` : "";
  form.dispatchEvent(new Event("input", { bubbles: true }));
}

document.querySelectorAll("[data-chart]").forEach(draw);
document.querySelectorAll("#two-results").forEach(showTwoResults);
document.querySelectorAll("progress[data-run]").forEach(follow);
document.querySelectorAll("[data-grid]").forEach((button) => button.addEventListener("click", () => suggest(button)));
