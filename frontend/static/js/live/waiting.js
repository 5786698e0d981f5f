/** Events and time as promises that an AbortSignal ends. */

/**
 * @param {EventTarget} target
 * @param {string} type
 * @param {AbortSignal} [signal]
 * @returns {Promise<Event>}
 */
export function next(target, type, signal) {
  const event = new Promise((resolve) => target.addEventListener(type, resolve, { once: true, signal }));
  return signal ? unless(signal, event) : event;
}

/**
 * @param {HTMLButtonElement[]} buttons
 * @param {AbortSignal} [outer]
 * @returns {Promise<HTMLButtonElement>} the first to be pressed
 */
export function nextPress(buttons, outer = new AbortController().signal) {
  return scoped(outer, (signal) => Promise.race(buttons.map((button) => next(button, "click", signal).then(() => button))));
}

/**
 * @template T
 * @param {AbortSignal} signal
 * @param {Promise<T>} promise
 * @returns {Promise<T>} rejected with the signal's reason as soon as it fires
 */
export function unless(signal, promise) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const stop = () => reject(signal.reason);
    signal.addEventListener("abort", stop, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

/**
 * Runs `work` with a signal that fires when it ends, or when `outer` does, to remove its listeners.
 * @template T
 * @param {AbortSignal} outer
 * @param {(signal: AbortSignal) => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function scoped(outer, work) {
  const scope = new AbortController();
  try {
    return await unless(outer, work(AbortSignal.any([outer, scope.signal])));
  } finally {
    scope.abort();
  }
}

/**
 * @param {number} intervalMs
 * @param {AbortSignal} signal
 * @param {() => unknown} action
 */
export function every(intervalMs, signal, action) {
  if (signal.aborted) return;
  const timer = setInterval(action, intervalMs);
  signal.addEventListener("abort", () => clearInterval(timer));
}
