/** The browser's storage for chunks that the server has not confirmed. */

/** @typedef {{url: string, body: string, startedMs: number, number: number}} Chunk */

const STORE = "chunks";
const RESCUED = "attnweb chunk ";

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
      this.#database = await answerOf(opening);
      chunks.push(...(await answerOf(this.#database.transaction(STORE).objectStore(STORE).getAll())));
      const rescued = Object.keys(localStorage).filter((key) => key.startsWith(RESCUED));
      chunks.push(...rescued.map((key) => JSON.parse(localStorage.getItem(key))));
    } catch {
      this.works = false;
    }
    const distinct = new Map(chunks.map((chunk) => [chunk.url, chunk]));
    return [...distinct.values()].sort((a, b) => a.startedMs - b.startedMs || a.number - b.number);
  }

  /** @param {Chunk} chunk */
  put(chunk) {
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
    this.#attempt(() => this.#database.transaction(STORE, "readwrite").objectStore(STORE).delete(chunk.url));
    this.#attempt(() => localStorage.removeItem(RESCUED + chunk.url));
  }

  /** IndexedDB may drop the writes of a page that is closing; localStorage writes at once. */
  rescue() {
    for (const chunk of this.#unwritten) {
      this.#attempt(() => localStorage.setItem(RESCUED + chunk.url, JSON.stringify(chunk)));
    }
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
