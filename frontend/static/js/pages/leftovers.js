/** Sends what a closed page left in this browser, and so clears what a withdrawn viewing left. */

import "../live/fallbacks.js";
import { Outbox } from "../live/outbox.js";

/** @type {Promise<void>} */
export const sent = new Outbox(location.pathname).open().then((outbox) => outbox.emptied());
