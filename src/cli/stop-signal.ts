/** Resolves on the first Ctrl-C or SIGTERM. A second one ends the process as usual. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

// npm passes on a Ctrl-C that the terminal has already delivered, so one key press can arrive twice.
const echoMs = 1000;

/** Aborts the signal of `work` on Ctrl-C or SIGTERM, and lets it finish. A second one ends the process at once. */
export async function withInterruption<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  let interruptedAt = Infinity;
  const interrupt = (): void => {
    if (Date.now() - interruptedAt > echoMs) process.exit(130);
    if (interruption.signal.aborted) return;
    interruptedAt = Date.now();
    process.stderr.write('\nInterrupted. Cleaning up and writing the reports; press Ctrl-C again to stop at once.\n');
    interruption.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  return work(interruption.signal).finally(() => process.off('SIGINT', interrupt).off('SIGTERM', interrupt));
}
