import { showSignal } from "../lib/signal-chart.js";

document.querySelectorAll("[data-signal]").forEach(showSignal);
