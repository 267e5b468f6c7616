/**
 * A signal that the first SIGINT, SIGTERM or SIGHUP aborts, so that the best solution can still be printed.
 * Repeats are absorbed, because a terminal and a parent such as npm each pass on the same Ctrl-C.
 */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.on('SIGINT', abort).on('SIGTERM', abort).on('SIGHUP', abort);
  return controller.signal;
}

/** What is left of a time limit that began with the process. */
export function secondsLeft(limitSeconds: number | undefined): number | undefined {
  return limitSeconds === undefined ? undefined : Math.max(0, limitSeconds - process.uptime());
}
