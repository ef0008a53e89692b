import { loadPackage, once } from '../base/lazy.ts'

/** The heap may grow by this many bytes, or by half if that is more, before it is collected. */
const TOLERATED = 96 * 2 ** 20
/** By this many milliseconds after a save, the page is usually on the screen. */
const PAUSE = 500

/** A session within the process, which opens no port. Without a flag, there is no other way to ask for a collection. */
const session = once(() => {
  const made = new (loadPackage<typeof import('node:inspector')>('node:inspector').Session)()
  made.connect()
  return made
})

const heapUsed = (): number => process.memoryUsage().heapUsed

let leastUsed = Number.POSITIVE_INFINITY
let isDue = false

/**
 * Each save leaves a whole opened site behind. V8 lets the heap grow to four times what is in use before it looks for
 * such garbage, which with a large site and many grammars comes near a gigabyte.
 */
export function collectGarbageSoon(): void {
  if (isDue || !process.features.inspector) return
  isDue = true
  setTimeout(() => {
    isDue = false
    const used = heapUsed()
    leastUsed = Math.min(leastUsed, used)
    if (used - leastUsed < Math.max(TOLERATED, leastUsed / 2)) return
    session().post('HeapProfiler.collectGarbage', () => {
      leastUsed = heapUsed()
    })
  }, PAUSE).unref()
}
