/** Sends the comments' forms without leaving the page, so the player and all typing stay put. */

import { playSpans } from "../lib/playback.js";

const list = document.querySelector("[data-comments]");
const player = document.querySelector("#player");
const UNREACHED = "That was not saved. Check your connection and try again.";
let queue = Promise.resolve();

/** @returns {string} the address of a page that has every thread of this one */
function threadsAddress() {
  const path = document.querySelector(".composer").getAttribute("action");
  const spans = [...document.querySelectorAll(".on-moment [data-thread]")].map((each) => ["span", each.dataset.thread]);
  return `${path}?${new URLSearchParams(spans)}`;
}

/**
 * Swaps in a thread's new content. What was open, typed or focused stays so.
 * @param {HTMLElement} thread
 * @param {HTMLElement} fresh
 */
function renew(thread, fresh) {
  const focused = thread.contains(document.activeElement) ? document.activeElement.dataset.key : null;
  const twin = (key) => fresh.querySelector(`[data-key="${key}"]`) ?? {};
  for (const old of thread.querySelectorAll("[data-key]")) {
    if (old.open) twin(old.dataset.key).open = true;
    if (old.type === "textarea" && old.value !== old.defaultValue) twin(old.dataset.key).value = old.value;
  }
  const target = focused ? twin(focused) : {};
  thread.replaceChildren(...fresh.childNodes);
  target.focus?.({ preventScroll: true });
}

/**
 * @param {string} address
 * @param {FormData} body
 * @returns {Promise<Document>} the page that the server sends us on to, or an error to show
 */
async function post(address, body) {
  body.set("next", threadsAddress());
  const response = await fetch(address, { method: "POST", body }).catch(() => Promise.reject(new Error(UNREACHED)));
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (response.ok && page.querySelector("[data-comments]")) return page;
  const refusal = page.querySelector("[data-comments] .notice.error")?.textContent;
  if (response.status === 404) throw new Error("This has been deleted meanwhile.");
  throw new Error(refusal ?? "That was not saved. You may have been signed out: copy your words and reload.");
}

/**
 * @param {HTMLFormElement} form
 * @param {string} address
 * @param {FormData} body
 */
async function send(form, address, body) {
  const [place, field] = [form.closest(".comments"), form.elements.text];
  const page = await post(address, body);
  if (form.matches(".composer")) {
    // Whatever was typed while it was on its way is the start of the next comment.
    if (field.value.startsWith(body.get("text"))) field.value = field.value.slice(body.get("text").length);
  } else if (field) {
    field.defaultValue = field.value;
    form.closest("details").open = false;
  }
  for (const thread of document.querySelectorAll("[data-thread]")) {
    renew(thread, page.querySelector(`[data-thread="${thread.dataset.thread}"]`).cloneNode(true));
  }
  place.querySelector(".thread")?.setAttribute("open", "");
  if (document.activeElement === document.body) place.querySelector(".composer .send").focus({ preventScroll: true });
  list?.querySelector("[role=status]").replaceChildren("Saved.");
}

/** @param {SubmitEvent} event */
function submit(event) {
  const [form, button] = [event.target, event.submitter];
  if (!form.closest(".comments")) return;
  event.preventDefault();
  if (form.ariaBusy || (button?.dataset.ask && !confirm(button.dataset.ask))) return;
  const [address, body] = [button?.getAttribute("formaction") ?? form.action, new FormData(form, button)];
  form.ariaBusy = "true";
  document.querySelectorAll(".comments .notice.error").forEach((old) => old.remove());
  list?.querySelector("[role=status]").replaceChildren();
  const place = form.closest(".comments");
  const show = (error) => {
    const notice = Object.assign(document.createElement("p"), { className: "notice error", role: "alert", textContent: error.message });
    (form.isConnected ? (form.closest(".comment") ?? form) : place).append(notice);
  };
  // One at a time, so that an older answer cannot replace a newer one.
  queue = queue.then(() => send(form, address, body)).catch(show).finally(() => (form.ariaBusy = null));
}

/**
 * Keeps the list's form at the player's time. Typing pauses the player, and holds the time.
 * @param {HTMLFormElement} form
 */
function followPlayer(form) {
  const { start_s: time, text } = form.elements;
  const show = () => {
    if (document.activeElement === time || form.elements.end_s) return;
    const tenths = Math.floor(player.currentTime * 10);
    time.value = `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`.replace(/\.0$/, "");
  };
  player.addEventListener("seeked", show);
  player.addEventListener("timeupdate", () => text.value || show());
  text.addEventListener("beforeinput", () => text.value || player.pause());
}

document.addEventListener("submit", submit);
// A double click's second half would find an emptied field, or the next comment's tick.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest(".comments form button")) event.preventDefault();
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.shiftKey || event.isComposing || !event.target.matches(".comments textarea")) return;
  event.preventDefault();
  event.target.form.requestSubmit();
});
if (list && player) followPlayer(list.querySelector(".composer"));
if (player?.closest("[data-comments-player]")) {
  playSpans(player);
  player.currentTime = Number(location.hash.replace("#t=", "")) || 0;
}
