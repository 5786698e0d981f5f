/** Sends what a closed page left in this browser, and so clears what a withdrawn viewing left. */

import { Outbox } from "../live/outbox.js";

await new Outbox(location.pathname).open();
