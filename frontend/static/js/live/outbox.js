/** Sends chunks in order, and keeps each in the browser's storage until the server confirms it. */

import { getJson, pause } from "../lib/http.js";
import { Shelf } from "./shelf.js";
import { next } from "./waiting.js";

/** @typedef {import("./shelf.js").Chunk & {now?: () => number}} Chunk */

const ANSWER_MS = 20_000;
const LONGEST_WAIT_MS = 4000;

/**
 * Also sends what earlier participants left on this computer.
 * Fires "change", "empty", and "gone" when the viewing at `base` was withdrawn or closed.
 */
export class Outbox extends EventTarget {
  #shelf = new Shelf();
  /** @type {Chunk[]} */
  #queue = [];
  #base;
  offline = false;
  /** The server's reason, if it found a chunk of this viewing invalid. The chunk stays stored. */
  refusal = "";
  /** The progress that the latest unconfirmed chunk of an earlier page reports, if any. */
  leftState = null;

  /** @param {string} base the viewing's address */
  constructor(base) {
    super();
    this.#base = base;
  }

  /** @returns {Promise<Outbox>} */
  async open() {
    this.#queue = await this.#shelf.open();
    const last = this.#queue.findLast((chunk) => this.#isOwn(chunk));
    this.leftState = last ? JSON.parse(last.body).state : null;
    if (this.#queue.length) this.#sendAll();
    return this;
  }

  /** @returns {number} */
  get backlog() {
    return this.#queue.length;
  }

  /** @returns {boolean} */
  get survivesReload() {
    return this.#shelf.works;
  }

  /**
   * @param {import("./shelf.js").Chunk} chunk
   * @param {() => number} now the clock of the chunk's run, which lets the server compare clocks
   */
  add(chunk, now) {
    this.#shelf.put(chunk);
    if (this.#queue.push({ ...chunk, now }) === 1) this.#sendAll();
    this.dispatchEvent(new Event("change"));
  }

  /** For a page that is hidden, which a phone may end without a word. */
  secure() {
    this.#shelf.rescue();
  }

  /** For a page that is closing, and may never be opened again. */
  rescue() {
    this.secure();
    if (this.#queue.length) put(this.#queue.at(-1), { keepalive: true }).catch(() => {});
  }

  /** @returns {Promise<void>} */
  async emptied() {
    if (this.#queue.length) await next(this, "empty");
  }

  /** @returns {Promise<any>} the server's verdict on the contact, from the latest chunks */
  judged() {
    return getJson(`${this.#base}fit/`);
  }

  async #sendAll() {
    for (let waitMs = 250; this.#queue.length; ) {
      this.offline = !(await this.#send(this.#queue[0]));
      if (!this.offline) this.#queue.shift();
      this.dispatchEvent(new Event("change"));
      waitMs = this.offline ? Math.min(2 * waitMs, LONGEST_WAIT_MS) : 250;
      if (this.offline) await pause(waitMs);
    }
    this.dispatchEvent(new Event("empty"));
  }

  /**
   * Only this site's own answers settle a chunk: a proxy or a hotel's sign-in page says anything.
   * @param {Chunk} chunk
   * @returns {Promise<boolean>} false if it has to be sent again
   */
  async #send(chunk) {
    try {
      const response = await put(chunk, { signal: AbortSignal.timeout(ANSWER_MS) });
      const answer = response.status === 204 ? { stored: true } : await response.json();
      if (answer.stored || answer.gone) this.#shelf.remove(chunk);
      if (answer.gone && this.#isOwn(chunk)) this.dispatchEvent(new Event("gone"));
      if (answer.invalid && this.#isOwn(chunk)) this.refusal = answer.detail;
      return Boolean(answer.stored || answer.gone || answer.invalid);
    } catch {
      return false;
    }
  }

  /** @param {Chunk} chunk */
  #isOwn(chunk) {
    return chunk.url.startsWith(this.#base);
  }
}

/**
 * @param {Chunk} chunk
 * @param {RequestInit} options
 * @returns {Promise<Response>}
 */
function put({ url, body, now }, options) {
  const headers = { "Content-Type": "application/json" };
  return fetch(now ? `${url}?now_ms=${now()}` : url, { method: "PUT", headers, body, ...options });
}
