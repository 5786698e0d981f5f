/** Draws a few seconds of signal on a canvas. */

/** A blink fills about half of the height. */
const RANGE_UV = 200;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {(number | null)[]} signalUv null where a sample is missing
 * @param {number} length the number of samples that fill the width; the newest is at the right
 */
export function drawSignal(canvas, signalUv, length) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const known = signalUv.filter((value) => value !== null);
  const centreUv = known.reduce((sum, value) => sum + value, 0) / known.length;
  const pen = canvas.getContext("2d");
  Object.assign(pen, { strokeStyle: getComputedStyle(canvas).color, lineWidth: devicePixelRatio, lineJoin: "round" });
  signalUv.forEach((value, index) => {
    if (value === null) return;
    const x = (1 - (signalUv.length - 1 - index) / length) * canvas.width;
    const y = (1 - Math.max(-1, Math.min(1, (value - centreUv) / RANGE_UV))) * (canvas.height / 2);
    pen[signalUv[index - 1] == null ? "moveTo" : "lineTo"](x, y);
  });
  pen.stroke();
}
