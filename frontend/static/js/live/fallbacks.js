/** What a participant's pages use and browsers back to Safari 15 lack. Import it before the rest. */

/**
 * @param {object} target
 * @param {string} name
 * @param {Function} value
 */
function supply(target, name, value) {
  if (!target[name]) Object.defineProperty(target, name, { value, writable: true, configurable: true });
}

supply(Array.prototype, "at", function (index) {
  return this[index < 0 ? this.length + index : index];
});

supply(Array.prototype, "findLast", function (test) {
  return [...this].reverse().find((each) => test(each));
});

if (!("reason" in AbortSignal.prototype)) {
  const { abort } = AbortController.prototype;
  AbortController.prototype.abort = function (reason = new DOMException("It was stopped.", "AbortError")) {
    if (!this.signal.aborted) this.signal.reason = reason;
    abort.call(this);
  };
}

supply(AbortSignal.prototype, "throwIfAborted", function () {
  if (this.aborted) throw this.reason;
});

supply(AbortSignal, "timeout", (milliseconds) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(new DOMException("It took too long.", "TimeoutError")), milliseconds);
  return controller.signal;
});

supply(AbortSignal, "any", (signals) => {
  const controller = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) controller.abort(signal.reason);
    else signal.addEventListener("abort", () => controller.abort(signal.reason), { signal: controller.signal });
  }
  return controller.signal;
});
