/** The receipt. Nobody leaves for the site that sent them while this browser has chunks to send. */

import { copyOnClick } from "../lib/copying.js";
import { acceptDrops } from "../lib/uploads.js";
import { sent } from "./leftovers.js";

document.querySelectorAll(".dropzone").forEach(acceptDrops);
document.querySelectorAll("[data-copy]").forEach(copyOnClick);
const wayBack = document.getElementById("way-back");
wayBack?.addEventListener("click", async (event) => {
  event.preventDefault();
  wayBack.textContent = "Finishing. Keep this page open…";
  await sent;
  location.assign(wayBack.href);
});
