/** The choice of headset, and the route for those that this page cannot read. */

import { mindwave } from "./headsets/mindwave.js";
import { muse } from "./headsets/muse.js";
import { simulated } from "./headsets/simulated.js";
import { HeadsetError, Rig } from "./rig.js";
import { byId, say, show } from "./screen.js";
import { next } from "./waiting.js";

/** @type {import("./rig.js").Headset} */
const own = { name: "own", rateHz: 0, connect: async () => {} };
const HEADSETS = { mindwave, muse, simulated, own };
const NEEDS = { mindwave: "serial", muse: "bluetooth" };

/**
 * @param {ConstructorParameters<typeof Rig>[1]} place
 * @param {string} problem why the last connection ended, if there was one
 * @returns {Promise<Rig>}
 */
export async function connect(place, problem) {
  const form = show("connect").querySelector("form");
  const buttons = [...form.querySelectorAll("button")];
  const supported = ({ value }) => !(value in NEEDS) || Boolean(navigator[NEEDS[value]]);
  explainUnsupported(buttons.filter((button) => !supported(button)));
  form.onsubmit = (event) => event.preventDefault();
  for (;;) {
    say("connect-problem", problem);
    say("connect-status", "");
    buttons.forEach((button) => (button.disabled = !supported(button)));
    const { submitter } = await next(form, "submit");
    buttons.forEach((button) => (button.disabled = true));
    say("connect-problem", "");
    say("connect-status", "Connecting…");
    try {
      return await new Rig(HEADSETS[submitter.value], place).connect();
    } catch (error) {
      problem = explain(error);
      byId("connect").querySelector("h1").focus();
    }
  }
}

/** @param {HTMLButtonElement[]} buttons */
function explainUnsupported(buttons) {
  if (!buttons.length) return;
  const names = buttons.map((button) => button.dataset.name).join(" or ");
  const cause = isSecureContext
    ? `This browser cannot connect to a ${names}. Open this page's address in Chrome or Edge on a computer`
    : "Browsers connect to headsets only on an https:// address. Tell the researcher";
  say("unsupported", `${cause}, or record with the headset's own software.`);
}

/**
 * @param {Error} error
 * @returns {string}
 */
function explain(error) {
  const otherwise = "You can also record with the headset's own software.";
  if (error instanceof HeadsetError) return `${error.message} ${otherwise}`;
  if (error.name === "NotFoundError") return `No headset was chosen. If yours was not listed, switch it and Bluetooth on. ${otherwise}`;
  return `The headset could not be opened. Close any other program that uses it, and try again. ${otherwise} (${error.message})`;
}
