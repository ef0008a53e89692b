import { loadPackage } from '../base/lazy.ts'

/**
 * Node 20 optimises code so eagerly that, in a run as short as a build, its compiler takes more of the processor than
 * it gives back. Waiting longer saves a tenth. Later releases have another scheme, and no such flag.
 */
export function tuneForShortRuns(): void {
  if (process.versions.v8.startsWith('11.')) {
    loadPackage<typeof import('node:v8')>('node:v8').setFlagsFromString('--interrupt-budget=1000000')
  }
}
