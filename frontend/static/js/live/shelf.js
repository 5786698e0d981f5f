/** The browser's storage for chunks that the server has not confirmed. */

import { unless } from "./waiting.js";

/** @typedef {{url: string, body: string, startedMs: number, number: number}} Chunk */

const STORE = "chunks";
const RESCUED = "attnweb chunk ";
/** Some releases of Safari never answer. */
const OPENS_WITHIN_MS = 10_000;

/** It uses IndexedDB, or localStorage where that is missing, as in some private windows. */
export class Shelf {
  /** @type {IDBDatabase | null} */
  #database = null;
  /** @type {Set<Chunk>} */
  #unwritten = new Set();
  /** False once the browser has refused to store something. */
  works = true;

  /** @returns {Promise<Chunk[]>} what earlier pages left, oldest first */
  async open() {
    const chunks = [];
    try {
      const opening = indexedDB.open("attnweb-outbox", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "url" });
      this.#database = await unless(AbortSignal.timeout(OPENS_WITHIN_MS), answerOf(opening));
      chunks.push(...(await answerOf(this.#database.transaction(STORE).objectStore(STORE).getAll())));
    } catch {
      this.#database = null;
    }
    this.#attempt(() => {
      const rescued = Object.keys(localStorage).filter((key) => key.startsWith(RESCUED));
      chunks.push(...rescued.map((key) => JSON.parse(localStorage.getItem(key))));
    });
    const distinct = new Map(chunks.map((chunk) => [chunk.url, chunk]));
    return [...distinct.values()].sort((a, b) => a.startedMs - b.startedMs || a.number - b.number);
  }

  /** @param {Chunk} chunk */
  put(chunk) {
    if (!this.#database) return this.#writeAtOnce(chunk);
    this.#unwritten.add(chunk);
    this.#attempt(() => {
      const transaction = this.#database.transaction(STORE, "readwrite");
      transaction.objectStore(STORE).put(chunk);
      transaction.oncomplete = () => this.#unwritten.delete(chunk);
      transaction.onabort = () => (this.works = false);
    });
  }

  /** @param {Chunk} chunk */
  remove(chunk) {
    this.#unwritten.delete(chunk);
    this.#attempt(() => this.#database?.transaction(STORE, "readwrite").objectStore(STORE).delete(chunk.url));
    this.#attempt(() => localStorage.removeItem(RESCUED + chunk.url));
  }

  /** IndexedDB may drop the writes of a page that is closing; localStorage writes at once. */
  rescue() {
    this.#unwritten.forEach((chunk) => this.#writeAtOnce(chunk));
  }

  /** @param {Chunk} chunk */
  #writeAtOnce(chunk) {
    this.#attempt(() => localStorage.setItem(RESCUED + chunk.url, JSON.stringify(chunk)));
  }

  /** @param {() => unknown} change */
  #attempt(change) {
    try {
      change();
    } catch {
      this.works = false;
    }
  }
}

/**
 * @param {IDBRequest} request
 * @returns {Promise<any>}
 */
function answerOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
