/** The receipt. Nobody leaves for the site that sent them while this browser has chunks to send. */

import { copyOnClick } from "../lib/copying.js";
import { acceptDrops, catchDrops } from "../lib/dropping.js";
import { sent } from "./leftovers.js";

const WAIT_S = 20;

document.querySelectorAll(".dropzone").forEach(acceptDrops);
document.querySelectorAll("[data-copy]").forEach(copyOnClick);
catchDrops();
const [wayBack, countdown] = ["way-back", "countdown"].map((id) => document.getElementById(id));
let timer;

function stay() {
  clearInterval(timer);
  countdown.hidden = true;
}

async function leave() {
  stay();
  wayBack.textContent = "Finishing. Keep this page open…";
  await sent;
  location.assign(wayBack.href);
}

/** Someone who never presses the button would get no credit, so it is pressed for them. */
function countDown() {
  let leftS = WAIT_S;
  const show = () => (countdown.querySelector("[role=timer]").textContent = leftS);
  countdown.hidden = false;
  countdown.querySelector("button").addEventListener("click", stay);
  timer = setInterval(() => (--leftS ? show() : leave()), 1000);
  show();
}

if (wayBack) {
  wayBack.addEventListener("click", (event) => {
    event.preventDefault();
    leave();
  });
  if (isFirstSight()) countDown();
}

/** @returns {boolean} false for someone who came back, as for their withdrawal address */
function isFirstSight() {
  const key = `receipt ${wayBack.dataset.visit}`;
  const seen = localStorage.getItem(key);
  localStorage.setItem(key, "seen");
  return !seen;
}
