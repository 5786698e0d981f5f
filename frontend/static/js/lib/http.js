/** Requests to this site, signed in by the page's cookie. */

/** The server answered, and refused. Any other error from here means that it could not be reached. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @returns {string} */
export function csrfToken() {
  return document.querySelector("[name=csrfmiddlewaretoken]")?.value ?? "";
}

/**
 * @param {string} url
 * @param {RequestInit} [options]
 * @returns {Promise<any>} the answer's JSON, or null if it has none
 */
export async function request(url, options = {}) {
  const headers = { Accept: "application/json", "X-CSRFToken": csrfToken(), ...options.headers };
  const response = await fetch(url, { ...options, headers });
  const body = response.headers.get("Content-Type")?.includes("json") ? await response.json() : null;
  if (!response.ok) {
    const message = body ? Object.values(body).flat().join(" ") : `Error ${response.status}.`;
    throw new Refusal(response.status, message);
  }
  return body;
}

/**
 * @param {string} url
 * @param {Record<string, string | number>} [query]
 * @returns {Promise<any>}
 */
export function getJson(url, query = {}) {
  const address = new URL(url, location.href);
  Object.entries(query).forEach(([name, value]) => address.searchParams.set(name, String(value)));
  return request(address.href);
}

/**
 * @param {string} url
 * @param {unknown} body
 * @param {string} [method]
 * @returns {Promise<any>}
 */
export function sendJson(url, body, method = "POST") {
  const headers = { "Content-Type": "application/json" };
  return request(url, { method, headers, body: JSON.stringify(body) });
}

/**
 * @param {number} milliseconds
 * @returns {Promise<void>}
 */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * Makes a loader that shows only the answer to its latest call, however the answers are ordered.
 * @template T
 * @param {(...args: any[]) => Promise<T>} load
 * @param {(answer: T) => unknown} show
 * @param {Element} place an error is shown after this element
 * @returns {(...args: any[]) => Promise<void>}
 */
export function latestOnly(load, show, place) {
  const notice = Object.assign(document.createElement("p"), { className: "notice error", role: "alert" });
  let calls = 0;
  return async (...args) => {
    const call = ++calls;
    try {
      const answer = await load(...args);
      if (call !== calls) return;
      notice.remove();
      await show(answer);
    } catch (error) {
      notice.textContent = error instanceof Refusal ? error.message : "This could not be loaded. Reload the page to try again.";
      place.after(notice);
      if (!(error instanceof Refusal)) throw error;
    }
  };
}
