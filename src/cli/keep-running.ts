/**
 * Never resolves. Ctrl-C is left to the system, which ends the process at once even in the middle of a page; the next
 * build repairs one that was killed.
 */
export function keepRunning(): Promise<never> {
  return new Promise(() => setInterval(() => {}, 2 ** 30))
}
