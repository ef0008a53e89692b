import { loadPackage } from '../base/lazy.ts'

/** Each saves more than it costs in a run as short as a build. Releases after Node 20 have other schemes. */
const V8_11_FLAGS = [
  // Optimise only code that has run for longer.
  '--interrupt-budget=1000000',
  // The other cores are busy already.
  '--no-parallel-scavenge',
  // Compile each of a grammar's many regular expressions once, and not first to bytecode.
  '--no-regexp-tier-up',
]

/** Settings for a process that builds once and ends. A library may not change them, so only the command does. */
export function tuneForShortRuns(): void {
  // With the default of 8 KB, nearly every page and post would be an allocation of its own.
  Buffer.poolSize = Math.max(Buffer.poolSize, 64 * 1024)
  if (process.versions.v8.startsWith('11.')) {
    loadPackage<typeof import('node:v8')>('node:v8').setFlagsFromString(V8_11_FLAGS.join(' '))
  }
}
