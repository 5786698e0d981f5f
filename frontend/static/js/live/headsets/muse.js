/** A Muse (2016, 2 or S) over Web Bluetooth. */

import { HeadsetError } from "../rig.js";
import { every } from "../waiting.js";

const SERVICE = 0xfe8d;
const CONTROL = "0001";
/** TP9, AF7, AF8 and TP10. */
const ELECTRODES = ["0003", "0004", "0005", "0006"];
const SHOWN = 1;
/** Halt, choose the EEG preset, ask for the status, and stream. */
const START = ["h", "p21", "s", "d"];
const KEEP_ALIVE_MS = 10_000;
const FIRST_SAMPLE_MS = 10_000;

/** @type {import("../rig.js").Headset} */
export const muse = {
  name: "muse",
  rateHz: 256,
  async connect(rig) {
    const { signal } = rig;
    const device = await navigator.bluetooth.requestDevice({ filters: [{ services: [SERVICE] }] });
    const server = await device.gatt.connect();
    device.addEventListener("gattserverdisconnected", () => rig.end(new HeadsetError("The headset was disconnected.")), { signal });
    signal.addEventListener("abort", () => server.disconnect());
    const service = await server.getPrimaryService(SERVICE);
    const control = await subscribe(service, CONTROL);
    for (const [source, id] of ELECTRODES.entries()) {
      const electrode = await subscribe(service, id);
      electrode.addEventListener("characteristicvaluechanged", () => receive(rig, source, electrode.value), { signal });
    }
    for (const text of START) await command(control, text);
    every(KEEP_ALIVE_MS, signal, () => command(control, "k").catch(() => {}));
    if (!(await rig.hearsWithin(FIRST_SAMPLE_MS))) {
      throw new HeadsetError("The Muse is connected but sends no signal. Switch it off and on, and try again.");
    }
  },
};

/**
 * @param {BluetoothRemoteGATTService} service
 * @param {string} id
 * @returns {Promise<BluetoothRemoteGATTCharacteristic>}
 */
async function subscribe(service, id) {
  const characteristic = await service.getCharacteristic(`273e${id}-4c4d-454d-96be-f03bac821358`).catch((error) => {
    if (error.name !== "NotFoundError") throw error;
    throw new HeadsetError("This Muse model is not supported here. The Muse 2016, 2 and S are; the Muse S Athena is not.");
  });
  await characteristic.startNotifications();
  return characteristic;
}

/**
 * @param {BluetoothRemoteGATTCharacteristic} control
 * @param {string} text
 * @returns {Promise<void>}
 */
function command(control, text) {
  return control.writeValue(Uint8Array.of(text.length + 1, ...new TextEncoder().encode(`${text}\n`)));
}

/**
 * A packet is a 16-bit counter, then twelve 12-bit samples.
 * @param {import("../rig.js").Rig} rig
 * @param {number} source
 * @param {DataView} packet
 */
function receive(rig, source, packet) {
  rig.run.packet(source, new Uint8Array(packet.buffer, packet.byteOffset, packet.byteLength), false);
  if (source !== SHOWN || packet.byteLength !== 20) return;
  const count = (index) => (packet.getUint16(2 + Math.floor(1.5 * index)) >> (index % 2 ? 0 : 4)) & 0xfff;
  rig.heard(Array.from({ length: 12 }, (_, index) => (count(index) - 2048) * 0.48828125));
}
