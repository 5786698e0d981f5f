/** A standard Bluetooth heart-rate sensor. It outlasts a headset's connections, and mends its own. */

import { pause } from "../lib/http.js";

const [SERVICE, MEASUREMENT] = [0x180d, 0x2a37];
const [WIDE_RATE, CONTACT_BITS, NO_CONTACT] = [0b001, 0b110, 0b100];
const RETRY_MS = 1000;
/** A strap sends about once a second, and some watches less often. */
const QUIET_MS = 5000;

/** Fires "packet" with the bytes of every notification, and "pulse" if they hold a heart rate. */
export class Strap extends EventTarget {
  /** @type {BluetoothDevice} */
  #device;
  #ending = new AbortController();
  #pulseMs = performance.now();
  #mending = false;

  /** @returns {Promise<Strap>} */
  async connect() {
    this.#device = await navigator.bluetooth.requestDevice({ filters: [{ services: [SERVICE] }] });
    await this.#subscribe().catch((error) => {
      this.end();
      throw error;
    });
    this.#device.addEventListener("gattserverdisconnected", () => this.#mend(), { signal: this.#ending.signal });
    return this;
  }

  /** @returns {boolean} */
  get silent() {
    return performance.now() - this.#pulseMs > QUIET_MS;
  }

  end() {
    this.#ending.abort();
    this.#device.gatt.disconnect();
  }

  async #subscribe() {
    const server = await this.#device.gatt.connect();
    const measurement = await (await server.getPrimaryService(SERVICE)).getCharacteristic(MEASUREMENT);
    // The same function each time, so that a characteristic which survived is not heard twice.
    measurement.addEventListener("characteristicvaluechanged", this.#receive, { signal: this.#ending.signal });
    await measurement.startNotifications();
  }

  /** A strap that is off the skin drops the link, and can be reached again once it is back on. */
  async #mend() {
    if (this.#mending) return;
    this.#mending = true;
    do {
      await pause(RETRY_MS);
    } while (!this.#ending.signal.aborted && !(await this.#subscribe().then(() => this.#device.gatt.connected, () => false)));
    this.#mending = false;
  }

  /** @param {{target: {value: DataView}}} event */
  #receive = ({ target: { value } }) => {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    this.dispatchEvent(new CustomEvent("packet", { detail: bytes }));
    const [flags, low, high] = bytes;
    if ((flags & CONTACT_BITS) === NO_CONTACT || !(low || (flags & WIDE_RATE && high))) return;
    this.#pulseMs = performance.now();
    this.dispatchEvent(new Event("pulse"));
  };
}

/** @type {import("./rig.js").Headset} */
export const strapAlone = {
  name: "strap",
  rateHz: 0,
  checksToSilence: 20,
  connect: async (rig) => rig.place.strap.addEventListener("pulse", () => rig.alive(), { signal: rig.signal }),
};
