/** The demo's headset. It plays generated ThinkGear packets that suit what is on the screen. */

import { every } from "../waiting.js";
import { RATE_HZ, ThinkGearParser } from "./thinkgear.js";

const PACKET_BYTES = 8;
/** The server sends three equally long parts: bored, in between and engaged. */
const [PARTS, PART_OF] = [3, { low: 0, high: 2 }];

/** @type {import("../rig.js").Headset} */
export const simulated = {
  name: "simulated",
  rateHz: RATE_HZ,
  async connect(rig) {
    const response = await fetch(`${rig.place.base}simulated/`);
    const packets = new Uint8Array(await response.arrayBuffer());
    const [parser, length, startMs] = [new ThinkGearParser(), packets.length / PACKET_BYTES / PARTS, rig.run.now()];
    let sent = 0;
    every(40, rig.signal, () => {
      const due = Math.floor(((rig.run.now() - startMs) * RATE_HZ) / 1000);
      while (sent < due) {
        const count = Math.min(due - sent, length - (sent % length), RATE_HZ);
        const first = (PART_OF[rig.place.state.stage] ?? 1) * length + (sent % length);
        const data = packets.subarray(first * PACKET_BYTES, (first + count) * PACKET_BYTES);
        rig.run.packet(0, data, true);
        rig.heard(parser.push(data));
        sent += count;
      }
    });
  },
};
