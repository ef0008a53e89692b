import { loadPackage } from '../base/lazy.ts'

/** Settings for a process that builds once and ends. A library may not change them, so only the command does. */
export function tuneForShortRuns(): void {
  // With the default of 8 KB, nearly every page and post would be an allocation of its own.
  Buffer.poolSize = Math.max(Buffer.poolSize, 64 * 1024)
  // Node 20 optimises code so eagerly that, in a run as short as a build, its compiler takes more than it gives back.
  // This only moves a threshold. Switching a mechanism of a running V8 is unsafe: --no-regexp-tier-up crashes it.
  if (process.versions.v8.startsWith('11.')) {
    const { setFlagsFromString } = loadPackage<typeof import('node:v8')>('node:v8')
    setFlagsFromString('--interrupt-budget=1000000')
    // Compiled code is saved on exit, and suits only a process with the same flags. The next starts with the default.
    process.prependOnceListener('exit', () => setFlagsFromString('--interrupt-budget=67584'))
  }
}
