import { loadPackage } from '../base/lazy.ts'

/** Settings for a process that builds once and ends. A library may not change them, so only the command does. */
export function tuneForShortRuns(): void {
  // With the default of 8 KB, nearly every page and post would be an allocation of its own.
  Buffer.poolSize = Math.max(Buffer.poolSize, 64 * 1024)
  // Node 20 optimises code so eagerly, and shares small collections out so widely, that in a run this short both take
  // more of the processor than they give back. Later releases have another scheme.
  if (process.versions.v8.startsWith('11.')) {
    loadPackage<typeof import('node:v8')>('node:v8').setFlagsFromString(
      '--interrupt-budget=1000000 --no-parallel-scavenge',
    )
  }
}
