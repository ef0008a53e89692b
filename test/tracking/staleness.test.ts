import fc from 'fast-check'
import { expect, test } from 'vitest'
import { PageRecords } from '../../src/tracking/page-records.ts'
import { mapRuns, toRuns } from '../../src/tracking/runs.ts'
import { whyStale } from '../../src/tracking/staleness.ts'

const record = { id: 'id', route: 'route', reads: toRuns([1, 2, 5]), steps: [] }
const facts = {
  forced: undefined,
  route: 'route',
  onDisk: 'id',
  hasChanged: (read) => read === 3,
  describe: (read) => `read ${read}`,
}

test.for([
  [record, {}, undefined],
  [undefined, {}, { kind: 'new' }],
  [record, { forced: { kind: 'asked-for' } }, { kind: 'asked-for' }],
  [{ ...record, pending: { kind: 'always', because: 'why' } }, {}, { kind: 'always', because: 'why' }],
  [record, { route: 'other' }, { kind: 'route' }],
  [record, { hasChanged: (read) => read === 5 }, { kind: 'read', what: 'read 5' }],
  [record, { onDisk: undefined }, { kind: 'output-missing' }],
  [record, { onDisk: 'other' }, { kind: 'output-altered' }],
])('staleness is a function of a record and some facts (%#)', ([given, changes, reason]) => {
  expect(whyStale(given, { ...facts, ...changes })).toEqual(reason)
})

test('runs give back any sequence', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9)), (numbers) => void expect(mapRuns(toRuns(numbers), (it) => it)).toEqual(numbers)),
    { seed: 1990 },
  )
})

test('reads that every page shares are stored once, and cost each page one run', () => {
  const reads = Array.from({ length: 400 }, (_, n) => ({ address: `post ${n}`, member: 'title', signature: 'same' }))
  const read = (n) => reads[n]
  const sidebar = Array.from({ length: 200 }, (_, n) => read(n * 2))
  const everything = ['all', { reads: Array.from({ length: 400 }, (_, n) => read(n)), steps: [] }]
  const pages = Array.from({ length: 50 }, (_, n) => [`page ${n}`, { reads: sidebar, steps: [] }])
  const stored = new PageRecords(undefined, () => undefined).next(new Map(), new Map([everything, ...pages]))
  expect(stored.signatures).toHaveLength(400)
  expect(stored.records.map(([, { reads }]) => reads.length)).toEqual(Array(51).fill(2))
})
