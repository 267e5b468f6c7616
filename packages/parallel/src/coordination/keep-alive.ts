/** Says whether a timer keeps the process alive, where there is a process. */
export function keepAlive(timer: unknown, keeps: boolean): void {
  (timer as { ref?(): void; unref?(): void })[keeps ? 'ref' : 'unref']?.();
}
