/** Shows the server's verdict on each sensor. Used by the fit check and the observer's page. */

import { element } from "./screen.js";

const WORDS = { waiting: "waiting", good: "✓ good", fair: "~ fair", poor: "✕ poor" };

/**
 * @param {HTMLElement} list
 * @param {{name: string, verdict: keyof WORDS}[]} sensors
 */
export function showSensors(list, sensors) {
  const item = ({ name, verdict }) => element("li", { className: `sensor ${verdict}`, textContent: `${name}: ${WORDS[verdict]}` });
  list.replaceChildren(...sensors.map(item));
}
