/**
 * A simulated MindWave on a simulated viewer, who watches one character of the speller.
 *
 * It learns of a flash only from the page's grid, and adds a bump to `counts` 0.3 s later.
 */
({ counts, character, size }) => {
  const RATE_HZ = 512;
  const viewer = { seen: 0 };
  let [zeroMs, sent, wasLit] = [0, 0, false];
  const sampleNow = () => Math.floor(((performance.now() - zeroMs) * RATE_HZ) / 1000);

  new MutationObserver(() => {
    const isLit = [...document.querySelectorAll(".speller .lit")].some((cell) => cell.textContent === character);
    if (isLit && !wasLit) {
      viewer.seen++;
      for (let lag = 0, first = sampleNow(); lag < 0.6 * RATE_HZ; lag++) {
        counts[first + lag] += size * Math.exp(-0.5 * ((lag / RATE_HZ - 0.3) / 0.05) ** 2);
      }
    }
    wasLit = isLit;
  }).observe(document, { subtree: true, attributeFilter: ["class"] });

  function packet(count) {
    const payload = [0x80, 2, (count >> 8) & 0xff, count & 0xff];
    return [0xaa, 0xaa, 4, ...payload, ~payload.reduce((sum, byte) => sum + byte) & 0xff];
  }

  function play(stream) {
    zeroMs = performance.now();
    setInterval(() => {
      const due = counts.slice(sent, sampleNow());
      sent += due.length;
      if (due.length) stream.enqueue(Uint8Array.from(due.map(Math.round).flatMap(packet)));
    }, 25);
  }

  const port = { getInfo: () => ({}), open: async () => (port.readable = new ReadableStream({ start: play })), close: async () => {} };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
  window.viewer = viewer;
};
