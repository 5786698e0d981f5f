/** Small helpers for the pages of a viewing. */

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export const byId = (id) => document.getElementById(id);

/**
 * Shows a section and moves the keyboard's focus to its heading.
 * @param {string} id
 * @returns {HTMLElement}
 */
export function show(id) {
  for (const section of document.querySelectorAll("[data-screen]")) section.hidden = section.id !== id;
  byId(id).querySelector("h1")?.focus();
  return byId(id);
}

/**
 * Fills a notice, or hides it if there is nothing to say. The same words are not announced twice.
 * @param {string} id
 * @param {string} text
 */
export function say(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
  byId(id).hidden = !text;
}

/**
 * @param {string} tag
 * @param {object} properties
 * @returns {HTMLElement}
 */
export const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
