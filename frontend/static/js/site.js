import { watchJobs } from "./lib/activity.js";
import { copyOnClick } from "./lib/copying.js";
import { acceptDrops, catchDrops } from "./lib/dropping.js";
import { sendInParts } from "./lib/uploads.js";

document.querySelectorAll("[data-activity]").forEach(watchJobs);
document.querySelectorAll(".dropzone").forEach(acceptDrops);
document.querySelectorAll("form[data-resumable]").forEach(sendInParts);
document.querySelectorAll("[data-copy]").forEach(copyOnClick);
catchDrops();
