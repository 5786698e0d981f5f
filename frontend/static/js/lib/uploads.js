/** Sends a form's files in parts, with progress, resuming after a dropped connection or a reload. */

import { Refusal, getJson, pause, request, sendJson } from "./http.js";

const UPLOADS = "/api/v1/uploads/";
const STUDIES = "/api/v1/studies/";
const PART_BYTES = 4 << 20;
const CAPTIONS = /\.(srt|vtt)$/i;

/** @param {HTMLFormElement} form */
export function sendInParts(form) {
  const [input, button] = [form.elements.files, form.querySelector("button") ?? {}];
  let sending = false;
  const bar = Object.assign(document.createElement("p"), { className: "notice activity", hidden: true });
  const progress = bar.appendChild(Object.assign(document.createElement("progress"), { ariaLabel: "Upload" }));
  const status = bar.appendChild(Object.assign(document.createElement("span"), { role: "status" }));
  form.append(bar);
  form.addEventListener("submit", async (event) => {
    if (!input?.files.length) return;
    event.preventDefault();
    if (sending) return;
    [sending, bar.hidden, progress.hidden, button.disabled] = [true, false, false, true];
    bar.classList.remove("error");
    try {
      const files = [...input.files];
      if (form.matches("[data-video-only]") && files.some((file) => CAPTIONS.test(file.name))) {
        throw new Error("This takes a video alone. For captions, open the video and choose Edit.");
      }
      if (!form.dataset.resumable) await giveStudy(form, files);
      const ids = await sendAll(files, form.dataset.resumable, progress, status);
      form.append(...ids.map((value) => Object.assign(document.createElement("input"), { type: "hidden", name: "uploads", value })));
      input.disabled = true;
      form.submit();
    } catch (error) {
      bar.classList.add("error");
      [sending, status.textContent, progress.hidden, button.disabled] = [false, error.message, true, false];
    }
  });
}

/**
 * Parts belong to a study, so the home page's form first makes one. After a reload, the same files
 * go on into the same study, unless it has been filled since.
 * @param {HTMLFormElement} form
 * @param {File[]} files
 */
async function giveStudy(form, files) {
  const [main, ...others] = files.filter((file) => !CAPTIONS.test(file.name));
  if (main?.size === 0) throw new Error(`${main.name} is empty.`);
  if (!main || others.length || files.length > 2) {
    throw new Error("Drop one video, with or without its captions, or one zip of a study folder.");
  }
  const key = `study ${identity(main)}`;
  const earlier = await stillThere(STUDIES, localStorage.getItem(key));
  const isEmpty = earlier && (await stillThere(UPLOADS, localStorage.getItem(`upload ${earlier.id} ${identity(main)}`)));
  const { id } = isEmpty ? earlier : await sendJson(STUDIES, { name: main.name.slice(0, 120) });
  if (main.size > PART_BYTES) localStorage.setItem(key, id);
  form.dataset.resumable = id;
  form.action = `/studies/${id}/start/`;
}

/**
 * @param {File} file
 * @returns {string}
 */
function identity(file) {
  return `${file.size} ${file.lastModified} ${file.name}`;
}

/**
 * @param {string} list the API's address of the list
 * @param {string | null} id
 * @returns {Promise<any>} the row, or null if it is gone
 */
async function stillThere(list, id) {
  try {
    return id && (await getJson(`${list}${id}/`));
  } catch (error) {
    if (error.status !== 404) throw error;
    return null;
  }
}

/**
 * @param {File[]} files
 * @param {string} study
 * @param {HTMLProgressElement} progress
 * @param {HTMLElement} status
 * @returns {Promise<string[]>} the uploads' ids
 */
async function sendAll(files, study, progress, status) {
  const ids = [];
  let before = 0;
  progress.max = files.reduce((sum, file) => sum + file.size, 0) || 1;
  for (const file of files) {
    let upload = await persistently(() => resumeOrBegin(file, study), status);
    while (upload.received < file.size) {
      progress.value = before + upload.received;
      status.textContent = `Sending ${file.name}: ${Math.floor((100 * upload.received) / file.size)}%`;
      const body = await file.slice(upload.received, upload.received + PART_BYTES).arrayBuffer();
      const url = `${UPLOADS}${upload.id}/parts/?offset=${upload.received}`;
      const headers = { "Content-Type": "application/octet-stream" };
      upload = await persistently(() => request(url, { method: "POST", headers, body }), status);
    }
    progress.value = before += file.size;
    ids.push(upload.id);
  }
  status.textContent = "Storing…";
  return ids;
}

/**
 * @param {File} file
 * @param {string} study
 * @returns {Promise<{id: string, received: number}>}
 */
async function resumeOrBegin(file, study) {
  const key = `upload ${study} ${identity(file)}`;
  const earlier = await stillThere(UPLOADS, localStorage.getItem(key));
  if (earlier) return earlier;
  const upload = await sendJson(UPLOADS, { study, name: file.name, size: file.size });
  if (file.size > PART_BYTES) localStorage.setItem(key, upload.id);
  return upload;
}

/**
 * Repeats a request until the server answers it. A gateway's error means that it did not.
 * @template T
 * @param {() => Promise<T>} attempt
 * @param {HTMLElement} status
 * @returns {Promise<T>}
 */
async function persistently(attempt, status) {
  for (let waitMs = 500; ; waitMs = Math.min(2 * waitMs, 8000)) {
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof Refusal && ![502, 503, 504].includes(error.status)) throw error;
      status.textContent = "The connection dropped. The upload goes on by itself when it is back.";
      await pause(waitMs);
    }
  }
}
