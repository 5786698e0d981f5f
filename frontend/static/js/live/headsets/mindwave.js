/** A NeuroSky MindWave over Web Serial: paired by Bluetooth, or through its USB dongle. */

import { HeadsetError } from "../rig.js";
import { RATE_HZ, ThinkGearParser } from "./thinkgear.js";

const [BLUETOOTH_BAUD, DONGLE_BAUD] = [57_600, 115_200];
const AUTO_CONNECT = 0xc2;
const [PROBE_MS, SCAN_MS] = [4000, 12_000];
/** After these errors the port offers a new stream, and only some bytes are lost. */
const PASSING = ["BufferOverrunError", "BreakError", "FramingError", "ParityError"];

/** @type {Promise<unknown>} */
let closing = Promise.resolve();

/** @type {import("../rig.js").Headset} */
export const mindwave = {
  name: "mindwave",
  rateHz: RATE_HZ,
  async connect(rig) {
    const port = await navigator.serial.requestPort();
    const bauds = port.getInfo().usbVendorId ? [DONGLE_BAUD, BLUETOOTH_BAUD] : [BLUETOOTH_BAUD, DONGLE_BAUD];
    for (const baudRate of bauds) {
      const [parser, attempt] = [new ThinkGearParser(), new AbortController()];
      await closing;
      await port.open({ baudRate, bufferSize: 1 << 16 });
      closing = listen(port, rig, parser, AbortSignal.any([rig.signal, attempt.signal]));
      if (await rig.hearsWithin(PROBE_MS)) return;
      if (parser.packets) {
        if (await rig.hearsWithin(SCAN_MS)) return;
        throw new HeadsetError("This device answers but sends no raw signal. Either the headset is off, or this model is not supported.");
      }
      attempt.abort();
    }
    throw new HeadsetError("No MindWave answers on that port. Switch the headset on, or choose another port.");
  },
};

/**
 * @param {SerialPort} port
 * @param {import("../rig.js").Rig} rig
 * @param {ThinkGearParser} parser
 * @param {AbortSignal} signal
 * @returns {Promise<void>} resolves once the port is closed
 */
async function listen(port, rig, parser, signal) {
  for (let goOn = true; goOn && port.readable && !signal.aborted; ) {
    const reader = port.readable.getReader();
    const cancel = () => reader.cancel().catch(() => {});
    signal.addEventListener("abort", cancel);
    goOn = await readAll(reader, port, rig, parser).catch((error) => PASSING.includes(error.name));
    signal.removeEventListener("abort", cancel);
    reader.releaseLock();
  }
  if (!signal.aborted) rig.end(new HeadsetError("The headset was disconnected."));
  await port.close().catch(() => {});
}

/**
 * @param {ReadableStreamDefaultReader<Uint8Array>} reader
 * @param {SerialPort} port
 * @param {import("../rig.js").Rig} rig
 * @param {ThinkGearParser} parser
 * @returns {Promise<void>}
 */
async function readAll(reader, port, rig, parser) {
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    rig.run.packet(0, read.value, true);
    rig.heard(parser.push(read.value));
    if (parser.standby) {
      // Only a dongle that asks is sent anything: to a headset, a stray byte is a change of mode.
      parser.standby = false;
      const writer = port.writable.getWriter();
      await writer.write(Uint8Array.of(AUTO_CONNECT)).finally(() => writer.releaseLock());
    }
  }
}
