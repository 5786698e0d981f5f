/** Takes the outbox's place in a rehearsal, which stores nothing, here or on the server. */

import { sendJson } from "../lib/http.js";
import { byId } from "./screen.js";

/** As many as the fit check reads. */
const KEPT = 6;

export class Rehearsal extends EventTarget {
  /** Newest first. */
  #recent = [];
  #plan;
  backlog = 0;

  /** @param {{base: string, rehearsal: {wearing: string, without: string}}} plan */
  constructor(plan) {
    super();
    this.#plan = plan;
    byId("skip").addEventListener("click", () => byId("watch").hidden || (byId("skip").href = this.#onward));
  }

  /** @param {import("./shelf.js").Chunk} chunk */
  add({ url, body, number }) {
    this.#recent = [{ ...JSON.parse(body), run: url.split("/").at(-3), number }, ...this.#recent].slice(0, KEPT);
  }

  /** @returns {Promise<any>} the server's verdict on the contact */
  judged() {
    return sendJson(`${this.#plan.base}fit/`, this.#recent[0]?.state.silent ? [] : this.#recent);
  }

  /** The video is over. */
  goOn() {
    location.replace(this.#onward);
  }

  /** @returns {string} */
  get #onward() {
    const worn = this.#recent[0] && this.#recent[0].device !== "none";
    return this.#plan.rehearsal[worn ? "wearing" : "without"];
  }

  async open() {}
  async emptied() {}
  secure() {}
  rescue() {}
}
