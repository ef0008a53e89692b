import fc from 'fast-check'
import { expect, test } from 'vitest'
import { stampOf } from '../../src/base/files.ts'

test('a stamp is spelled as those in records of outputs from earlier releases are', () => {
  const spelled = (milliseconds) => Math.round(milliseconds * 1000).toString(36)
  const time = fc.oneof(
    fc.double({ min: -1e12, max: 1e14, noNaN: true }),
    fc.nat(40_000_000).map((it) => (it * 36 ** 5) / 1000),
    fc.nat().map((it) => 1.7e12 + it / 7),
  )
  fc.assert(
    fc.property(time, time, (mtimeMs, ctimeMs) => {
      expect(stampOf({ size: 1, mtimeMs, ctimeMs, ino: 2 })).toBe(`1 ${spelled(mtimeMs)} ${spelled(ctimeMs)} 2`)
    }),
    { numRuns: 2000 },
  )
})
