import { loadPackage } from '../base/lazy.ts'

/**
 * Each with its default. They only move thresholds. Switching a mechanism of a running V8 is unsafe:
 * --no-regexp-tier-up crashes it.
 */
const NODE_20_FLAGS = [
  // Node 20 optimises code so eagerly that, in a run as short as a build, its compiler takes more than it gives back.
  ['--interrupt-budget=1000000', '--interrupt-budget=67584'],
  // So it does with WebAssembly: optimising Oniguruma takes longer than a blog spends in it.
  ['--wasm-tiering-budget=2000000000', '--wasm-tiering-budget=1800000'],
  // A regular expression would be compiled twice: to bytecode for its first use, and to machine code for its second.
  ['--regexp-tier-up-ticks=0', '--regexp-tier-up-ticks=1'],
] as const

/** Settings for a process that builds once and ends. A library may not change them, so only the command does. */
export function tuneForShortRuns(): void {
  // With the default of 8 KB, nearly every page and post would be an allocation of its own.
  Buffer.poolSize = Math.max(Buffer.poolSize, 64 * 1024)
  if (!process.versions.v8.startsWith('11.')) return
  const { setFlagsFromString } = loadPackage<typeof import('node:v8')>('node:v8')
  for (const [ours] of NODE_20_FLAGS) setFlagsFromString(ours)
  // Compiled code is saved on exit, and suits only a process with the same flags. The next starts with the defaults.
  process.prependOnceListener('exit', () => {
    for (const [, usual] of NODE_20_FLAGS) setFlagsFromString(usual)
  })
}
