/**
 * Adds a heart-rate strap to navigator.bluetooth. Its heart beats in real time, twice a second or
 * so, and each notification holds the beats since the last. `strap.beats` are all that it sent.
 */
(() => {
  const TICKS = [470, 500, 530, 560, 515];
  const strap = { contact: true, wide: false, reachable: true, connections: 0, beats: [], most: 0 };
  const fail = (name) => Promise.reject(new DOMException("It cannot be done.", name));
  let [measurement, beatMs, count] = [null, Date.now(), 0];

  setInterval(() => {
    const due = [];
    for (let ticks; beatMs + (ticks = TICKS[count % TICKS.length]) / 1.024 <= Date.now(); count++) {
      due.push({ ticks, at_s: (beatMs += ticks / 1.024) / 1000 });
    }
    if (!measurement?.notifying) return;
    const intervals = strap.contact ? due.flatMap(({ ticks }) => [ticks & 0xff, ticks >> 8]) : [];
    const flags = 0b100 | (strap.contact << 1) | (intervals.length ? 0b10000 : 0);
    // The wide form also has the energy spent, between the rate and the intervals.
    const head = strap.wide ? [flags | 0b1001, 121, 0, 44, 1] : [flags, 119];
    measurement.value = new DataView(Uint8Array.of(0xff, ...head, ...intervals).buffer, 1);
    measurement.dispatchEvent(new Event("characteristicvaluechanged"));
    if (strap.contact) strap.beats.push(...due);
    strap.most = Math.max(strap.most, intervals.length / 2);
  }, 1000);

  const service = { getCharacteristic: async (id) => (id === 0x2a37 ? measurement : fail("NotFoundError")) };
  const gatt = {
    connected: false,
    async connect() {
      if (!strap.reachable) return fail("NetworkError");
      // As in a browser, a new connection has new characteristics.
      measurement = Object.assign(new EventTarget(), { startNotifications: async () => (measurement.notifying = true) });
      strap.connections += 1;
      gatt.connected = true;
      return gatt;
    },
    disconnect() {
      [measurement, gatt.connected] = [null, false];
      device.dispatchEvent(new Event("gattserverdisconnected"));
    },
    getPrimaryService: async (id) => (id === 0x180d ? service : fail("NotFoundError")),
  };
  const device = Object.assign(new EventTarget(), { gatt });
  strap.drop = () => {
    strap.reachable = false;
    gatt.disconnect();
  };

  const others = navigator.bluetooth;
  const requestDevice = async (options) => (options.filters[0].services[0] === 0x180d ? device : others.requestDevice(options));
  Object.defineProperty(navigator, "bluetooth", { value: { requestDevice } });
  window.strap = strap;
})();
